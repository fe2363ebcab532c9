using System.Buffers;

namespace QFidelity.Formats.Tables;

/// <summary>
/// Outcomes as tables spell them. In canonical form an outcome is its bits, a Bell name such as Psi+, or lost. The
/// final bits, if there are any, follow after a space.
/// </summary>
internal static class TableOutcome
{
    public const string Lost = Outcome.LostText;

    /// <summary>A pattern of detectors that -OutcomeMap does not list.</summary>
    public const string Unmapped = "other";

    /// <summary>
    /// Register gaps, the brackets of tuples and kets, and what keeps a spreadsheet from reading a number.
    /// </summary>
    private static readonly SearchValues<char> Decoration = SearchValues.Create(" \u00A0_,'\"=()[]|>⟩");

    private static readonly string[] LostNames =
    [
        "lost",
        "loss",
        "none",
        "noclick",
        "noclicks",
        "nodetection",
        "inconclusive",
        "fail",
        "failed",
        "erasure",
        "leaked",
        "leakage",
    ];

    public static bool IsBits(ReadOnlySpan<char> text) => text.Length > 0 && !text.ContainsAnyExcept('0', '1');

    /// <summary>
    /// The bits in the order written, from 01, 0 1, 0b01, (0, 1), |01⟩ or ="01". Null for anything else.
    /// </summary>
    public static string? Bits(string text)
    {
        if (IsBits(text))
            return text;
        string bits = string.Concat(text.Where(c => !Decoration.Contains(c)));
        if (bits.StartsWith("0b", StringComparison.OrdinalIgnoreCase))
            bits = bits[2..];
        return IsBits(bits) ? bits : null;
    }

    /// <summary>
    /// The canonical form; null if the text is no outcome. Under a map, only its patterns and lost are.
    /// </summary>
    public static string? Find(string text, OutcomeMap? map)
    {
        if (map is not null)
            return map.Find(text) ?? (IsLost(text) ? Lost : null);
        if (Bits(text) is { } bits)
            return bits;

        // pandas makes floats of a column of numbers that has a gap.
        if (text.EndsWith(".0", StringComparison.Ordinal) && IsBits(text.AsSpan(..^2)))
            return text[..^2];
        if (BellNames.Find(text) is { } bell)
            return BellNames.Of(bell);
        return IsLost(text) ? Lost : null;
    }

    /// <summary>The canonical form of an outcome that has a Bell name beside it; null if the two disagree.</summary>
    public static string? Named(string outcome, string name) =>
        BellNames.Find(name) is { } bell
        && (bell.ToString() == outcome.PadLeft(2, '0') || BellNames.Of(bell) == outcome)
            ? BellNames.Of(bell)
            : null;

    /// <summary>Fills in a row's Outcome, OutcomeName and Final from an outcome in canonical form.</summary>
    public static CountRow Row(string preparation, string outcome, long shots)
    {
        if (IsBits(outcome))
            return new CountRow(preparation, outcome, shots);

        string[] parts = outcome.Split(' ');
        Outcome? bell = IsBits(parts[0]) ? null : BellNames.Find(parts[0]);
        return new CountRow(preparation, bell?.ToString() ?? parts[0], shots)
        {
            OutcomeName = bell is null ? null : parts[0],
            Final = parts.Length > 1 ? parts[1] : null,
        };
    }

    private static bool IsLost(string text) => LostNames.Contains(ColumnNames.Compact(text));
}
