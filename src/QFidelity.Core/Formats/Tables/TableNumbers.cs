using System.Globalization;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Tables;

/// <summary>
/// Reads a table's numbers. Whether 1.234 or 1,234 means thousands depends on the delimiter and on the other cells.
/// </summary>
internal sealed partial class TableNumbers(TableSource source, Action<string, string> warnOnce)
{
    /// <summary>How far a probability times its shots may lie from a whole count without a warning.</summary>
    private const double CountTolerance = 0.05;

    private readonly HashSet<char> _decimalMarks = [];
    private readonly HashSet<char> _groupMarks = [];

    /// <summary>The last three digits of the cells that were taken for thousands.</summary>
    private readonly HashSet<int> _endings = [];
    private GroupedCell? _smallestGrouped;
    private long _largestPlain;

    private sealed record GroupedCell(string Text, int Line, long Count);

    /// <summary>
    /// A cell's number for a first look, with a lone mark taken as a decimal one. Null if it holds none.
    /// </summary>
    public static double? Roughly(string cell)
    {
        string plain = cell.TrimEnd('%', ' ').Replace(',', '.').Replace('\u2212', '-');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return double.IsFinite(number) ? number : null;
        return cell is [>= '0' and <= '9', ..] && CountValue.TryParse(cell, out long count, out _) ? count : null;
    }

    /// <summary>The seconds in 2.5, 2,5, 300 ms or 00:01:30. Null for other text.</summary>
    /// <param name="cell">The text.</param>
    /// <param name="unit">The seconds in the unit of a bare number.</param>
    public static double? Seconds(string cell, double unit)
    {
        if (Roughly(cell) is { } bare)
            return cell.EndsWith('%') ? null : bare * unit;
        if (cell.Count(c => c == ':') == 2 && TimeSpan.TryParse(cell, CultureInfo.InvariantCulture, out TimeSpan span))
            return span.TotalSeconds;
        Match match = WithUnit().Match(cell);
        return Roughly(match.Groups["number"].Value) * ColumnUnits.Seconds(match.Groups["unit"].Value);
    }

    /// <summary>A raw count.</summary>
    public long Read(string cell)
    {
        if (
            long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long plain)
            && plain <= Limits.Shots
        )
        {
            _largestPlain = Math.Max(plain, _largestPlain);
            return plain;
        }

        int line = source.Row.Line;
        if (!CountValue.IsAmbiguous(cell))
        {
            // 12.0 or 0.000 shows that the point is a decimal mark; 1.234.567 does not.
            int last = cell.AsSpan().LastIndexOfAny('.', ',');
            if (last >= 0 && cell.IndexOf(cell[last]) == last)
                _decimalMarks.Add(cell[last]);
            return Parse(cell, line);
        }

        char mark = cell[^4];
        if (IsDecimalMark(mark))
            return Parse(cell, line);
        long count = Parse(cell.Remove(cell.Length - 4, 1), line);
        _groupMarks.Add(mark);
        _endings.Add((int)(count % 1000));
        if (_smallestGrouped is null || count < _smallestGrouped.Count)
            _smallestGrouped = new GroupedCell(cell, line, count);
        return count;
    }

    /// <summary>The count behind a probability or a rate: the cell's number times <paramref name="factor"/>.</summary>
    public long ReadScaled(string cell, double factor)
    {
        double count = (Roughly(cell) ?? double.NaN) * factor;
        if (count is not (>= 0 and <= Limits.Shots))
            throw source.Invalid(
                $"{Excerpt.Of(cell)} gives no count. The guarantee needs raw counts.",
                ErrorId.InvalidCounts
            );
        if (Math.Abs(count - Math.Round(count)) > CountTolerance)
            warnOnce(
                "rounded",
                Invariant(
                    $"{source.Where}: {Excerpt.Of(cell)} makes {count:0.##} shots, which is rounded. The guarantee "
                        + $"covers only raw counts: check the shots or the time, and that nothing was subtracted."
                )
            );
        return (long)Math.Round(count);
    }

    /// <summary>Whether a number such as 1,250 could hold thousands, for all that the delimiter shows.</summary>
    public bool MayBeThousands(string cell) =>
        CountValue.IsAmbiguous(cell) && (cell[^4] == ',' ? source.Delimiter != ';' : source.Delimiter == ';');

    /// <summary>
    /// Refuses cells that were taken for thousands, unless the table bears that out: small counts have no mark, large
    /// ones all have the same, and what follows the mark does not look like a fraction.
    /// </summary>
    public void CheckThousands()
    {
        if (_smallestGrouped is not { } smallest)
            return;
        bool hasSmallCounts = _largestPlain > 0 && _largestPlain < smallest.Count;
        bool isBorneOut = source.Delimiter == ',' || (hasSmallCounts && !EndingsAreFractions());
        if (!isBorneOut || _groupMarks.Count > 1 || _groupMarks.Overlaps(_decimalMarks))
            Parse(smallest.Text, smallest.Line);
    }

    /// <summary>Commas part the cells where the decimal mark is a point, and semicolons where it is a comma.</summary>
    private bool IsDecimalMark(char mark) => source.Delimiter == (mark == '.' ? ',' : ';');

    /// <summary>
    /// Counts over a few seconds give rates that end in .125 or .333. Where whole numbers have no decimals, none of the
    /// others would end in a zero.
    /// </summary>
    private bool EndingsAreFractions()
    {
        const int LargestDivisor = 30;
        static bool IsMultiple(int ending, int divisor) =>
            Math.Abs(Math.IEEERemainder(ending, 1000.0 / divisor)) <= 0.5;

        if (_endings.Count < 2 || _endings.Any(ending => ending % 10 == 0))
            return false;
        int largest = _endings.Count == 2 ? 8 : LargestDivisor;
        return Enumerable.Range(3, largest - 2).Any(divisor => _endings.All(ending => IsMultiple(ending, divisor)));
    }

    private long Parse(string cell, int line) =>
        CountValue.TryParse(cell, out long count, out string? problem)
            ? count
            : throw new QFidelityException(ErrorId.InvalidCounts, $"{source.At(line)}: {problem}");

    [GeneratedRegex(@"^(?<number>[0-9.,]+)\s*(?<unit>\p{L}+)$")]
    private static partial Regex WithUnit();
}
