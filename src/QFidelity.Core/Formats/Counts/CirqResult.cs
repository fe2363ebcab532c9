using System.Text.Json;

namespace QFidelity.Formats.Counts;

/// <summary>
/// A Cirq result from cirq.to_json. Each key packs all its shots into one run of bits, first qubit first.
/// </summary>
internal static class CirqResult
{
    public static bool Recognizes(JsonItem item) => item.Has("cirq_type");

    public static void Read(JsonItem item, CountReading reading)
    {
        var records = item.Find("measurements") ?? item["records"];
        var members = records.Members().ToList();
        var keys = NamedBits
            .Order([.. members.Select(member => member.Name)], records, reading)
            .Select(index => Unpack(members[index].Value))
            .ToList();
        if (keys.Exists(key => key.Shots != keys[0].Shots))
            throw records.Invalid("the keys differ in their numbers of shots. Save the result again.");
        Limits.Check(
            keys.Sum(key => (double)key.Bits),
            Limits.DeclaredBits,
            $"The measured bits of {records.Where}",
            "Check that it is the right file."
        );

        var circuit = reading.StartNext(item.Where);
        char[] outcome = new char[keys.Sum(key => key.Bits)];
        for (long shot = 0; keys.Count > 0 && shot < keys[0].Shots; shot++)
        {
            int next = 0;
            foreach (var (bytes, _, bits) in keys)
            {
                for (int bit = 0; bit < bits; bit++)
                    outcome[next++] = OutcomeText.PackedBit(bytes, shot * bits + bit);
            }
            reading.Add(circuit, new string(outcome), 1);
        }
    }

    private static (byte[] Bytes, int Shots, int Bits) Unpack(JsonItem record)
    {
        if (record["binary"].Element.ValueKind != JsonValueKind.True)
            throw record.Invalid("these digits are not binary. Only measurements of qubits can be read.");

        // The middle axis, which older files lack, runs over repeated uses of the key.
        var (shots, bits) = record["shape"].Items().Select(size => size.Integer(0)).ToArray() switch
        {
            [int rows, > 0 and int columns] => (rows, columns),
            [int rows, 1, > 0 and int columns] => (rows, columns),
            _ => throw record["shape"].Expected("the shape of a key that is measured once a shot"),
        };
        var digits = record["packed_digits"];
        string hex = digits.Text();
        if (hex.Length != ((long)shots * bits + 7) / 8 * 2 || !hex.All(char.IsAsciiHexDigit))
            throw digits.Expected(Invariant($"the hexadecimal digits of {shots} shots of {bits} bits"));
        return (Convert.FromHexString(hex), shots, bits);
    }
}
