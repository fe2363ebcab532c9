using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace QFidelity.Formats.Results;

/// <summary>The ways in which SDKs write the bits of one shot.</summary>
internal static class KeyText
{
    public static bool IsHex(string key) => key.StartsWith("0x", StringComparison.OrdinalIgnoreCase);

    /// <summary>A leading zero shows a bit string, which would be misread as a decimal number.</summary>
    public static bool IsDecimal(string key) =>
        key is not ([] or ['0', _, ..]) && key.Length <= Limits.Qubits && key.All(char.IsAsciiDigit);

    /// <summary>The value of a hexadecimal key such as 0x3, or of a decimal one.</summary>
    public static BigInteger Number(string key, string where)
    {
        if (IsDecimal(key))
            return BigInteger.Parse(key, CultureInfo.InvariantCulture);
        if (IsHex(key) && key.Length is > 2 and <= Limits.DeclaredBits && key.Skip(2).All(char.IsAsciiHexDigit))
            return BigInteger.Parse($"0{key[2..]}", NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture);
        throw new QFidelityException(
            ErrorId.InvalidFile,
            $"{where}: {Excerpt.Of(key)} is not a hexadecimal or a decimal outcome, as others beside it are."
        );
    }

    /// <summary>A key that is a number as <paramref name="width"/> bits, the lowest first.</summary>
    public static string LowestFirst(string key, int width, string where)
    {
        BigInteger value = Number(key, where);
        if (value.GetBitLength() > width)
        {
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"{where}: the outcome {Excerpt.Of(key)} does not fit in {width} bits. "
                        + $"Check that the file belongs to these settings."
                )
            );
        }

        return BitsAt(value, Enumerable.Range(0, width));
    }

    /// <summary>The chosen bits of a number, where place 0 is its lowest.</summary>
    public static string BitsAt(BigInteger value, IEnumerable<int> places)
    {
        byte[] bytes = value.ToByteArray(isUnsigned: true);
        return string.Concat(places.Select(place => IsSet(place) ? '1' : '0'));

        bool IsSet(int place) => place / 8 < bytes.Length && (bytes[place / 8] >> (place % 8) & 1) == 1;
    }

    /// <summary>A bit of packed bytes, counted from the top bit of the first byte as numpy.packbits does.</summary>
    public static char PackedBit(ReadOnlySpan<byte> bytes, long place) =>
        (char)('0' + (bytes[(int)(place / 8)] >> (int)(7 - place % 8) & 1));

    /// <summary>A row such as [0, 1] as text; null for anything else.</summary>
    public static string? OfRow(JsonItem row)
    {
        if (!row.IsArray)
            return null;

        char[] bits = new char[row.Element.GetArrayLength()];
        int next = 0;
        foreach (JsonElement value in row.Element.EnumerateArray())
        {
            if (value.ValueKind != JsonValueKind.Number || !value.TryGetDouble(out double bit) || bit is not (0 or 1))
                return null;
            bits[next++] = bit == 0 ? '0' : '1';
        }

        return new string(bits);
    }
}
