using System.Globalization;

namespace QFidelity.Formats.Counts;

/// <summary>Reads a table's counts. Whether 1.234 or 1,234 means thousands depends on the delimiter and on the other cells.</summary>
internal sealed class TableNumbers(DelimitedFile file)
{
    private readonly HashSet<char> decimalMarks = [];
    private (string Cell, int Line)? firstGrouped;
    private bool smallWhole;
    private bool contradicted;

    public long Read(string cell)
    {
        if (long.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out long plain) && plain <= Limits.Shots)
        {
            smallWhole |= plain < 1000;
            contradicted |= plain >= 1000;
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
        if (file.Delimiter != ',')
        {
            firstGrouped ??= (cell, file.Line);
            contradicted |= firstGrouped.Value.Cell[^4] != mark;
        }
        return Parse(cell.Remove(cell.Length - 4, 1), file.Line);
    }

    /// <summary>Refuses cells that were taken for thousands, unless the rest of the table bears that out.</summary>
    public void CheckThousands()
    {
        if (firstGrouped is var (cell, line) && (contradicted || !smallWhole || decimalMarks.Contains(cell[^4])))
            Parse(cell, line);
    }

    private long Parse(string cell, int line) => CountValue.TryParse(cell, out long count, out string? problem)
        ? count
        : throw new QFidelityException(ErrorId.InvalidCounts, $"{file.At(line)}: {problem}");
}
