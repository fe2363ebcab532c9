using System.Text.Json;

namespace QFidelity.Tests.Formats;

public class CircuitJsonTests
{
    private const string Source = """
        bit[4] c; gate g(t) a, b { rx(t / 3) b; cx b, a; }
        g(1) $7, $2; negctrl @ pow(0.5) @ x $2, $7;
        cx $2, $7; c[3] = measure $2; c[1] = measure $7;
        """;

    // Stored plans hold this form, so every later release must still read it.
    private static readonly string Stored = """
        {"qubitNumbers":"2 7","physical":true,"measured":"1 0","classicalBits":4,"classicalIndex":"1 3","gates":[
        {"name":"rx","angles":[0.3333333333333333]},{"name":"cx"},{"name":"g","qubits":2,"body":["0 0 1","1 0 1 0"],"angles":[1]},
        {"name":"x"},{"power":0.5,"of":3},{"control":false,"of":4}],"operations":["2 2 1 0","5 2 0 1","1 3 0 1"]}
        """.ReplaceLineEndings("");

    [Fact]
    public void The_stored_form_is_fixed_and_reads_back_exactly()
    {
        Circuit circuit = BruteForce.Read(Source),
            stored = Read(Stored);
        Assert.Equal(Stored, CircuitJson.Write(circuit).ToJsonString());
        Assert.Equal(Stored, CircuitJson.Write(stored).ToJsonString());
        Assert.Equal(BruteForce.Unitary(circuit), BruteForce.Unitary(stored));
    }

    [Fact]
    public void Every_library_gate_reads_back()
    {
        Circuit circuit = BruteForce.Read(
            "qubit[5] q;" + string.Concat(Circuits.GatesTests.AllNames.Select(name => BruteForce.Call(name)))
        );
        Assert.Equal(BruteForce.Run(circuit), BruteForce.Run(Read(CircuitJson.Write(circuit).ToJsonString())));
    }

    [Theory]
    [InlineData("\"2 7\"", "\"7 2\"")]
    [InlineData("\"2 7\"", "\"2 700000\"")]
    [InlineData("\"2 7\"", "null")]
    [InlineData("\"1 0\",", "\"1 1\",")]
    [InlineData("\"1 3\"", "\"1 4\"")]
    [InlineData("\"1 3\"", "\"1\"")]
    [InlineData("\"physical\"", "\"other\"")]
    [InlineData("true", "1")]
    [InlineData("\"rx\"", "\"foo\"")]
    [InlineData("\"g\"", "null")]
    [InlineData("[0.3333333333333333]", "[]")]
    [InlineData("0.5", "1e999")]
    [InlineData("\"of\":4", "\"of\":5")]
    [InlineData("\"of\":4", "\"of\":-1")]
    [InlineData("\"qubits\":2", "\"qubits\":0")]
    [InlineData("{\"name\":\"x\"}", "[]")]
    [InlineData("1 3 0 1", "1 3 0 0")]
    [InlineData("1 3 0 1", "1 3 0 2")]
    [InlineData("1 3 0 1", "1 3 0 -1")]
    [InlineData("1 3 0 1", "1")]
    public void Damage_is_refused(string original, string damaged) =>
        Refusal.Of(
            ErrorId.InvalidFile,
            () => Read(Stored.Replace(original, damaged, StringComparison.Ordinal)),
            "plan.json",
            "damaged"
        );

    [Fact]
    public void A_stored_circuit_is_held_to_the_limits() =>
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Read(Stored.Replace("0.5", "1e9", StringComparison.Ordinal)),
            "plan.json"
        );

    private static Circuit Read(string json)
    {
        using var document = JsonDocument.Parse(json);
        return CircuitJson.Read(document.RootElement, "plan.json");
    }
}
