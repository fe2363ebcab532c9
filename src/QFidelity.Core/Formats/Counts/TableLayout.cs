using System.Text.RegularExpressions;

namespace QFidelity.Formats.Counts;

/// <summary>What each column of a table of counts holds, judged by the header.</summary>
internal sealed partial class TableLayout
{
    // In each pair, a name of the second list counts only where none of the first is present.
    private static readonly string[][] PreparationNames =
    [
        ["preparation", "preparations", "prep", "prepared", "preparedstate", "input", "inputstate", "präparation"],
        ["state", "setting", "label", "zustand"],
    ];

    private static readonly string[][] OutcomeNames =
    [
        ["outcome", "outcomes", "bitstring", "output", "ergebnis"],
        ["result", "bits", "measured", "measurement", "readout"],
    ];

    private static readonly string[][] CountNames =
    [
        ["count", "counts", "occurrences", "coincidences", "anzahl"],
        ["shots", "n", "frequency", "hits", "events"],
    ];

    /// <summary>Columns that cannot change what the counts mean.</summary>
    private static readonly string[] Harmless =
    [
        "",
        "id",
        "index",
        "file",
        "total",
        "sum",
        "shots",
        "note",
        "notes",
        "comment",
        "date",
        "time",
        "timestamp",
    ];

    private readonly string[] _header;
    private readonly string[] _names;

    private TableLayout(DelimitedFile file)
    {
        _header = [.. file.Cells];
        _names = [.. _header.Select(Name)];
        Width = Array.FindLastIndex(_header, cell => cell.Length > 0) + 1;
    }

    /// <summary>The columns up to the last that has a name.</summary>
    private int Width { get; }

    /// <summary>Null where the table is one circuit's counts.</summary>
    public int? Preparation { get; private set; }

    /// <summary>Null in a wide table.</summary>
    public int? Outcome { get; private set; }

    /// <summary>Null in a wide table.</summary>
    public int? Count { get; private set; }

    /// <summary>The outcome columns of a wide table.</summary>
    public List<(int Column, string Bits)> Outcomes { get; } = [];

    /// <summary>The names of unread columns that might matter.</summary>
    public IEnumerable<string> Ignored =>
        Enumerable
            .Range(0, Width)
            .Except(Outcomes.Select(outcome => outcome.Column))
            .Where(column =>
                column != Preparation && column != Outcome && column != Count && !Harmless.Contains(_names[column])
            )
            .Select(column => _header[column]);

    /// <summary>The layout that the current row announces; null if it is no header.</summary>
    public static TableLayout? Of(DelimitedFile file)
    {
        var layout = new TableLayout(file);
        return layout.TryLong(file) || layout.TryWide(file) ? layout : null;
    }

    public bool IsNamed(int column) => column < Width && _header[column].Length > 0;

    /// <summary>Whether the current row repeats the header.</summary>
    public bool IsHeader(DelimitedFile file) =>
        Enumerable.Range(0, Width).All(column => Name(file[column]) == _names[column]);

    private static string Name(string cell) => string.Concat(cell.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    private bool TryLong(DelimitedFile file)
    {
        bool Has(string[][] tiers) => tiers.Any(tier => _names.Any(tier.Contains));

        // A third column of unknown name may hold the preparations.
        if (!Has(OutcomeNames) || !Has(CountNames) || !(Has(PreparationNames) || Width == 2))
            return false;
        (Preparation, Outcome, Count) = (
            Find(PreparationNames, file),
            Find(OutcomeNames, file),
            Find(CountNames, file)
        );
        return true;
    }

    private bool TryWide(DelimitedFile file)
    {
        string[] keys = [.. _header.Select(cell => CountPrefix().Replace(cell, ""))];
        for (int column = 0; column < Width; column++)
        {
            if (OutcomeText.Bits(keys[column]) is { } bits)
                Outcomes.Add((column, bits));
        }
        if (Outcomes.Count < 2)
            return false;

        // A pivot table leaves the corner above its row labels empty.
        Preparation = Find(PreparationNames, file) ?? (Outcomes[0].Column == 1 && _header[0].Length == 0 ? 0 : null);
        if (
            Preparation is not null
            && keys.FirstOrDefault(key => key is [>= '0' and <= '9', ..] && OutcomeText.Bits(key) is null) is { } number
        )
            throw file.Invalid(
                $"the column {Excerpt.Of(number)} is not a bit string. Name each outcome by its bits, such as 01."
            );
        if (Preparation is not null && Outcomes.DistinctBy(outcome => outcome.Bits).Count() < Outcomes.Count)
            throw file.Invalid("two columns name the same outcome. Give each outcome one column.");
        return Preparation is not null;
    }

    private int? Find(string[][] tiers, DelimitedFile file)
    {
        foreach (string[] tier in tiers)
        {
            int[] columns = [.. Enumerable.Range(0, Width).Where(column => tier.Contains(_names[column]))];
            if (columns.Length > 1)
                throw file.Invalid(
                    $"both {Excerpt.Of(_header[columns[0]])} and {Excerpt.Of(_header[columns[1]])} could be the "
                        + $"{tiers[0][0]} column. Rename or remove one."
                );
            if (columns.Length == 1)
                return columns[0];
        }
        return null;
    }

    [GeneratedRegex(
        @"^(?:outcome|counts?|shots|n)[ _]?(?=[0-9(\[|])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex CountPrefix();
}
