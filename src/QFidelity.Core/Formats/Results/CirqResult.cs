using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Results;

/// <summary>
/// A Cirq result from cirq.to_json. Each key packs all its shots into one run of bits, first qubit first. A key is
/// named by the user, or else after the qubits that it reads: q(2), or q(3, 5),q(3, 6).
/// </summary>
internal static partial class CirqResult
{
    public static bool Recognizes(JsonItem item) => item.Has("cirq_type");

    public static void Read(JsonItem item, ResultReading reading)
    {
        JsonItem records = item.Find("measurements") ?? item["records"];
        List<Record> listed = [.. records.Members().Select(member => Unpack(member.Name, member.Value))];
        if (listed.Exists(record => record.Shots != listed[0].Shots))
            throw records.Invalid("the keys differ in their numbers of shots. Save the result again.");
        double bits = listed.Sum(record => (double)record.Bits);
        Limits.Check(
            bits,
            Limits.DeclaredBits,
            $"The measured bits of {records.Where}",
            "Check that it is the right file."
        );

        CircuitResult result = reading.Start(item, LabelOf(item, reading.Options));
        if (listed.Count == 0)
            return;

        Column[] columns;
        if (listed.TrueForAll(record => record.Qubits.Length == record.Bits))
        {
            columns = ByQubit(listed, records, reading);
            result.Qubits = string.Join(",", columns.Select(column => column.Qubit));
        }
        else
        {
            int[] order = NamedBits.Order([.. listed.Select(record => record.Name)], records, reading);
            columns = [.. order.SelectMany(index => listed[index].Columns)];
            result.Registers = NamedBits.Registers(
                order.Select(index => new ClassicalRegister(listed[index].Name, listed[index].Bits))
            );
        }

        if (listed.Count > 1)
            result.BitNames = [.. columns.Select(column => NamedOutcomes.BitName(column.Record.Name, column.Bit))];

        char[] key = new char[columns.Length];
        for (int shot = 0; shot < listed[0].Shots; shot++)
        {
            for (int bit = 0; bit < key.Length; bit++)
                key[bit] = columns[bit].Read(shot);
            reading.Add(result, new string(key), 1);
        }
    }

    /// <summary>
    /// Orders bits whose keys name qubits: by the plan's measure lines if those read the same qubits.
    /// </summary>
    private static Column[] ByQubit(List<Record> records, JsonItem place, ResultReading reading)
    {
        Column[] listed = [.. records.SelectMany(record => record.Columns)];
        Column[] byName =
        [
            .. NamedBits.ByName([.. records.Select(record => record.Name)]).SelectMany(index => records[index].Columns),
        ];
        IReadOnlyList<int>? planned = reading.Options.MeasuredQubits;

        Column[] chosen = planned is null ? byName : listed;
        bool planAscends = planned?.SequenceEqual(planned.Order()) ?? !reading.Options.ReadsMidway;
        bool isCertain = planAscends && listed.SequenceEqual(byName);
        if (
            planned is not null
            && listed.Select(column => column.Line).Order().SequenceEqual(planned.Order().Cast<int?>())
        )
        {
            Dictionary<int, Column> byLine = listed.ToDictionary(column => column.Line!.Value);
            chosen = [.. planned.Select(qubit => byLine[qubit])];

            // The order of separate keys is Cirq's own, but that within one key is the user's.
            isCertain = records.Count > 1 || chosen.SequenceEqual(listed);
        }

        if (!isCertain)
        {
            string order = Excerpt.Of(string.Join(" ", chosen.Select(column => column.Qubit)));
            reading.WarnOnce(
                "keys",
                $"{place.Where}: the keys name qubits, and do not say which outcome bit each one is. They are read "
                    + $"in the order {order}. To settle it, measure outcome bit 0 under the key c_0, and so on."
            );
        }

        return chosen;
    }

    /// <summary>A sweep's result holds its parameters as pairs of a name, or a symbol, and a value.</summary>
    private static ResultLabel LabelOf(JsonItem item, CountOptions options)
    {
        ResultLabel label = ResultLabel.None;
        Dictionary<string, double> angles = [];
        foreach (JsonItem pair in item.Find("params")?.Find("param_dict")?.Items() ?? [])
        {
            if (pair.Items().ToList() is not [var symbol, var value])
                throw pair.Expected("a parameter and its value");

            string name = (symbol.Find("name") ?? symbol).Element.ToString();
            label = label.And(ResultLabel.OfMember(name, value) ?? ResultLabel.None, pair.Where);
            if (value.Element.ValueKind == JsonValueKind.Number)
                angles[name] = value.Number();
        }

        return label.And(ResultLabel.OfAngles(angles, options), item.Where);
    }

    private static Record Unpack(string name, JsonItem record)
    {
        if (record["binary"].Element.ValueKind != JsonValueKind.True)
            throw record.Invalid("these digits are not binary. Only measurements of qubits can be read.");

        // The middle axis, which older files lack, runs over repeated uses of the key.
        int[] shape = [.. record["shape"].Items().Select(size => size.Integer(0))];
        if (shape is not ([_, > 0] or [_, 1, > 0]))
            throw record["shape"].Expected("the shape of a key that is measured once a shot");
        int shots = shape[0];
        int bits = shape[^1];

        JsonItem digits = record["packed_digits"];
        string hex = digits.Text();
        if (hex.Length != ((long)shots * bits + 7) / 8 * 2 || !hex.All(char.IsAsciiHexDigit))
            throw digits.Expected(Invariant($"the hexadecimal digits of {shots} shots of {bits} bits"));

        string[] qubits = [.. QubitList().Match(name).Groups["qubit"].Captures.Select(qubit => qubit.Value)];
        return new Record(name, qubits, Convert.FromHexString(hex), shots, bits);
    }

    [GeneratedRegex(@"^(?>(?<qubit>q\([^()]*\)|q_[0-9]+)(?:,|\z))+\z")]
    private static partial Regex QubitList();

    [GeneratedRegex(@"^q[(_]([0-9]{1,9})\)?\z")]
    private static partial Regex NumberedQubit();

    /// <summary>The shots of one key. Qubits is empty unless the key's name lists them.</summary>
    private sealed record Record(string Name, string[] Qubits, byte[] Bytes, int Shots, int Bits)
    {
        public IEnumerable<Column> Columns => Enumerable.Range(0, Bits).Select(bit => new Column(this, bit));
    }

    /// <summary>One bit of a key, over all shots.</summary>
    private sealed record Column(Record Record, int Bit)
    {
        public string Qubit => Record.Qubits[Bit];

        /// <summary>The number of a line qubit, or of one that came from OpenQASM.</summary>
        public int? Line =>
            NumberedQubit().Match(Qubit) is { Success: true } match
                ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture)
                : null;

        public char Read(long shot) => KeyText.PackedBit(Record.Bytes, shot * Record.Bits + Bit);
    }
}
