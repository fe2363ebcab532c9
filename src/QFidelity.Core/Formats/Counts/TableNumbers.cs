using System.Globalization;

namespace QFidelity.Formats.Counts;

/// <summary>
/// Reads a table's counts. Whether 1.234 or 1,234 means thousands depends on the delimiter and on the other cells.
/// </summary>
internal sealed class TableNumbers(DelimitedFile file)
{
    private readonly HashSet<char> _decimalMarks = [];
    private readonly HashSet<char> _groupMarks = [];
    private (string Cell, int Line, long Count)? _smallestGrouped;
    private long? _largestPlain;

    public long Read(string cell)
    {
        if (
            long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long plain)
            && plain <= Limits.Shots
        )
        {
            _largestPlain = Math.Max(plain, _largestPlain ?? 0);
            return plain;
        }
        if (!CountValue.IsAmbiguous(cell))
        {
            // 12.0 or 0.000 shows that the point is a decimal mark; 1.234.567 does not.
            if (cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int last && cell.IndexOf(cell[last]) == last)
                _decimalMarks.Add(cell[last]);
            return Parse(cell, file.Line);
        }

        // Commas part the cells where the decimal mark is a point, and semicolons where it is a comma.
        char mark = cell[^4];
        if (file.Delimiter == (mark == '.' ? ',' : ';'))
            return Parse(cell, file.Line);
        long count = Parse(cell.Remove(cell.Length - 4, 1), file.Line);
        _groupMarks.Add(mark);
        if (_smallestGrouped is null || count < _smallestGrouped.Value.Count)
            _smallestGrouped = (cell, file.Line, count);
        return count;
    }

    /// <summary>
    /// Refuses cells that were taken for thousands, unless the table bears that out: small counts have no mark, and
    /// large ones all have the same.
    /// </summary>
    public void CheckThousands()
    {
        if (_smallestGrouped is not var (cell, line, count))
            return;
        bool borneOut = file.Delimiter == ',' || _largestPlain < count;
        if (!borneOut || _groupMarks.Count > 1 || _groupMarks.Overlaps(_decimalMarks))
            Parse(cell, line);
    }

    private long Parse(string cell, int line) =>
        CountValue.TryParse(cell, out long count, out string? problem)
            ? count
            : throw new QFidelityException(ErrorId.InvalidCounts, $"{file.At(line)}: {problem}");
}
