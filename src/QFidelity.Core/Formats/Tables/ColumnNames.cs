using System.Globalization;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Tables;

/// <summary>The names that people give to the columns of a table of counts. docs/counts.md lists them.</summary>
internal static partial class ColumnNames
{
    /// <summary>No name is longer, except that of an outcome of many bits.</summary>
    private const int LongestName = 100;

    private const string NumberOf = "(raw|number|numberof|no|noof|num|n|of)?";

    /// <summary>
    /// Each pattern is of a name's letters and digits alone, in lower case. The first that matches holds.
    /// </summary>
    private static readonly Meaning[] Meanings =
    [
        new(ColumnRole.Preparation, "preparations?|prep|prepared|inputs?|präparation|eingang(szustand)?"),
        new(ColumnRole.Preparation, "(prepared|prep|preparation|input|initial|probe)(states?|polari[sz]ations?)"),
        new(
            ColumnRole.Preparation,
            "(prep|input)?(signs?|eigenvalues?)|states?|setting|label|zustand|in|pol|polari[sz]ations?",
            IsWeak: true
        ),
        new(ColumnRole.Basis, "(prep|preparation|input)?(basis|bases|axis|axes)"),
        new(ColumnRole.Readout, "readout|(readout|final)(basis|axis|axes)"),
        new(ColumnRole.Final, "final(bits?|outcome)?"),
        new(ColumnRole.Pass, "pass"),
        new(ColumnRole.OutcomeName, "outcomename"),
        new(ColumnRole.Outcome, "(measured|measurement|observed|detected|bsm)?(outcomes?|bitstring|output)|ergebnis"),
        new(
            ColumnRole.Outcome,
            "(measured|output|detected|observed|announced|bell)state|(measurement|bsm)result",
            IsWeak: true
        ),
        new(
            ColumnRole.Outcome,
            "results?|bits|measured|meas|measurement|out|(click|detector)?pattern|detectors|detectorpair",
            IsWeak: true
        ),
        new(ColumnRole.Count, $"{NumberOf}(counts?|occurrences|coincidences|coincidencecounts?)|anzahl|koinzidenzen"),
        new(ColumnRole.Count, $"{NumberOf}(shots|hits|events)|shotcount|n|frequency|freq|häufigkeit", IsWeak: true),
        new(
            ColumnRole.Count,
            "p|prob|probability|probabilities|fraction|relativefrequency",
            Unit: CountUnit.Probability
        ),
        new(ColumnRole.Count, "percent|percentage|pct", Unit: CountUnit.Percent),
        new(ColumnRole.Count, "(count|coincidence)?rates?|cps", Unit: CountUnit.Rate),
        new(
            ColumnRole.Count,
            "(net|corrected|mitigated|normali[sz]ed|mean|average|avg)(counts?|coincidences|shots)",
            Unit: CountUnit.Processed
        ),
        new(
            ColumnRole.Total,
            "(grand|row)?total|sum|all|total(shots|counts?|events|coincidences)|(shots|n)total|shotspersetting"
        ),
        new(ColumnRole.Total, "repetitions|reps|summe|gesamt|gesamtergebnis"),
        new(
            ColumnRole.Trials,
            $"(total)?{NumberOf}(trials|heralds|attempts|pulses|triggers|versuche)|(herald|trigger)counts?"
        ),
        new(ColumnRole.Exposure, "exposure(time)?|duration|messzeit|messdauer|dauer"),
        new(
            ColumnRole.Exposure,
            "(integration|int|acquisition|acq|measurement|meas|counting|count|collection|live|dwell)time"
        ),
        new(ColumnRole.Exposure, "time|t|zeit|seconds", IsWeak: true),
        new(ColumnRole.Label, "|id|index|idx|row|no|nr|number|(shot|trial|event)(id|no|number|index)?|unnamed[0-9]+"),
        new(ColumnRole.Label, "file(name)?|notes?|comments?|remarks?|date(time)?|timestamp|day|datum"),
    ];

    /// <summary>Words that number a qubit, each list in the order of the qubits.</summary>
    private static readonly string[][] QubitWords =
    [
        ["a", "b", "c", "d"],
        ["alice", "bob", "charlie"],
        ["signal", "idler"],
    ];

    private sealed record Meaning(ColumnRole Role, string Pattern, bool IsWeak = false, CountUnit Unit = CountUnit.Raw)
    {
        public Regex Names { get; } = new($"^(?:{Pattern})$", RegexOptions.CultureInvariant);
    }

    /// <summary>A name's letters and digits, in lower case.</summary>
    public static string Compact(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    public static Column Parse(string header, int index, OutcomeMap? map)
    {
        if (OutcomeColumn(header, index, map) is { } counted)
            return counted;
        if (header.Length > LongestName)
            return new Column(index, header, ColumnRole.Unknown);

        ColumnUnits.Split(header, out string name, out string qualifier);
        Column column = Named(name, header, index)
            ?? OfOneQubit(name, header, index)
            ?? new Column(index, header, ColumnRole.Unknown);
        ColumnUnits.Apply(qualifier, column);
        return column;
    }

    /// <summary>A column such as Prep0, Photon B or Bit 1. Null for any other name.</summary>
    public static Column? OfOneQubit(string name, string header, int index)
    {
        List<string> words = [.. Word().Matches(name).Select(match => match.Value.ToLowerInvariant())];
        int place = words.FindLastIndex(word => QubitNumber(word) is not null);
        if (place < 0 || (words is [string only] && (only.Length == 1 || char.IsDigit(only[0]))))
            return null;
        int? qubit = QubitNumber(words[place]);
        words.RemoveAt(place);

        string subject = string.Concat(words.Where(word => word is not ("q" or "qubit" or "photon")));
        Column? column = subject switch
        {
            "" when words is [] or ["photon"] => new Column(index, header, ColumnRole.Preparation),
            "" => new Column(index, header, ColumnRole.Qubit),
            "bit" or "b" or "c" or "m" or "clbit" => new Column(index, header, ColumnRole.Outcome),
            _ => Named(subject, header, index),
        };
        if (
            column?.Role
            is not (
                ColumnRole.Preparation
                or ColumnRole.Basis
                or ColumnRole.Qubit
                or ColumnRole.Readout
                or ColumnRole.Outcome
                or ColumnRole.Final
            )
        )
            return null;
        column.Qubit = qubit;
        return column;
    }

    private static int? QubitNumber(string word)
    {
        if (int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            return number;
        string[]? words = Array.Find(QubitWords, words => words.Contains(word));
        return words is null ? null : Array.IndexOf(words, word);
    }

    private static Column? Named(string name, string header, int index)
    {
        string compact = name == "%" ? "percent" : Compact(name);
        if (Array.Find(Meanings, meaning => meaning.Names.IsMatch(compact)) is not { } meaning)
            return null;
        return new Column(index, header, meaning.Role) { IsWeak = meaning.IsWeak, Unit = meaning.Unit };
    }

    /// <summary>
    /// A column such as 01, Psi+, Counts for 01, P(01), 01 (%) or a pattern of the map. Null for any other.
    /// </summary>
    private static Column? OutcomeColumn(string header, int index, OutcomeMap? map)
    {
        if (TableOutcome.Find(header, map) is { } plain)
            return new Column(index, header, ColumnRole.OutcomeCount) { Outcome = plain };
        if (header.Length > Limits.DeclaredBits)
            return null;

        ColumnUnits.Split(header, out string name, out string qualifier);
        foreach (string text in new[] { header, name })
        {
            Match prefix = CountPrefix().Match(text);
            string rest = CountSuffix().Replace(text[prefix.Length..], "");
            if (rest is ['(', .., ')'] or ['[', .., ']'])
                rest = rest[1..^1];
            if ((TableOutcome.Find(text, map) ?? TableOutcome.Find(rest, map)) is not { } outcome)
                continue;

            var column = new Column(index, header, ColumnRole.OutcomeCount) { Outcome = outcome };
            if (TableOutcome.Find(text, map) is null)
                column.Unit = Named(prefix.Groups["noun"].Value, header, index)?.Unit ?? CountUnit.Raw;
            ColumnUnits.Apply(text == header ? "" : qualifier, column);
            return column;
        }
        return null;
    }

    /// <summary>Words, numbers, and the parts of a name such as InputA.</summary>
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(
        @"^(?<noun>outcome|result|counts?|coincidences|shots|events|probability|prob|percent|rate|cc|[np](?![a-z]))"
            + @"[ _:]*(?:(?:for|of)[ _]+)?(?:outcome[ _]*)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CountPrefix();

    [GeneratedRegex(
        @"[ _](?:counts?|coincidences|shots|events)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CountSuffix();
}
