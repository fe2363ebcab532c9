using System.Globalization;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Tables;

/// <summary>What follows a column's name: Time (ms), Frequency [%], Counts per second, Coincidences in 10 s.</summary>
internal static partial class ColumnUnits
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string TimeUnit = "s|secs?|seconds?|ms|us|µs|μs|mins?|minutes?|h|hours?";

    public static void Split(string header, out string name, out string qualifier)
    {
        Match match = Qualifier().Match(header, Math.Max(0, header.Length - 60));
        bool hasBoth = match.Success && match.Index > 0;
        name = hasBoth ? header[..match.Index].Trim() : header;
        qualifier = hasBoth ? match.Groups["text"].Value.Trim() : "";
    }

    /// <summary>Whether a row holds nothing but units, as one under a header may.</summary>
    public static bool FillRow(TableRow row) =>
        !row.IsBlank
        && row.Filled.Select(cell => cell.Trim('(', ')', '[', ']'))
            .All(unit =>
                unit is "-" or "%"
                || (unit != "H" && Seconds(unit) is not null)
                || Harmless().IsMatch(unit)
                || Rate().IsMatch(unit)
            );

    /// <summary>Notes on the column what the qualifier says, or keeps it as a remark if it is not understood.</summary>
    public static void Apply(string qualifier, Column column)
    {
        if (qualifier.Length == 0 || Harmless().IsMatch(qualifier))
            return;
        bool isUnderstood = column.Role switch
        {
            ColumnRole.Count or ColumnRole.OutcomeCount => TryCountUnit(qualifier, column),
            ColumnRole.Exposure => TryTimeUnit(qualifier, column),
            _ => column.Role is ColumnRole.Label or ColumnRole.Unknown,
        };
        if (!isUnderstood)
            column.Remark = qualifier;
    }

    /// <summary>Whether the text names a unit of counts, which the column then gets.</summary>
    public static bool TryCountUnit(string text, Column column)
    {
        if (Processed().IsMatch(text))
            column.Unit = CountUnit.Processed;
        else if (Percent().IsMatch(text))
            column.Unit = CountUnit.Percent;
        else if (Probability().IsMatch(text))
            column.Unit = CountUnit.Probability;
        else if (Rate().Match(text) is { Success: true } rate)
        {
            column.Unit = CountUnit.Rate;
            column.Seconds = rate.Groups["kilo"].Success ? 1e-3 : Seconds(rate.Groups["unit"].Value) ?? 1;
        }
        else if (Duration().Match(text) is { Success: true } duration)
        {
            double number = double.Parse(
                duration.Groups["number"].Value.Replace(',', '.'),
                CultureInfo.InvariantCulture
            );
            column.Duration = number * Seconds(duration.Groups["unit"].Value);
        }
        else
            return false;
        return true;
    }

    /// <summary>The seconds in a unit of time; null for other text.</summary>
    public static double? Seconds(string unit) =>
        unit.ToLowerInvariant() switch
        {
            "s" or "sec" or "secs" or "second" or "seconds" => 1,
            "ms" => 1e-3,
            "us" or "µs" or "μs" => 1e-6,
            "min" or "mins" or "minute" or "minutes" => 60,
            "h" or "hour" or "hours" => 3600,
            _ => null,
        };

    private static bool TryTimeUnit(string text, Column column)
    {
        string unit = text.Split([' ', '/'])[^1];
        column.Seconds = Seconds(unit) ?? 1;
        return Seconds(unit) is not null;
    }

    [GeneratedRegex(
        $@"(?:[(\[](?<text>[^()\[\]]*)[)\]]|(?<text>(?:/|(?<=[ _])(?:per|in)[ _]).+)"
            + $@"|(?<=[ _])(?<text>{TimeUnit}|k?hz|k?cps|pct|percent)|(?<text>%))$",
        AnyCase
    )]
    private static partial Regex Qualifier();

    [GeneratedRegex("^(?:raw|raw counts?|counts?|shots|events|#|n|bits?|binary|bit ?string|text|a\\.u\\.)$", AnyCase)]
    private static partial Regex Harmless();

    [GeneratedRegex(
        @"\bnet\b|(?<!un|not )(?:correct|subtract|mitigat|normali[sz]|scaled)"
            + @"|\bmean\b|averag|\bavg\b|thousand|million|^[x×*] ?10|^10\^|^k$",
        AnyCase
    )]
    private static partial Regex Processed();

    [GeneratedRegex("^(?:in[ _])?(?:%|per ?cent(?:age)?|pct)(?: of .*)?$", AnyCase)]
    private static partial Regex Percent();

    [GeneratedRegex("^(?:probabilit(?:y|ies)|fraction|relative(?: frequency)?)$", AnyCase)]
    private static partial Regex Probability();

    [GeneratedRegex(
        $@"^(?:(?:in[ _]|/ ?)?(?<kilo>k)?(?:hz|cps)|rates?"
            + $@"|(?:1|counts|cts)? ?(?:/ ?|per[ _])(?<unit>{TimeUnit})|s\^?-1|s⁻¹)$",
        AnyCase
    )]
    private static partial Regex Rate();

    [GeneratedRegex(
        $@"^(?:counts ?)?(?:in|per|over|/)?[ _]?(?<number>[0-9]+(?:[.,][0-9]+)?)[ _]?(?<unit>{TimeUnit})(?: each)?$",
        AnyCase
    )]
    private static partial Regex Duration();
}
