using System.Text.Json;
using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Results;

/// <summary>
/// Results that name qubits, not outcome bits. In each, the qubit that is listed first alone reads 1.
/// </summary>
public class QubitOrderTests : CountReaderTest
{
    [Theory]
    [InlineData("0,1,2", "0,2,1", "b[0] = measure $0; b[1] = measure $2; b[2] = measure $1;", "100", false)]
    [InlineData("0,1,2", "7,8,9", "b[2] = measure $7; b[0] = measure $8; b[1] = measure $9;", "001", false)]
    [InlineData(
        "0,1,2",
        "2,0,1",
        "measure q[2] -> c[1]; // c[0] = measure q[1];\nmeasure q[0] -> c[0]; measure q[1] -> c[2];",
        "010",
        false
    )]
    [InlineData("2,0,1", "0,1,2", "c[0] = measure q[2]; c[1] = measure q[0]; c[2] = measure q[1];", "010", false)]
    [InlineData("2,0", "0,1,2", "b[0] = measure q[0]; b[1] = measure q[1]; b[2] = measure q[2];", "01", false)]
    [InlineData("2,0,1", "0,1,2", "b[0] = measure q[0]; b[1] = measure q[1]; b[2] = measure q[2];", "010", true)]
    [InlineData("2,0,1", "0,1,2", "b[0] = measure $0; b[1] = measure $1; b[2] = measure $2;", "100", true)]
    [InlineData("0,1,2", "2,0,1", "", "100", true)]
    [InlineData("2,0,1", "2,0,1", "", "100", false)]
    public void Braket_bits_follow_the_program_and_else_come_with_a_warning(
        string planned,
        string listed,
        string source,
        string outcome,
        bool warns
    )
    {
        Assert.Equal($"Z+ {outcome}=1", Read(Braket(listed, source), Plan(planned)));
        Assert.Equal(warns, Warnings.Count > 0);
    }

    [Fact]
    public void Settings_on_two_layouts_are_pointed_out()
    {
        string first = Braket("0,1,2", "");
        string second = Braket("0,2,1", "b[0] = measure $0; b[1] = measure $2; b[2] = measure $1;");
        Read($"[{first},{second}]", Plan("0,1,2") with { Settings = [new("Z+", 1), new("X+", 1)] });
        Warned("one layout");
    }

    [Fact]
    public void An_observable_that_turns_the_qubits_is_refused() =>
        Refusal.Of(
            ErrorId.InvalidCounts,
            () => Read(Braket("0,1,2", "#pragma braket result expectation z(q[0]) @ x(q[1])"), Plan("0,1,2")),
            "observable"
        );

    [Theory]
    [InlineData("2,0,1", "q(2);q(0);q(1)", "100", false)]
    [InlineData("2,0,1", "q(0);q(1);q(2)", "010", false)]
    [InlineData("0,1,2", "q_1;q_2;q_0", "010", false)]
    [InlineData("0,1,2", "c_2;c_0;c_1", "001", false)]
    [InlineData("0,1,2", "q(3, 5);q(3, 6);q(3, 7)", "100", false)]
    [InlineData("0,1,2", "q(3, 6);q(3, 5);q(3, 7)", "100", true)]
    [InlineData("2,0,1", "q(4);q(5);q(6)", "100", true)]
    [InlineData("2,0,1", "q(0),q(1),q(2)", "010", true)]
    [InlineData("2,0,1", "q(2),q(0),q(1)", "100", false)]
    public void Cirq_keys_follow_the_plan_and_else_come_with_a_warning(
        string planned,
        string keys,
        string outcome,
        bool warns
    )
    {
        string[] names = keys.Split(';');
        var records = names.Select(
            (name, index) =>
                $$"""
                    "{{name}}": {"packed_digits": "{{(index == 0 ? "80" : "00")}}", "binary": true, "shape": [1, 1, {{3
                        / names.Length}}]}
                    """
        );
        string json = $$"""{"cirq_type": "ResultDict", "records": { {{string.Join(",", records)}} } }""";
        Assert.Equal($"Z+ {outcome}=1", Read(json, Plan(planned)));
        Assert.Equal(warns, Warnings.Count > 0);
    }

    [Theory]
    [InlineData("0,1,2", """["c", 3], ["meas", 3]""", "001 000", "100", false)]
    [InlineData("2,0", """["c", 2], ["meas", 3]""", "001 00", "01", false)]
    [InlineData("2,0", """["c", 2], ["meas", 3]""", "101 10", "01", false)]
    [InlineData("2,0,1", """["c", 3], ["meas", 3]""", "001 000", "010", true)]
    [InlineData("2,0,1", """["meas", 3]""", "001", "100", true)]
    public void Qiskits_measure_all_reads_by_qubit(
        string planned,
        string registers,
        string key,
        string outcome,
        bool warns
    )
    {
        string json =
            $$"""{"results": [{"header": {"creg_sizes": [{{registers}}]}, "data": {"counts": {"{{key}}": 1} } }]}""";
        Assert.Equal($"Z+ {outcome}=1", Read(json, Plan(planned) with { CircuitQubits = 3 }));
        Assert.Equal(warns, Warnings.Count > 0);
    }

    private static CountOptions Plan(string measured)
    {
        int[] qubits = JsonSerializer.Deserialize<int[]>($"[{measured}]")!;
        return new CountOptions
        {
            Settings = [new("Z+", 1)],
            OutcomeBits = qubits.Length,
            MeasuredQubits = qubits,
        };
    }

    private static string Braket(string listed, string source) =>
        $$"""{"measuredQubits": [{{listed}}], "measurements": [[1, 0, 0]], "additionalMetadata": {"action": {"source": {{JsonSerializer.Serialize(source)}} } } }""";
}
