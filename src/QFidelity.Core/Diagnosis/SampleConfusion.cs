namespace QFidelity.Diagnosis;

/// <summary>
/// The confusion matrix of one small block, from a sample of product preparations with uniform signs. Entry (j, k) is
/// the mean of [outcome = k] Σ_{l ⊂ b} λ_l c_jl / (rank_j π_l). Here b is a shot's axis string, λ_l the eigenvalue of
/// the string l, c_jl = tr(P_j σ_l), and π_l the share of the sample that tests l.
/// </summary>
internal sealed class SampleConfusion
{
    /// <summary>
    /// Strings that were never tested may shift an entry by this much, which is then added to its error.
    /// </summary>
    private const double LargestShift = 0.01;

    private readonly DenseBlock _block;
    private readonly AxisGroup[] _groups;
    private readonly SampleMean _mean;
    private readonly Work _work;

    /// <summary>π_l, by <see cref="PauliString.Index"/>.</summary>
    private readonly double[] _testedShares;

    /// <summary>By mask of qubits, the factor that undoes faulty preparations.</summary>
    private readonly double[] _gains;

    /// <param name="part">The block, which is dense, and its place in the target.</param>
    /// <param name="units">The whole target's preparations, weighed.</param>
    /// <param name="error">The whole target's preparation error.</param>
    /// <param name="work">Cancellation.</param>
    public SampleConfusion(Part part, SampleUnit[] units, PreparationError error, Work work)
    {
        _block = (DenseBlock)part.Block;
        _mean = new SampleMean(units);
        _work = work;
        _gains = error.Select(part.Qubits).Gains();

        var byAxes = units.GroupBy(unit => part.PreparationOf(unit.Preparation).AxisString);
        _groups =
        [
            .. byAxes.Select(group => new AxisGroup(group.Key, [.. group.Select(unit => BlockUnit.Of(unit, part))])),
        ];

        double totalWeight = units.Sum(unit => unit.Weight);
        var shares = _groups.Select(group => new AxisChance(group.Axes, group.Weight / totalWeight));
        _testedShares = AxisChances.Informed(shares, _block.Qubits);
    }

    public int Outcomes => _block.Projectors.Count;

    private int Dimension => 1 << _block.Qubits;

    /// <summary>The chance of each outcome where one is expected, or null if the sample cannot give them.</summary>
    public Figure[]? Row(int expected)
    {
        if (Rank(expected) == 0 || !_mean.IsEnough)
            return null;

        double shift = UntestedShift(expected);
        if (shift > LargestShift)
            return null;

        double[] coefficients = _block.Coefficients(expected);
        var sums = new SampleMean.Sums[Outcomes];
        double oneShot = 0;
        foreach (AxisGroup group in _groups)
        {
            _work.Check();
            double[] scores = ScoresBySigns(group.Axes, coefficients, Rank(expected));
            foreach (BlockUnit unit in group.Units)
            {
                double score = scores[unit.Signs];
                oneShot = Math.Max(oneShot, Math.Abs(score) * unit.Whole.Weight / unit.Whole.Shots);
                foreach (var (outcome, shots) in unit.Counts)
                    sums[outcome].Add(unit.Whole, shots * score, shots * score * score);
            }
        }

        var figures = sums.Select(sum => _mean.Finish(sum, oneShot));
        return [.. figures.Select(figure => figure with { Error = figure.Error + shift })];
    }

    /// <summary>About the most that the strings which no preparation tests could add to an entry of a row.</summary>
    public double UntestedShift(int expected)
    {
        double untested = _block.Coefficients(expected).Where((_, index) => _testedShares[index] == 0).Sum(Math.Abs);
        int largestRank = _block.Projectors.Max(basis => basis.Length);
        return untested * largestRank / (Dimension * Rank(expected));
    }

    private double Rank(int outcome) => _block.Projectors[outcome].Length;

    /// <summary>Since λ_l is (−1)^(mask · signs), the sum over the strings is a Walsh-Hadamard transform.</summary>
    private double[] ScoresBySigns(AxisString axes, double[] coefficients, double rank)
    {
        double[] scores = new double[Dimension];
        for (int mask = 0; mask < Dimension; mask++)
        {
            int index = axes.Substring(mask);
            scores[mask] = coefficients[index] * _gains[mask] / (rank * _testedShares[index]);
        }

        WalshHadamard.Transform(scores);
        return scores;
    }

    /// <summary>The units that have the same axes on the block.</summary>
    private sealed record AxisGroup(AxisString Axes, BlockUnit[] Units)
    {
        public double Weight => Units.Sum(unit => unit.Whole.Weight);
    }

    /// <summary>A unit as the block sees it.</summary>
    /// <param name="Whole">The unit.</param>
    /// <param name="Signs">The signs of the block's qubits.</param>
    /// <param name="Counts">Its shots by the number of the block's own outcome.</param>
    private sealed record BlockUnit(SampleUnit Whole, int Signs, Dictionary<int, long> Counts)
    {
        public static BlockUnit Of(SampleUnit unit, Part part)
        {
            var counts = Totals.Of(
                unit.Outcomes,
                count => part.NumberOf(count.Outcome),
                count => count.Shots,
                Work.Silent
            );
            return new BlockUnit(unit, part.PreparationOf(unit.Preparation).Signs.Number, counts);
        }
    }
}
