using System.Buffers;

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

    private static bool IsBits(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExcept('0', '1');
}
