using System.Numerics;

namespace QFidelity.Targets;

/// <summary>What one pass over all 8^n coefficients of a dense block finds, in O(4^n) memory.</summary>
internal sealed class DenseSurvey
{
    /// <summary>Above this many nonzero coefficients their values are not listed.</summary>
    private const int LongestList = 1 << 21;

    public DenseSurvey(DenseBlock block, Work work)
    {
        int size = 1 << block.Qubits,
            outcomes = block.Projectors.Count;
        double[] largest = new double[size * size];
        long[] counts = new long[outcomes];
        double[][] fourthPowers = new double[size][];
        var squares = new List<double>();
        long total = 0;
        work.InParallel(size, "Surveying Pauli coefficients", x =>
        {
            double[] row = new double[size];
            fourthPowers[x] = new double[outcomes];
            for (int outcome = 0; outcome < outcomes; outcome++)
            {
                Complex[][] basis = block.Projectors[outcome];
                PauliTransform.Row(basis, x, row);
                (int count, fourthPowers[x][outcome]) = Summarise(row, largest.AsSpan(x * size, size));
                Interlocked.Add(ref counts[outcome], count);
                if (count > 0 && Interlocked.Add(ref total, count) <= LongestList)
                {
                    lock (squares)
                        squares.AddRange(row.Where(c => c != 0).Select(c => c * c));
                }
            }
        });

        Largest = largest;
        Pairs = new PairSurvey(
            total <= LongestList ? Spectrum.Of(squares) : null,
            Math.Log(total),
            Math.Log((double)counts.Max() / size),
            -Math.Log(Enumerable.Range(0, outcomes).Min(outcome => fourthPowers.Sum(sums => sums[outcome])) / size)
        );
    }

    /// <summary>max_k |c| by <see cref="PauliString.Index"/>.</summary>
    public double[] Largest { get; }

    public PairSurvey Pairs { get; }

    private static (int Count, double FourthPowers) Summarise(ReadOnlySpan<double> row, Span<double> largest)
    {
        (int count, double sum) = (0, 0);
        for (int z = 0; z < row.Length; z++)
        {
            double size = Math.Abs(row[z]);
            count += size > 0 ? 1 : 0;
            sum += size * size * size * size;
            if (size > largest[z])
                largest[z] = size;
        }

        return (count, sum);
    }
}
