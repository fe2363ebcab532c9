using System.Buffers;

namespace QFidelity.Designs.Tables;

/// <summary>
/// A tensor product of small matrices of one shape, one for each qubit, applied without being multiplied out. Qubit 0
/// is the top digit.
/// </summary>
internal sealed class Kronecker(IReadOnlyList<double[,]> factors)
{
    public Kronecker Transposed() =>
        Mapped(factors[0].GetLength(1), factors[0].GetLength(0), (factor, row, column) => factor[column, row]);

    /// <summary>The product with every entry squared.</summary>
    public Kronecker Squared() =>
        Mapped(factors[0].GetLength(0), factors[0].GetLength(1), (factor, row, column) =>
            factor[row, column] * factor[row, column]
        );

    /// <summary>Multiplies the input by the product. The output may be the input's own memory.</summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        int rows = factors[0].GetLength(0),
            columns = factors[0].GetLength(1),
            length = input.Length,
            room = Math.Max(length, output.Length);
        double[] from = ArrayPool<double>.Shared.Rent(room),
            to = ArrayPool<double>.Shared.Rent(room);
        input.CopyTo(from);
        for (int step = 0; step < factors.Count; step++)
        {
            // This order gives the largest passes the longest runs of neighbouring entries.
            int qubit = rows > columns ? factors.Count - 1 - step : step;
            int blocks = (int)Math.Pow(columns < rows ? columns : rows, qubit),
                run = length / blocks / columns;
            length = blocks * rows * run;
            to.AsSpan(0, length).Clear();
            for (int row = 0; row < rows; row++)
            {
                for (int column = 0; column < columns; column++)
                {
                    double entry = factors[qubit][row, column];
                    for (int block = 0; block < blocks && entry != 0; block++)
                        RealVector.AddScaled(
                            to.AsSpan((block * rows + row) * run, run),
                            entry,
                            from.AsSpan((block * columns + column) * run, run)
                        );
                }
            }

            (from, to) = (to, from);
        }

        from.AsSpan(0, length).CopyTo(output);
        ArrayPool<double>.Shared.Return(from);
        ArrayPool<double>.Shared.Return(to);
    }

    private Kronecker Mapped(int rows, int columns, Func<double[,], int, int, double> entry) =>
        new([
            .. factors.Select(factor =>
                MathNet
                    .Numerics.LinearAlgebra.Matrix<double>.Build.Dense(rows, columns, (row, column) =>
                        entry(factor, row, column)
                    )
                    .ToArray()
            ),
        ]);
}
