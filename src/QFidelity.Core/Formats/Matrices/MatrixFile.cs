using System.Numerics;

namespace QFidelity.Formats.Matrices;

/// <summary>Reads a square matrix of side 2^n from a .npy, JSON or text file, or from a workbook.</summary>
internal static class MatrixFile
{
    private const int LargestSide = 1 << Limits.DenseQubits;

    /// <summary>The rows, in the order of their labels if they have any. Every entry is finite.</summary>
    public static Complex[][] Read(string path, Work work, string? worksheet = null)
    {
        Complex[][] rows = ReadRows(path, work, worksheet);
        CheckShape(path, rows.Length, rows.Length == 0 ? 0 : rows[0].Length);
        return rows;
    }

    /// <summary>Adds a row, unless its length differs from the others' or the matrix would pass the limit.</summary>
    public static void Append(List<Complex[]> rows, Complex[] row, string where)
    {
        CheckSide(where, Math.Max(rows.Count + 1, row.Length));
        if (rows.Count > 0 && row.Length != rows[0].Length)
            throw Ragged(where, row.Length, rows[0].Length);
        rows.Add(row);
    }

    public static QFidelityException Ragged(string where, int entries, int entriesOfFirst) =>
        new(
            ErrorId.InvalidFile,
            Invariant(
                $"{where}: this row has {entries} entries, and the first has {entriesOfFirst}. Fill in every cell."
            )
        );

    public static QFidelityException NoNumber(string where, string cell) =>
        new(
            ErrorId.InvalidFile,
            $"{where}: {Excerpt.Of(cell)} is not a finite number. Write cells such as 0.5, 0.5-0.5i or "
                + $"i/sqrt(2). A table of counts is read by Import-MeasurementCount."
        );

    public static void CheckSide(string where, int side)
    {
        if (side > LargestSide)
            Limits.Check(
                side,
                LargestSide,
                $"{where}: the rows or columns of the matrix",
                Invariant($"Up to {Limits.DenseQubits} qubits fit; give a larger target as a circuit.")
            );
    }

    public static void CheckShape(string path, int rows, int columns)
    {
        CheckSide(path, Math.Max(rows, columns));
        if (rows == columns && rows >= 2 && BitOperations.IsPow2(rows))
            return;
        string advice = columns == 2 * rows ? " Name columns of real and imaginary parts re0, im0, re1 and so on." : "";
        throw new QFidelityException(
            ErrorId.InvalidFile,
            Invariant(
                $"{path} holds {rows} rows of {columns} entries. A measurement on n qubits needs 2^n rows of "
                    + $"2^n.{advice}"
            )
        );
    }

    private static Complex[][] ReadRows(string path, Work work, string? worksheet)
    {
        if (Workbook.Recognizes(path))
            return MatrixTable.Read(new Workbook(path, work), worksheet, work);
        if (Path.GetExtension(path).Equals(".npy", StringComparison.OrdinalIgnoreCase))
            return ReadNpy(path);
        if (PrintedMatrix.Recognizes(path))
            return PrintedMatrix.Read(path, work.Cancellation);
        return JsonFile.Recognizes(path) ? MatrixJson.Read(path, work.Cancellation) : MatrixTable.Read(path, work);
    }

    private static Complex[][] ReadNpy(string path) => TextFile.Guard(path, () =>
        {
            using var stream = TextFile.OpenBytes(path, Limits.FileBytes);
            var array = new NpyArray(stream, path);
            if (array.Shape is not [int side, int columns])
                throw new QFidelityException(
                    ErrorId.InvalidFile,
                    $"{path} holds an array of shape ({string.Join(", ", array.Shape)}). A matrix has two axes."
                );
            CheckShape(path, side, columns);

            byte[] data = array.ReadBytes();
            var rows = new Complex[side][];
            for (int row = 0; row < side; row++)
            {
                rows[row] = [.. Enumerable.Range(row * side, side).Select(index => array.Item(data, index))];
                if (Array.FindIndex(rows[row], entry => !Complex.IsFinite(entry)) is >= 0 and int column)
                    throw new QFidelityException(
                        ErrorId.InvalidFile,
                        Invariant($"{path}: entry [{row}, {column}] is NaN or infinite. Check what computed it.")
                    );
            }
            return rows;
        });
}
