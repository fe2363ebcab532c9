using System.Buffers;
using System.Globalization;
using System.Numerics;

namespace QFidelity.Formats.Counts;

/// <summary>Outcomes as files spell them.</summary>
internal static class OutcomeText
{
    /// <summary>
    /// Register gaps, the brackets of tuples and kets, and what keeps a spreadsheet from reading a number.
    /// </summary>
    private static readonly SearchValues<char> Decoration = SearchValues.Create(" \u00A0_,'\"=()[]|>⟩");

    /// <summary>
    /// The bits in the order written, from 01, 0 1, 0b01, (0, 1), |01⟩ or ="01". Null for anything else.
    /// </summary>
    public static string? Bits(string text)
    {
        string bits = IsBits(text) ? text : string.Concat(text.Where(c => !Decoration.Contains(c)));
        bits = bits.StartsWith("0b", StringComparison.OrdinalIgnoreCase) ? bits[2..] : bits;
        return IsBits(bits) ? bits : null;
    }

    /// <summary>Puts bit 0 first.</summary>
    public static string Ordered(string bits, BitOrder order) =>
        order == BitOrder.Qubit0Last ? Algebra.Bits.Reversed(bits) : bits;

    public static bool IsHex(string key) => key.StartsWith("0x", StringComparison.OrdinalIgnoreCase);

    /// <summary>A key such as 0x3 as <paramref name="width"/> bits, top bit first.</summary>
    public static string FromHex(string key, int width, JsonItem place)
    {
        if (
            key.Length is < 3 or > Limits.DeclaredBits
            || !BigInteger.TryParse(
                $"0{key[2..]}",
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var value
            )
        )
            throw place.Invalid($"{Excerpt.Of(key)} is not a hexadecimal outcome.");
        if (value.GetBitLength() > width)
            throw place.Invalid(
                Invariant(
                    $"the outcome {Excerpt.Of(key)} does not fit in {width} bits. "
                        + $"Check that the file belongs to these settings."
                ),
                ErrorId.QubitMismatch
            );
        return FromNumber(value, [.. Enumerable.Range(0, width).Reverse()]);
    }

    /// <summary>The chosen bits of a number, where place 0 is its lowest.</summary>
    public static string FromNumber(BigInteger value, IReadOnlyList<int> places)
    {
        byte[] bytes = value.ToByteArray(isUnsigned: true);
        return string.Concat(
            places.Select(place => place / 8 < bytes.Length && (bytes[place / 8] >> (place % 8) & 1) == 1 ? '1' : '0')
        );
    }

    /// <summary>A bit of packed bytes, counted from the top bit of the first byte as numpy.packbits does.</summary>
    public static char PackedBit(ReadOnlySpan<byte> bytes, long place) =>
        (char)('0' + (bytes[(int)(place / 8)] >> (int)(7 - place % 8) & 1));

    private static bool IsBits(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExcept('0', '1');
}
