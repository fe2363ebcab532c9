using System.Text.Json;
using System.Text.Json.Nodes;
using static QFidelity.Formats.Stored.StoredLists;

namespace QFidelity.Formats.Stored;

/// <summary>A circuit of gates and then a readout, inside a stored target or plan.</summary>
internal static class CircuitJson
{
    /// <param name="circuit">The circuit.</param>
    /// <param name="withLines">
    /// False leaves out what only the source file says: lines are 0, and bits have no names.
    /// </param>
    public static JsonNode Write(Circuit circuit, bool withLines = true)
    {
        var gates = new StoredGates(withLines);
        JsonObject json = WriteLayout(circuit.Layout, circuit.Measured, withLines);
        json["gates"] = gates.List;
        json["operations"] = gates.Write(circuit.Operations);
        return json;
    }

    public static Circuit Read(JsonElement json, string fileName) => Guarded(fileName, () => Read(json));

    /// <summary>The properties that every stored circuit starts with.</summary>
    public static JsonObject WriteLayout(CircuitLayout layout, IEnumerable<int> measured, bool withNames)
    {
        var json = new JsonObject
        {
            ["qubitNumbers"] = Join(layout.QubitNumbers),
            ["physical"] = layout.IsPhysical,
            ["measured"] = Join(measured),
            ["classicalBits"] = layout.ClassicalBits,
            ["classicalIndex"] = Join(layout.ClassicalIndex),
        };
        if (withNames && layout.BitNames is not null)
            json["bitNames"] = JsonList.Of(layout.BitNames);
        return json;
    }

    public static CircuitLayout ReadLayout(JsonElement json)
    {
        int[] numbers = Split(json.GetProperty("qubitNumbers"));
        Circuit.CheckSize(numbers.Length, gates: 0);
        Require(Ascend(numbers, Limits.DeclaredBits), "Its qubit numbers are out of order or out of range.");

        int[] index = Split(json.GetProperty("classicalIndex"));
        int bits = json.GetProperty("classicalBits").GetInt32();
        Require(
            Ascend(index, bits) && index.Length == Split(json.GetProperty("measured")).Length,
            "Its classical bits do not match its measured qubits."
        );

        string[]? names = null;
        if (json.TryGetProperty("bitNames", out JsonElement list))
        {
            names = [.. list.EnumerateArray().Select(name => name.GetString() ?? "")];
            Require(names.Length == index.Length, "Its bits' names do not match its measured qubits.");
        }

        return new CircuitLayout(numbers, json.GetProperty("physical").GetBoolean(), bits, index) { BitNames = names };
    }

    private static Circuit Read(JsonElement json)
    {
        CircuitLayout layout = ReadLayout(json);
        int qubits = layout.QubitNumbers.Count;
        int[] measured = Split(json.GetProperty("measured"));
        Require(AreDistinct(measured, qubits), "Its measured qubits repeat or are out of range.");

        JsonElement operations = json.GetProperty("operations");
        Circuit.CheckSize(qubits, operations.GetArrayLength());
        List<Gate> gates = StoredGates.ReadList(json.GetProperty("gates"));
        return new Circuit(qubits, StoredGates.ReadOperations(operations, gates, qubits), measured, layout);
    }

    private static bool Ascend(int[] values, int bound) =>
        AreDistinct(values, bound) && values.SequenceEqual(values.Order());
}
