using System.Diagnostics.CodeAnalysis;
using System.Text;

namespace QFidelity.Experiments;

/// <summary>
/// Turns each spelling of a preparation into the canonical one: X+Z-, or psi:01 for one of the target's own states.
/// </summary>
internal static class PreparationText
{
    public const string StatePrefix = "psi:";

    /// <summary>The accepted spellings, as a sentence for a message.</summary>
    public const string Advice =
        "Write an axis and a sign per qubit (X+Z-), kets (0 1 + - r l), polarisations (H V D A R L), or psi:01.";

    /// <summary>Throws InvalidCounts for text that is no preparation.</summary>
    public static string Normalize(string text) =>
        TryNormalize(text, out string? canonical)
            ? canonical
            : throw new QFidelityException(ErrorId.InvalidCounts, $"{Excerpt.Of(text)} is not a preparation. {Advice}");

    /// <summary>Canonical text comes back as the same string, after one pass and no allocation.</summary>
    public static bool TryNormalize(string text, [NotNullWhen(true)] out string? canonical)
    {
        canonical = IsCanonical(text) ? text : Respell(Compact(text));
        return canonical is not null;
    }

    /// <summary>Whether a canonical preparation is one of the target's own states.</summary>
    public static bool IsOwnState(string canonical) => canonical.StartsWith(StatePrefix, StringComparison.Ordinal);

    /// <summary>The number of qubits that a canonical preparation names.</summary>
    public static int Qubits(string canonical) =>
        IsOwnState(canonical) ? canonical.Length - StatePrefix.Length : canonical.Length / 2;

    private static bool IsCanonical(ReadOnlySpan<char> text)
    {
        if (text.StartsWith(StatePrefix))
            return text.Length > StatePrefix.Length && !text[StatePrefix.Length..].ContainsAnyExcept('0', '1');
        if (text.Length == 0 || text.Length % 2 != 0)
            return false;
        for (int i = 0; i < text.Length; i += 2)
        {
            if (text[i] is < 'X' or > 'Z' || text[i + 1] is not ('+' or '-'))
                return false;
        }
        return true;
    }

    /// <summary>
    /// Upper case, without separators, ket brackets or the quotes that keep a spreadsheet from reading a number.
    /// </summary>
    private static string Compact(string text)
    {
        var kept = new StringBuilder(text.Length);
        foreach (char c in text.AsSpan().TrimStart().TrimStart('='))
        {
            if (
                !char.IsWhiteSpace(c)
                && c
                    is not (
                        ','
                        or ';'
                        or '_'
                        or '|'
                        or '>'
                        or '⟩'
                        or '〉'
                        or '⊗'
                        or '\''
                        or '"'
                        or '('
                        or ')'
                        or '['
                        or ']'
                    )
            )
                kept.Append(c is '\u2212' or '\u2013' ? '-' : char.ToUpperInvariant(c));
        }
        return kept.ToString();
    }

    private static string? Respell(string compact)
    {
        string spelled = compact switch
        {
            ['P', 'S', 'I', ':', .. var bits] => StatePrefix + bits,
            ['X' or 'Y' or 'Z', ..] => compact,
            ['+' or '-', 'X' or 'Y' or 'Z', ..] => string.Concat(compact.Chunk(2).SelectMany(Enumerable.Reverse)),
            _ => string.Concat(
                compact
                    .Replace("+I", "R", StringComparison.Ordinal)
                    .Replace("-I", "L", StringComparison.Ordinal)
                    .Select(Eigenstate)
            ),
        };
        return IsCanonical(spelled) ? spelled : null;
    }

    private static string Eigenstate(char symbol) =>
        symbol switch
        {
            '0' or 'H' => "Z+",
            '1' or 'V' => "Z-",
            '+' or 'D' => "X+",
            '-' or 'A' => "X-",
            'R' => "Y+",
            'L' => "Y-",
            _ => "??",
        };
}
