using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Designs;

/// <summary>
/// The unbiased design of least variance for a device with known answers P_x(o). Weighted scores W = p·h are unbiased
/// when Σ_x W_x(o) ρ_x = P_o / d + Λ with one Λ for every outcome. For given chances p, minimising Σ P W² / p under
/// that is weighted least squares; for given W, the best p_x follows its standard deviation. The two steps alternate.
/// Strings outside the support act as control variates.
/// </summary>
internal sealed class TableFit
{
    /// <summary>
    /// A preparation keeps this much of the mean chance on its axes, which holds the scores' range down and every sign
    /// in use.
    /// </summary>
    private const double LeastShare = 0.1;

    private readonly double[][] _answers;
    private readonly int _signs;

    /// <summary>
    /// By row, the Pauli strings that have an eigenvalue there, as places among those that any row informs. Place 0 is
    /// the identity.
    /// </summary>
    private readonly int[][] _places;
    private readonly Vector<double>[] _targets;

    private TableFit(DenseBlock block, IReadOnlyList<AxisString> axes, double[][] answers)
    {
        (_answers, _signs) = (answers, 1 << block.Qubits);
        int[] strings =
        [
            .. axes.SelectMany(axis => Enumerable.Range(0, _signs).Select(axis.Substring)).Distinct().Order(),
        ];
        _places =
        [
            .. axes.SelectMany(axis =>
                Enumerable.Repeat(
                    Enumerable
                        .Range(0, _signs)
                        .Select(mask => Array.BinarySearch(strings, axis.Substring(mask)))
                        .ToArray(),
                    _signs
                )
            ),
        ];
        _targets =
        [
            .. Enumerable
                .Range(0, block.Projectors.Count)
                .Select(outcome =>
                    Vector<double>.Build.Dense(strings.Length, place =>
                        block.Coefficients(outcome)[strings[place]] / _signs
                    )
                ),
        ];
    }

    /// <summary>
    /// Fits a design on these axes, starting from these chances. Null if rounding would leave it biased.
    /// </summary>
    public static TableDesign? Fit(
        DenseBlock block,
        IReadOnlyList<AxisString> axes,
        double[] chances,
        double[][] answers,
        int steps,
        Work work
    )
    {
        var fit = new TableFit(block, axes, answers);
        double[][]? scores = fit.Scores(chances);
        for (int step = 0; step < steps && scores is not null; step++)
        {
            work.Check();
            chances = fit.Chances(chances, scores);
            scores = fit.Scores(chances);
        }

        return scores is null ? null : new TableDesign(block, axes, chances, scores);
    }

    private static int Eigenvalue(int row, int mask) => Bits.IsOdd(row & mask) ? -1 : 1;

    private double[][]? Scores(double[] chances)
    {
        Matrix<double>[] inverses =
        [
            .. Enumerable.Range(0, _targets.Length).Select(outcome => Normal(chances, outcome).Inverse()),
        ];
        Vector<double> shift = -inverses
            .Aggregate((a, b) => a + b)
            .Solve(inverses.Zip(_targets, (inverse, target) => inverse * target).Aggregate((a, b) => a + b));

        double[][] scores = [.. chances.Select(_ => new double[_targets.Length])];
        for (int outcome = 0; outcome < _targets.Length; outcome++)
        {
            Vector<double> residual = _targets[outcome] + shift,
                multipliers = inverses[outcome] * residual;
            for (int row = 0; row < chances.Length; row++)
            {
                double score =
                    Enumerable.Range(0, _signs).Sum(mask => Eigenvalue(row, mask) * multipliers[_places[row][mask]])
                    / _answers[row][outcome];
                for (int mask = 0; mask < _signs; mask++)
                    residual[_places[row][mask]] -= chances[row] * score * Eigenvalue(row, mask);
                scores[row][outcome] = score - shift[0];
            }

            if (!(residual.L1Norm() < 1e-10))
                return null;
        }

        return scores;
    }

    private Matrix<double> Normal(double[] chances, int outcome)
    {
        int size = _targets[0].Count;
        double[] entries = new double[size * size];
        for (int row = 0; row < chances.Length; row++)
        {
            double weight = chances[row] / _answers[row][outcome];
            for (int left = 0; left < _signs; left++)
            {
                for (int right = 0; right < _signs; right++)
                    entries[_places[row][left] * size + _places[row][right]] += weight * Eigenvalue(row, left ^ right);
            }
        }

        return Matrix<double>.Build.Dense(size, size, entries);
    }

    private double[] Chances(double[] chances, double[][] scores)
    {
        double[] next =
        [
            .. chances.Select(
                (chance, row) => chance * Math.Sqrt(new ScoreTally(scores[row].Zip(_answers[row])).Variance)
            ),
        ];
        double floor = 1e-9 * next.Sum() + double.Epsilon;
        next =
        [
            .. next.Chunk(_signs)
                .SelectMany(axis =>
                    axis.Select(chance => Math.Max(chance, Math.Max(floor, LeastShare * axis.Average())))
                ),
        ];
        double total = next.Sum();
        return Array.ConvertAll(next, chance => chance / total);
    }
}
