using System.Text.Json;
using QFidelity.Tests.Formats.Qasm;
using static QFidelity.Tests.Support.KrausPaths;

namespace QFidelity.Tests.Formats;

public class DynamicCircuitJsonTests
{
    private const string Noisy = "R 5; DEPOLARIZE2(0.03) 2 5; CX 2 5; MRX(0.125) 5; CZ rec[-1] 2; E(0.25) X2 Z5";

    [Theory]
    [MemberData(nameof(DynamicQasmTests.Circuits), MemberType = typeof(DynamicQasmTests))]
    public void Conditions_read_back(string text) => AssertReadsBack(ReadQasm(text + " measure q[2];"));

    [Fact]
    public void Noise_ancillas_and_implied_gates_read_back() => AssertReadsBack(ReadStim(Noisy));

    [Theory]
    [InlineData("\"odd\":\"0\"", "\"odd\":\"1\"")]
    [InlineData("\"odd\":\"0\"", "\"all\":[]")]
    [InlineData("\"ancillas\":[1]", "\"ancillas\":[2]")]
    [InlineData("\"ancillas\":[1]", "\"ancillas\":[-1]")]
    [InlineData("\"XZ\":0.25", "\"X\":0.25")]
    [InlineData("\"XZ\":0.25", "\"XZ\":1.25")]
    [InlineData("1 0 0.125", "1 1 0.125")]
    [InlineData("1 0 0.125", "1 - 0.125")]
    [InlineData("1 0 0.125", "1 0 NaN")]
    [InlineData("reset 4 1", "reset 4 2")]
    [InlineData("reset 4 1", "gate")]
    [InlineData("noise 1", "noise 2")]
    public void Damage_is_refused(string whole, string damaged)
    {
        string json = DynamicCircuitJson.Write(ReadStim(Noisy)).ToJsonString();
        Assert.Contains(whole, json);
        Refusal.Of(
            ErrorId.InvalidFile,
            () => Read(json.Replace(whole, damaged, StringComparison.Ordinal)),
            "a.json",
            "damaged"
        );
    }

    private static void AssertReadsBack(DynamicCircuit circuit)
    {
        string json = DynamicCircuitJson.Write(circuit).ToJsonString();
        DynamicCircuit stored = Read(json);
        AssertSame(circuit, stored);
        Assert.Equal(circuit.Ancillas, stored.Ancillas);
        Assert.Equal(json, DynamicCircuitJson.Write(stored).ToJsonString());
    }

    private static DynamicCircuit Read(string json)
    {
        using var document = JsonDocument.Parse(json);
        return DynamicCircuitJson.Read(document.RootElement, "a.json");
    }
}
