using System.Text.RegularExpressions;

namespace QFidelity.Formats.Tables;

/// <summary>
/// The text around a table: titles, comments and notes. None of it may hide counts or change their meaning.
/// </summary>
internal static partial class TableNotes
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static bool SpeaksOfBitOrder(string text) => BitOrderWords().IsMatch(text);

    /// <summary>Warns of a title or a comment that says that the counts are not what they seem.</summary>
    public static void CheckWords(TableRow row, TableContext context)
    {
        string text = row.ToString();
        if (NotRawWords().Match(text) is { Success: true } words)
            context.WarnAt(
                row.Line,
                "not raw",
                $"this text says {Excerpt.Of(words.Value)}, and the table is read as raw counts all the same. "
                    + $"The guarantee holds only if they are."
            );
        if (context.Options.BitOrder is null && BitOrderWords().Match(text) is { Success: true } order)
            context.WarnAt(
                row.Line,
                "order note",
                $"this text says {Excerpt.Of(order.Value)}, and outcomes are read with qubit 0 first all the same. "
                    + $"Give -BitOrder to settle it."
            );
    }

    /// <summary>Whether a row holds a preparation and then a number, whatever parts them.</summary>
    public static bool LooksLikeCounts(TableRow row)
    {
        string[] words = row.ToString().Split([',', ';', '\t', '|', ' ', '"'], StringSplitOptions.RemoveEmptyEntries);
        int first = Array.FindIndex(words, word =>
            word.Length > 1 && !word.Any(char.IsLower) && HeaderColumns.IsPlainPreparation(word)
        );
        return first >= 0
            && words.Skip(first + 1).Count(word => TableNumbers.Roughly(word) is not null)
                >= Math.Max(1, words.Length - first - 2);
    }

    [GeneratedRegex(
        @"(?<!\b(?:no|not|un|without|before)[ -]?(?:\w+ )?)\b"
            + @"(?:(?:background|accidentals?|dark counts?)[ -](?:subtracted|corrected|removed)"
            + @"|(?:readout|error)[ -]mitigated|normali[sz]ed|in percent|percentages|per second|in thousands)\b",
        AnyCase
    )]
    private static partial Regex NotRawWords();

    [GeneratedRegex(
        @"(?:little|big)[ _-]?endian|qiskit(?:'s)?[ _-]?(?:bit[ _-]?)?order|^qiskit$|bit[ _-]?order"
            + @"|(?:qubit|bit|q) ?0 (?:is )?(?:last|rightmost)|\bq1\W*q0\b|\b[lm]sb\b|^reversed$",
        AnyCase
    )]
    private static partial Regex BitOrderWords();
}
