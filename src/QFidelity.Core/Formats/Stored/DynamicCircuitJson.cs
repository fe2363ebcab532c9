using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using static QFidelity.Formats.Stored.StoredLists;

namespace QFidelity.Formats.Stored;

/// <summary>
/// A circuit with measurements, resets, conditions and noise, inside a stored target, plan or device. Gates, conditions
/// and channels are listed once, and each of the "instructions" is one string that names them by their places:
/// <code>
/// gate GATE LINE QUBITS           implied GATE LINE QUBITS        if CONDITION GATE LINE QUBITS
/// measure LINE QUBIT BIT FLIP     reset LINE QUBIT                noise CHANNEL LINE QUBITS
/// </code>
/// BIT is - for a result that is thrown away, and FLIP is the chance that the record is wrong.
/// </summary>
internal static class DynamicCircuitJson
{
    /// <summary>Whether a stored circuit is of this kind, and not that of <see cref="CircuitJson"/>.</summary>
    public static bool Recognizes(JsonElement json) =>
        json.ValueKind == JsonValueKind.Object && json.TryGetProperty("instructions", out _);

    /// <param name="circuit">The circuit.</param>
    /// <param name="withLines">False writes every source line as 0.</param>
    public static JsonNode Write(DynamicCircuit circuit, bool withLines = true)
    {
        var gates = new StoredGates(withLines);
        var conditions = new SharedList<Condition>(WriteCondition);
        var channels = new SharedList<PauliChannel>(WriteChannel);

        JsonObject json = CircuitJson.WriteLayout(circuit.Layout, circuit.Measured, withLines);
        json["ancillas"] = JsonList.Of(circuit.Ancillas.Select(qubit => (long)qubit));
        json["gates"] = gates.List;
        json["conditions"] = conditions.List;
        json["channels"] = channels.List;
        json["instructions"] = JsonList.Of(circuit.Instructions.Select(Text));
        return json;

        string Text(Instruction instruction)
        {
            int line = withLines ? instruction.Line : 0;
            return instruction switch
            {
                Instruction.Apply { Condition: { } condition } gate => Invariant(
                    $"if {conditions.Place(condition)} {gates.Write(gate.Operation)}"
                ),
                Instruction.Apply gate => $"{(gate.IsImplied ? "implied" : "gate")} {gates.Write(gate.Operation)}",
                Instruction.Measure measure => Invariant(
                    $"measure {line} {measure.Qubit} {(object?)measure.Bit ?? "-"} {measure.FlipChance:R}"
                ),
                Instruction.Noise noise => $"noise {Join([channels.Place(noise.Channel), line, .. noise.Qubits])}",
                _ => $"reset {Join([line, .. instruction.Touched])}",
            };
        }
    }

    public static DynamicCircuit Read(JsonElement json, string fileName) =>
        Guarded(fileName, () => new Reader(json).Circuit());

    private static JsonNode WriteCondition(Condition condition) =>
        condition switch
        {
            Condition.All all => new JsonObject { ["all"] = new JsonArray([.. all.Parts.Select(WriteCondition)]) },
            Condition.Any any => new JsonObject { ["any"] = new JsonArray([.. any.Parts.Select(WriteCondition)]) },
            _ => new JsonObject { [((Condition.Parity)condition).IsOdd ? "odd" : "even"] = Join(condition.BitsRead) },
        };

    private static JsonObject WriteChannel(PauliChannel channel) =>
        new(channel.Errors.Select(error => KeyValuePair.Create(error.Letters, (JsonNode?)error.Chance)));

    /// <summary>A list in which equal things stand once.</summary>
    private sealed class SharedList<T>(Func<T, JsonNode> write)
        where T : class
    {
        private readonly Dictionary<T, int> _placeByInstance = new(ReferenceEqualityComparer.Instance);
        private readonly Dictionary<string, int> _placeByContent = [];

        public JsonArray List { get; } = [];

        public int Place(T item)
        {
            if (_placeByInstance.TryGetValue(item, out int place))
                return place;

            JsonNode entry = write(item);
            string content = entry.ToJsonString();
            if (_placeByContent.TryAdd(content, List.Count))
                List.Add(entry);
            return _placeByInstance[item] = _placeByContent[content];
        }
    }

    private sealed class Reader(JsonElement json)
    {
        private readonly CircuitLayout _layout = CircuitJson.ReadLayout(json);
        private readonly List<Gate> _gates = StoredGates.ReadList(json.GetProperty("gates"));
        private readonly Condition[] _conditions = ReadConditions(json.GetProperty("conditions"));
        private readonly PauliChannel[] _channels =
        [
            .. json.GetProperty("channels").EnumerateArray().Select(ReadChannel),
        ];
        private readonly HashSet<int> _writtenBits = [];
        private readonly HashSet<int> _checkedConditions = [];

        private int Qubits => _layout.QubitNumbers.Count;

        public DynamicCircuit Circuit()
        {
            // The limit on gates holds for gates, and again for resets and noise.
            JsonElement list = json.GetProperty("instructions");
            Limits.Check(
                list.GetArrayLength(),
                2 * Limits.Gates + Limits.DeclaredBits,
                "The stored circuit's instructions",
                "Export the file again."
            );
            Instruction[] instructions = [.. list.EnumerateArray().Select(item => ReadInstruction(Words(item)))];

            int[] ancillas =
            [
                .. json.GetProperty("ancillas").EnumerateArray().Select(qubit => qubit.GetInt32()).Order(),
            ];
            Require(ancillas is [] or [>= 0, ..] && AreDistinct(ancillas, Qubits), "Its ancillas are out of range.");

            var circuit = new DynamicCircuit(Qubits, instructions, _layout, ancillas);
            Require(
                circuit.Measured.SequenceEqual(Split(json.GetProperty("measured"))),
                "Its measurements do not match its measured qubits."
            );
            return circuit;
        }

        private static Condition[] ReadConditions(JsonElement list)
        {
            Require(list.GetArrayLength() <= Limits.Gates, "It lists more conditions than it can have gates.");
            return [.. list.EnumerateArray().Select(ReadCondition)];
        }

        private static Condition ReadCondition(JsonElement entry)
        {
            Require(entry.EnumerateObject().Count() == 1, "A condition is not one test.");
            JsonProperty test = entry.EnumerateObject().First();
            if (test.Name is "odd" or "even")
            {
                int[] bits = Split(test.Value);
                Require(AreDistinct(bits, int.MaxValue), "A condition names a bit twice.");
                return new Condition.Parity(bits, IsOdd: test.Name == "odd");
            }

            Condition[] parts = ReadConditions(test.Value);
            Require(test.Name is "all" or "any" && parts.Length > 0, "A condition is unknown or empty.");
            return test.Name == "all" ? new Condition.All(parts) : new Condition.Any(parts);
        }

        private static PauliChannel ReadChannel(JsonElement entry)
        {
            PauliError[] errors =
            [
                .. entry.EnumerateObject().Select(error => new PauliError(error.Name, Chance(error.Value.GetDouble()))),
            ];
            Require(
                errors.All(error =>
                    error.Letters.Length == errors[0].Letters.Length
                    && !error.Letters.AsSpan().ContainsAnyExcept("IXYZ")
                ),
                "A channel's errors are not Pauli strings of one length."
            );
            Require(errors.Sum(error => error.Chance) < 1 + 1e-6, "A channel's chances sum to more than 1.");
            return new PauliChannel(errors);
        }

        private static double Chance(double value)
        {
            Require(value is >= 0 and <= 1, "A chance is not between 0 and 1.");
            return value;
        }

        private static T Listed<T>(T[] list, int place)
        {
            Require(place < list.Length, "It uses a condition or a channel that it has not listed.");
            return list[place];
        }

        private Instruction ReadInstruction(string[] words) =>
            words switch
            {
                ["gate", .. var operation] => ReadGate(operation),
                ["implied", .. var operation] => ReadGate(operation) with { IsImplied = true },
                ["if", var place, .. var operation] => ReadGate(operation) with { Condition = Usable(Whole(place)) },
                ["measure", var line, var qubit, var bit, var flip] => new Instruction.Measure(
                    Qubit(qubit),
                    NewBit(bit),
                    Chance(double.Parse(flip, NumberStyles.Float, CultureInfo.InvariantCulture))
                )
                {
                    Line = Whole(line),
                },
                ["reset", var line, var qubit] => new Instruction.Reset(Qubit(qubit)) { Line = Whole(line) },
                ["noise", var place, var line, .. var qubits] => ReadNoise(Whole(place), qubits) with
                {
                    Line = Whole(line),
                },
                _ => throw new FormatException("An instruction is unknown or cut short."),
            };

        private Instruction.Apply ReadGate(string[] words) =>
            Instruction.Apply.Of(StoredGates.ReadOperation(Array.ConvertAll(words, Whole), _gates, Qubits));

        private Instruction.Noise ReadNoise(int place, string[] words)
        {
            PauliChannel channel = Listed(_channels, place);
            int[] qubits = Array.ConvertAll(words, Whole);
            Require(
                channel.Errors is [var first, ..]
                    && first.Letters.Length == qubits.Length
                    && AreDistinct(qubits, Qubits),
                "A noise instruction's qubits do not fit its channel."
            );
            return new Instruction.Noise(channel, qubits);
        }

        private Condition Usable(int place)
        {
            Condition condition = Listed(_conditions, place);
            if (_checkedConditions.Add(place))
                Require(
                    condition.BitsRead.All(_writtenBits.Contains),
                    "A condition reads a bit before it is measured."
                );
            return condition;
        }

        private int Qubit(string word)
        {
            int qubit = Whole(word);
            Require(qubit < Qubits, "A qubit is out of range.");
            return qubit;
        }

        private int? NewBit(string word)
        {
            if (word == "-")
                return null;

            int bit = Whole(word);
            Require(
                bit < _layout.ClassicalIndex.Count && _writtenBits.Add(bit),
                "An outcome bit is out of range, or written twice."
            );
            return bit;
        }
    }
}
