using System.Buffers;

namespace QFidelity.Designs.Tables;

/// <summary>
/// A tensor product of small matrices of one shape, one for each qubit, applied without being multiplied out. Qubit 0
/// is the top digit.
/// </summary>
internal sealed class Kronecker(IReadOnlyList<double[,]> factors)
{
    private readonly int _rows = factors[0].GetLength(0);
    private readonly int _columns = factors[0].GetLength(1);

    public Kronecker Transposed() => Mapped(_columns, _rows, (factor, row, column) => factor[column, row]);

    /// <summary>The product with every entry squared.</summary>
    public Kronecker Squared() =>
        Mapped(_rows, _columns, (factor, row, column) => factor[row, column] * factor[row, column]);

    /// <summary>Multiplies the input by the product. The output may be the input's own memory.</summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        int room = Math.Max(input.Length, output.Length);
        double[] from = ArrayPool<double>.Shared.Rent(room);
        double[] to = ArrayPool<double>.Shared.Rent(room);
        input.CopyTo(from);

        int length = input.Length;
        for (int step = 0; step < factors.Count; step++)
        {
            // This order gives the largest passes the longest runs of neighbouring entries.
            int qubit = _rows > _columns ? factors.Count - 1 - step : step;
            length = ApplyFactor(qubit, from.AsSpan(0, length), to);
            (from, to) = (to, from);
        }

        from.AsSpan(0, length).CopyTo(output);
        ArrayPool<double>.Shared.Return(from);
        ArrayPool<double>.Shared.Return(to);
    }

    /// <summary>
    /// Multiplies one digit of the index by its matrix, and returns the new length. The digits above it pick a block,
    /// and those below it a place in a run.
    /// </summary>
    private int ApplyFactor(int qubit, ReadOnlySpan<double> from, Span<double> to)
    {
        int blocks = (int)Math.Pow(Math.Min(_rows, _columns), qubit);
        int run = from.Length / blocks / _columns;
        int length = blocks * _rows * run;
        to[..length].Clear();
        for (int row = 0; row < _rows; row++)
        {
            for (int column = 0; column < _columns; column++)
            {
                double entry = factors[qubit][row, column];
                if (entry == 0)
                    continue;

                for (int block = 0; block < blocks; block++)
                {
                    ReadOnlySpan<double> terms = from.Slice((block * _columns + column) * run, run);
                    RealVector.AddScaled(to.Slice((block * _rows + row) * run, run), entry, terms);
                }
            }
        }

        return length;
    }

    private Kronecker Mapped(int rows, int columns, Func<double[,], int, int, double> entry)
    {
        return new Kronecker([.. factors.Select(Map)]);

        double[,] Map(double[,] factor)
        {
            var mapped = new double[rows, columns];
            for (int row = 0; row < rows; row++)
            {
                for (int column = 0; column < columns; column++)
                    mapped[row, column] = entry(factor, row, column);
            }

            return mapped;
        }
    }
}
