using System.Numerics;

namespace QFidelity.Formats.Matrices;

/// <summary>A matrix as delimited text, below any title or column names.</summary>
internal static class MatrixTable
{
    /// <summary>A comma may be a decimal mark and a space may be padding, so those come last.</summary>
    private const string Delimiters = "\t;|, ";

    public static Complex[][] Read(string path, CancellationToken cancellation)
    {
        using var file = DelimitedFile.Open(path, Limits.FileBytes, Delimiters, IsMostlyNumbers, cancellation)
            ?? throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{path} has no row of numbers. Write one row a line, with cells such as 0.5 or 0.5-0.5i."
            );

        // pandas numbers the columns under an empty corner, and then numbers the rows.
        bool indexed =
            file.Delimiter != ' '
            && file.Cells.SequenceEqual(
                Enumerable.Range(-1, file.CellCount).Select(index => index < 0 ? "" : Invariant($"{index}"))
            );
        var rows = new List<Complex[]>();
        for (bool more = !indexed || file.Read(); more; more = file.Read())
        {
            Complex[] row =
            [
                .. Filled(file)
                    .Skip(indexed ? 1 : 0)
                    .Select(cell =>
                        Entry(file, cell)
                        ?? throw file.Invalid(
                            $"{Excerpt.Of(cell)} is not a finite number. Write cells such as 0.5, 0.5-0.5i or "
                                + $"(0.5-0.5j). A table of counts is read by Import-MeasurementCount."
                        )
                    ),
            ];
            if (row.Length > 0)
                MatrixFile.Append(rows, row, file.Where);
        }
        return [.. rows];
    }

    private static IEnumerable<string> Filled(DelimitedFile file) => file.Cells.Where(cell => cell.Length > 0);

    private static bool IsMostlyNumbers(DelimitedFile file)
    {
        int cells = Filled(file).Count();
        return cells >= 2 && 2 * Filled(file).Count(cell => Entry(file, cell) is not null) >= cells;
    }

    /// <summary>A comma inside a cell is a decimal mark, unless it parts a pair such as [0.5, 0.5].</summary>
    private static Complex? Entry(DelimitedFile file, string cell) =>
        ComplexText.TryParse(cell, out var value)
        || (file.Delimiter != ' ' && ComplexText.TryParse(cell.Replace(',', '.'), out value))
            ? value
            : null;
}
