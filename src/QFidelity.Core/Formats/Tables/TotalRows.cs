using System.Text.RegularExpressions;

namespace QFidelity.Formats.Tables;

/// <summary>
/// Rows of totals and subtotals. They add nothing, but one that disagrees shows that rows are missing.
/// </summary>
internal sealed partial class TotalRows(TableLayout layout, TableContext context)
{
    private readonly long _shotsBeforeTable = context.Shots;
    private long _shotsAtLastTotal = context.Shots;

    /// <summary>Whether one of the first cells is such as Total, All or Z+Z+ Total.</summary>
    public static bool IsLabelled(TableRow row) => row.Filled.Take(3).Any(IsLabel);

    /// <summary>ALL in capitals is a preparation of three photons.</summary>
    public static bool IsLabel(string cell) =>
        cell.Length is > 2 and < 100
        && (cell is "All" or "all" || (cell.AsSpan().ContainsAny("TtMm") && Label().IsMatch(cell)));

    /// <summary>Whether a row is one of totals. Without a label it is so only if it has the right sum.</summary>
    public bool Accepts(TableRow row)
    {
        Column[] naming = [.. layout.Preparation, .. layout.Basis, .. layout.Readout, .. layout.Outcome];
        bool isUnnamed = TableLayout.AreEmpty(row, naming);
        bool isLabelled = naming.Any(column => IsLabel(row[column.Index])) || (isUnnamed && IsLabelled(row));
        if (!isLabelled && !isUnnamed)
            return false;

        long? sum = Sum(row);
        bool agrees =
            sum == context.Shots - _shotsAtLastTotal
            || sum == context.Shots - _shotsBeforeTable
            || sum == context.Shots;
        if (!isLabelled && !agrees)
            return false;

        // A pivot table may put each subtotal above its rows, and margins by outcome below them all.
        bool isOfAllRows = naming.All(column => row[column.Index].Length == 0 || Whole().IsMatch(row[column.Index]));
        bool isFull = Array.TrueForAll(layout.Counts, column => row[column.Index].Length > 0);
        if (sum is not null && !agrees && isFull && isOfAllRows && context.Shots > _shotsBeforeTable)
            context.Warn(
                "total row",
                Invariant(
                    $"this total is {sum:N0}, but the counts above it add up to "
                        + $"{context.Shots - _shotsBeforeTable:N0}. Check that no row is missing."
                )
            );
        _shotsAtLastTotal = context.Shots;
        return true;
    }

    /// <summary>Null unless the row's cells of counts hold whole numbers.</summary>
    private long? Sum(TableRow row)
    {
        long? sum = null;
        foreach (Column column in layout.Counts.Where(column => row[column.Index].Length > 0))
        {
            string cell = row[column.Index];
            string digits = CountValue.IsAmbiguous(cell) ? cell.Remove(cell.Length - 4, 1) : cell;
            if (column.Unit != CountUnit.Raw || !CountValue.TryParse(digits, out long count, out _))
                return null;
            sum = CountValue.Add(sum ?? 0, count);
        }
        return sum;
    }

    [GeneratedRegex(
        @"^\W*(?:\S+ )?(?:totals?|subtotal|sum|summe|gesamt|gesamtergebnis)(?: \S+)?\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Label();

    [GeneratedRegex(
        @"^\W*(?:grand )?(?:totals?|sum|all|summe|gesamt|gesamtergebnis)\W*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Whole();
}
