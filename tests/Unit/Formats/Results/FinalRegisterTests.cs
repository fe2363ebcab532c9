using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Results;

/// <summary>
/// One shot of a parity check on qubit 2, whose outcome is 1 and whose outputs, qubits 0 and 1, read 0 and 1.
/// </summary>
public class FinalRegisterTests : CountReaderTest
{
    private const string CirqOne = """{"packed_digits": "80", "binary": true, "shape": [1, 1, 1]}""";
    private const string CirqZero = """{"packed_digits": "00", "binary": true, "shape": [1, 1, 1]}""";

    private static readonly CountRow Expected = new("X+Z-", "1", 1) { Readout = "XY", Final = "01" };

    private static readonly CountOptions Check = new()
    {
        Settings = [new("X+Z-", 1) { Readout = "XY" }],
        OutcomeBits = 1,
        FinalBits = 2,
        MeasuredQubits = [2, 0, 1],
        CircuitQubits = 3,
    };

    [Theory]
    [InlineData("""{"0x5": 1}""")]
    [InlineData("""{"results": [{"data": {"counts": {"10 1": 1}}}]}""")]
    [InlineData(
        """{"results": [{"data": {"counts": {"0x6": 1}}, "header": {"memory_slots": 3, "creg_sizes": [["final", 2], ["c", 1]]}}]}"""
    )]
    [InlineData(
        """{"data": {"final": {"samples": ["0x2"], "num_bits": 2}, "meas": {"samples": ["0x1"], "num_bits": 1}}}"""
    )]
    [InlineData(
        $$$"""{"cirq_type": "ResultDict", "records": {"final_1": {{{CirqOne}}}, "final_0": {{{CirqZero}}}, "m_0": {{{CirqOne}}} }}"""
    )]
    [InlineData(
        $$$"""{"cirq_type": "ResultDict", "records": {"q(0)": {{{CirqZero}}}, "q(1)": {{{CirqOne}}}, "q(2)": {{{CirqOne}}} }}"""
    )]
    [InlineData("""{"bits": [["final", [0]], ["final", [1]], ["c", [0]]], "shots": {"width": 3, "array": [[96]]}}""")]
    [InlineData("""{"measuredQubits": [2, 0, 1], "measurements": [[1, 0, 1]]}""")]
    [InlineData(
        """{"measuredQubits": [5, 6, 7], "measurements": [[0, 1, 1]], "additionalMetadata": {"action": {"source": "bit[1] c; bit[2] final; final[0] = measure $5; final[1] = measure $6; c[0] = measure $7;"}}}"""
    )]
    [InlineData("""{"histogram": {"6": 1}}""")]
    [InlineData("""{"shots": [{"registers": {"final": [0, 1], "c": [1], "output_all": [0, 1, 1]}}]}""")]
    public void Every_reader_tells_the_final_bits_from_the_outcome(string json)
    {
        Assert.Equal([Expected], Rows([Folder.Write("result.json", json)], Check));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_result_that_gives_its_readout_needs_no_plan()
    {
        string path = Folder.Write(
            "result.json",
            """{"Preparation": "X+Z-", "Readout": "XY", "counts": {"10 1": 1}}"""
        );
        Assert.Equal([Expected], Rows([path], new() { BitOrder = BitOrder.Qubit0Last }));
    }

    [Theory]
    [InlineData("""{"1": 1}""", ErrorId.QubitMismatch, "2 of the final readout")]
    [InlineData("""{"X+Z-": {"0x1": 1}}""", ErrorId.IncompleteCounts, "how the outputs were read")]
    [InlineData("""{"Readout": "ZZ", "counts": {"0x5": 1}}""", ErrorId.InvalidCounts, "labelled 'ZZ'")]
    public void A_result_without_the_plans_readout_is_refused(string json, ErrorId id, string fragment) =>
        Refusal.Of(id, () => Read(json, Check), fragment);

    [Fact]
    public void Final_bits_without_a_readout_are_pointed_out()
    {
        Read(
            """{"results": [{"data": {"counts": {"0x5": 1}}, "header": {"memory_slots": 3, "creg_sizes": [["c", 1], ["final", 2]]}}]}""",
            Prepared("X+Z-")
        );
        Warned("give -Plan");
    }

    [Theory]
    [InlineData("""{"measuredQubits": [0, 1], "measurements": [[1, 0]]}""")]
    [InlineData("""{"histogram": {"1": 1}}""")]
    public void A_result_by_qubit_cannot_answer_a_circuit_that_reads_a_qubit_twice(string json)
    {
        FidelityPlan plan = Planner.Plan(KeptTargets.Get("Readout"), new() { Shots = 400, Seed = 1 }, Work.Silent);
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => Read(json, CountOptions.For(plan, null, Work.Silent)),
            "each qubit once"
        );
    }

    [Fact]
    public void Rows_keep_the_readout_and_the_pass_of_their_setting()
    {
        FidelityPlan plan = Planner.Plan(
            KeptTargets.Get("ZZ check"),
            new()
            {
                Shots = 8000,
                Passes = 2,
                Seed = 1,
            },
            Work.Silent
        );
        var results = plan
            .Settings.Reverse()
            .Select(setting => $$"""{"{{setting.Name}}": {"0x5": {{setting.Shots}} } }""");
        var rows = Rows(
            [Folder.Write("result.jsonl", string.Join("\n", results))],
            CountOptions.For(plan, null, Work.Silent)
        );

        var expected = plan.Settings.Select(setting => new CountRow(setting.Preparation, "1", setting.Shots)
        {
            Readout = setting.Readout,
            Final = "01",
            Pass = setting.Pass,
        });
        Assert.Equal(2, plan.Passes);
        Assert.Equal(expected, rows);
    }
}
