using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Stored;

/// <summary>
/// A circuit inside a stored target or plan. "gates" lists each distinct gate once, after those it is made of.
/// An operation is one string, so that it takes one line: its gate's place in that list, its source line, and its
/// qubits.
/// </summary>
internal static class CircuitJson
{
    /// <param name="circuit">The circuit.</param>
    /// <param name="withLines">False writes every source line as 0.</param>
    public static JsonNode Write(Circuit circuit, bool withLines = true)
    {
        JsonArray gates = [];
        Dictionary<Gate, int> byInstance = [];
        Dictionary<string, int> byContent = [];
        return new JsonObject
        {
            ["qubitNumbers"] = Join(circuit.QubitNumbers),
            ["physical"] = circuit.IsPhysical,
            ["measured"] = Join(circuit.Measured),
            ["classicalBits"] = circuit.ClassicalBits,
            ["classicalIndex"] = Join(circuit.ClassicalIndex),
            ["gates"] = gates,
            ["operations"] = Operations(circuit.Operations),
        };

        JsonArray Operations(IEnumerable<Operation> operations) =>
            [
                .. operations.Select(operation =>
                    (JsonNode)Join([Place(operation.Gate), withLines ? operation.Line : 0, .. operation.Qubits])
                ),
            ];

        int Place(Gate gate)
        {
            if (byInstance.TryGetValue(gate, out int place))
                return place;

            JsonObject entry = gate.Kind switch
            {
                GateKind.Library => new() { ["name"] = gate.Name },
                GateKind.Defined => new()
                {
                    ["name"] = gate.Name,
                    ["qubits"] = gate.Qubits,
                    ["body"] = Operations(gate.Body!),
                },
                GateKind.Power => new() { ["power"] = gate.Exponent, ["of"] = Place(gate.Inner!) },
                _ => new() { ["control"] = gate.Kind == GateKind.Control, ["of"] = Place(gate.Inner!) },
            };
            if (gate is { Inner: null, Parameters.Count: > 0 })
                entry["angles"] = JsonList.Of(gate.Parameters);
            string content = entry.ToJsonString();
            if (byContent.TryAdd(content, gates.Count))
                gates.Add((JsonNode)entry);
            return byInstance[gate] = byContent[content];
        }
    }

    public static Circuit Read(JsonElement json, string fileName)
    {
        try
        {
            return QFidelityException.In(fileName, () => Read(json));
        }
        catch (Exception error)
            when (error is InvalidOperationException or KeyNotFoundException or FormatException or OverflowException)
        {
            string reason = error is KeyNotFoundException ? "A property is missing." : error.Message;
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{fileName}: the stored circuit is damaged. {reason} Export the file again.",
                error
            );
        }
    }

    private static Circuit Read(JsonElement json)
    {
        int[] numbers = Split(json.GetProperty("qubitNumbers")),
            measured = Split(json.GetProperty("measured")),
            index = Split(json.GetProperty("classicalIndex"));
        int bits = json.GetProperty("classicalBits").GetInt32();
        Circuit.CheckSize(numbers.Length, json.GetProperty("operations").GetArrayLength());
        Require(
            AreDistinct(numbers, Limits.DeclaredBits) && numbers.SequenceEqual(numbers.Order()),
            "Its qubit numbers are out of order or out of range."
        );
        Require(AreDistinct(measured, numbers.Length), "Its measured qubits repeat or are out of range.");
        Require(
            AreDistinct(index, bits) && index.SequenceEqual(index.Order()) && index.Length == measured.Length,
            "Its classical bits do not match its measured qubits."
        );

        List<Gate> gates = [];
        foreach (JsonElement entry in json.GetProperty("gates").EnumerateArray())
            gates.Add(ReadGate(entry, gates));
        var layout = new CircuitLayout(numbers, json.GetProperty("physical").GetBoolean(), bits, index);
        return new Circuit(
            numbers.Length,
            ReadOperations(json.GetProperty("operations"), gates, numbers.Length),
            measured,
            layout
        );
    }

    private static Gate ReadGate(JsonElement entry, List<Gate> earlier)
    {
        if (entry.TryGetProperty("of", out JsonElement of))
        {
            Gate inner = Earlier(earlier, of.GetInt32());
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

    private static List<Operation> ReadOperations(JsonElement list, List<Gate> gates, int qubits) =>
        [
            .. list.EnumerateArray()
                .Select(item =>
                {
                    int[] fields = Split(item);
                    Gate gate = Earlier(gates, fields[0]);
                    Require(
                        fields.Length == 2 + gate.Qubits && AreDistinct(fields[2..], qubits),
                        "An operation's qubits do not fit its gate."
                    );
                    return new Operation(gate, fields[2..], fields[1]);
                }),
        ];

    private static Gate Earlier(List<Gate> gates, int place) =>
        gates.ElementAtOrDefault(place) ?? throw new FormatException("It uses a gate that it has not listed.");

    private static double Finite(JsonElement number) =>
        number.GetDouble() is var value && double.IsFinite(value)
            ? value
            : throw new FormatException("An angle is not finite.");

    private static bool AreDistinct(int[] values, int bound) =>
        values.All(value => value < bound) && values.Distinct().Count() == values.Length;

    private static string Join(IEnumerable<int> values) =>
        string.Join(' ', values.Select(value => value.ToString(CultureInfo.InvariantCulture)));

    private static int[] Split(JsonElement element)
    {
        string text = element.GetString() ?? "";
        Limits.Check(
            text.Length,
            Limits.LineLength,
            "The characters of one list in the stored circuit",
            "Export the file again."
        );
        return Array.ConvertAll(text.Split(' '), field =>
            int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out int value)
                ? value
                : throw new FormatException("A list holds something other than whole numbers.")
        );
    }

    private static void Require(bool condition, string reason)
    {
        if (!condition)
            throw new FormatException(reason);
    }
}
