using System.Text.Json;
using System.Text.Json.Nodes;
using static QFidelity.Formats.Stored.StoredLists;

namespace QFidelity.Formats.Stored;

/// <summary>
/// The "gates" of a stored circuit: each distinct gate once, after those it is made of. An operation is one string,
/// so that it takes one line: its gate's place in that list, its source line, and its qubits.
/// </summary>
/// <param name="withLines">False writes every source line as 0.</param>
internal sealed class StoredGates(bool withLines)
{
    private readonly Dictionary<Gate, int> _placeByInstance = [];
    private readonly Dictionary<string, int> _placeByContent = [];

    /// <summary>The gates of all operations written so far.</summary>
    public JsonArray List { get; } = [];

    public static List<Gate> ReadList(JsonElement list)
    {
        List<Gate> gates = [];
        foreach (JsonElement entry in list.EnumerateArray())
            gates.Add(ReadGate(entry, gates));
        return gates;
    }

    public static List<Operation> ReadOperations(JsonElement list, List<Gate> gates, int qubits) =>
        [.. list.EnumerateArray().Select(item => ReadOperation(Split(item), gates, qubits))];

    public static Operation ReadOperation(int[] fields, List<Gate> gates, int qubits)
    {
        Require(fields.Length >= 2, "An operation is cut short.");
        Gate gate = Listed(gates, fields[0]);
        int[] operands = fields[2..];
        Require(
            operands.Length == gate.Qubits && AreDistinct(operands, qubits),
            "An operation's qubits do not fit its gate."
        );
        return new Operation(gate, operands, fields[1]);
    }

    public JsonArray Write(IEnumerable<Operation> operations) =>
        [.. operations.Select(operation => (JsonNode)Write(operation))];

    public string Write(Operation operation) =>
        Join([Place(operation.Gate), withLines ? operation.Line : 0, .. operation.Qubits]);

    private static Gate ReadGate(JsonElement entry, List<Gate> earlier)
    {
        if (entry.TryGetProperty("of", out JsonElement of))
        {
            Gate inner = Listed(earlier, of.GetInt32());
            return entry.TryGetProperty("power", out JsonElement power)
                ? inner.Power(Finite(power))
                : inner.Controlled(entry.GetProperty("control").GetBoolean());
        }

        string name = entry.GetProperty("name").GetString() ?? throw new FormatException("A gate has no name.");
        double[] angles = entry.TryGetProperty("angles", out JsonElement list)
            ? [.. list.EnumerateArray().Select(Finite)]
            : [];
        if (!entry.TryGetProperty("body", out JsonElement body))
        {
            Require(
                Gates.Find(name)?.Parameters == angles.Length && !entry.TryGetProperty("qubits", out _),
                "A gate is unknown, or has the wrong number of angles."
            );
            return Gates.Named(name, angles);
        }

        int qubits = entry.GetProperty("qubits").GetInt32();
        Require(qubits > 0, "A gate has no qubits.");
        Circuit.CheckSize(qubits, body.GetArrayLength());
        return Gate.Defined(name, angles, qubits, ReadOperations(body, earlier, qubits));
    }

    private static Gate Listed(List<Gate> gates, int place) =>
        gates.ElementAtOrDefault(place) ?? throw new FormatException("It uses a gate that it has not listed.");

    private static double Finite(JsonElement number)
    {
        double value = number.GetDouble();
        Require(double.IsFinite(value), "An angle is not finite.");
        return value;
    }

    private int Place(Gate gate)
    {
        if (_placeByInstance.TryGetValue(gate, out int place))
            return place;

        JsonObject entry = gate.Kind switch
        {
            GateKind.Library => new() { ["name"] = gate.Name },
            GateKind.Defined => new()
            {
                ["name"] = gate.Name,
                ["qubits"] = gate.Qubits,
                ["body"] = Write(gate.Body!),
            },
            GateKind.Power => new() { ["power"] = gate.Exponent, ["of"] = Place(gate.Inner!) },
            _ => new() { ["control"] = gate.Kind == GateKind.Control, ["of"] = Place(gate.Inner!) },
        };
        if (gate is { Inner: null, Parameters.Count: > 0 })
            entry["angles"] = JsonList.Of(gate.Parameters);

        string content = entry.ToJsonString();
        if (_placeByContent.TryAdd(content, List.Count))
            List.Add((JsonNode)entry);
        return _placeByInstance[gate] = _placeByContent[content];
    }
}
