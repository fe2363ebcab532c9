using System.Text.Json;

namespace QFidelity.Tests.Targets;

public class NamedOutcomesTests
{
    private const string Cirq = "// Generated from Cirq v1.7.0\nqreg q[3];\n";

    [Theory]
    [InlineData(Cirq + "creg m_b[2];\ncreg m_a[1];\n", "m_b", "m_a", "a[0] b[0] b[1]", "100", "001")]
    [InlineData(
        Cirq + "creg m0[2];  // Measurement: q(1),q(2)\ncreg m1[1];  // Measurement: q(0)\n",
        "m0",
        "m1",
        "q(0)[0] q(1),q(2)[0] q(1),q(2)[1]",
        "010",
        "100"
    )]
    [InlineData(
        "qreg q[3]; creg syn[2]; creg idle[1]; creg flag[1];",
        "syn",
        "flag",
        "flag[0] idle[0] syn[0] syn[1]",
        "1001",
        "011"
    )]
    [InlineData("qreg q[3]; creg syn[2]; creg flag[1];", "syn", "flag", "c_0[0] c_1[0] c_2[0]", "100", "100")]
    public void Named_bits_go_in_the_order_of_the_circuit_that_has_those_names(
        string declarations,
        string first,
        string second,
        string names,
        string outcome,
        string expected
    )
    {
        Circuit circuit = BruteForce.Read(
            $"{declarations} measure q[1] -> {first}[0]; measure q[2] -> {first}[1]; measure q[0] -> {second}[0];"
        );
        using var stored = JsonDocument.Parse(CircuitJson.Write(circuit).ToJsonString());
        Pvm target = Catalogue.FromCircuit("test", CircuitJson.Read(stored.RootElement, "a.json"), [], Work.Silent);

        IEnumerable<CountRow> rows = NamedOutcomes.Matched(
            [new("Z+Z+Z+", outcome, 5)],
            names.Split(' '),
            target,
            Work.Silent
        );
        Assert.Equal([new CountRow("Z+Z+Z+", expected, 5)], rows);
        Assert.DoesNotContain("bitNames", CircuitJson.Write(circuit, withLines: false).ToJsonString());
    }
}
