using System.Globalization;

namespace QFidelity.Formats.Counts;

/// <summary>Reads a table's counts. Whether 1.234 or 1,234 means thousands depends on the delimiter and on the other cells.</summary>
internal sealed class TableNumbers(DelimitedFile file)
{
    private readonly HashSet<char> decimalMarks = [];
    private readonly HashSet<char> groupMarks = [];
    private (string Cell, int Line, long Count)? smallestGrouped;
    private long? largestPlain;

    public long Read(string cell)
    {
        if (long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long plain) && plain <= Limits.Shots)
        {
            largestPlain = Math.Max(plain, largestPlain ?? 0);
            return plain;
        }
        if (!CountValue.IsAmbiguous(cell))
        {
            // 12.0 or 0.000 shows that the point is a decimal mark; 1.234.567 does not.
            if (cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and int last && cell.IndexOf(cell[last]) == last)
                decimalMarks.Add(cell[last]);
            return Parse(cell, file.Line);
        }

        // Commas part the cells where the decimal mark is a point, and semicolons where it is a comma.
        char mark = cell[^4];
        if (file.Delimiter == (mark == '.' ? ',' : ';'))
            return Parse(cell, file.Line);
        long count = Parse(cell.Remove(cell.Length - 4, 1), file.Line);
        groupMarks.Add(mark);
        if (smallestGrouped is null || count < smallestGrouped.Value.Count)
            smallestGrouped = (cell, file.Line, count);
        return count;
    }

    /// <summary>Refuses cells that were taken for thousands, unless the table bears that out: small counts have no mark, and large ones all have the same.</summary>
    public void CheckThousands()
    {
        if (smallestGrouped is not var (cell, line, count))
            return;
        bool borneOut = file.Delimiter == ',' || largestPlain < count;
        if (!borneOut || groupMarks.Count > 1 || groupMarks.Overlaps(decimalMarks))
            Parse(cell, line);
    }

    private long Parse(string cell, int line) => CountValue.TryParse(cell, out long count, out string? problem)
        ? count
        : throw new QFidelityException(ErrorId.InvalidCounts, $"{file.At(line)}: {problem}");
}
