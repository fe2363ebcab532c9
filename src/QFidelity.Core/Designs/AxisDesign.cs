namespace QFidelity.Designs;

/// <summary>
/// For a dense target: an axis string b by its chance, and uniform signs. The score is Σ_{l ⊂ b} λ_l c_ol / (d π_l),
/// where π_l is the chance that a shot informs l.
/// </summary>
internal sealed class AxisDesign : Design
{
    /// <summary>
    /// Up to here every score is computed, so their range is exact. Beyond, it is bounded term by term.
    /// </summary>
    private const int ListedCells = 1 << 22;

    private const int ModelSamples = 2000;

    private readonly DenseBlock _block;
    private readonly double[] _weights;
    private readonly double[] _factors;
    private readonly Dictionary<AxisString, double[][]>? _listed;

    public AxisDesign(
        DenseBlock block,
        IReadOnlyList<(AxisString Axes, double Chance)> chances,
        PreparationError error,
        Work work
    )
    {
        (_block, Chances, _weights) = (block, chances, [.. chances.Select(entry => entry.Chance)]);
        int qubits = block.Qubits,
            size = 1 << qubits;
        double[] gains = error.Gains(),
            sums = block.SquareSums(work);
        _factors = AxisChances.Informed(chances, qubits);
        for (int index = 0; index < _factors.Length; index++)
            _factors[index] =
                sums[index] > 0 ? gains[(index >> qubits | index) & (size - 1)] / (size * _factors[index]) : 0;

        if (PreparationCount * block.Projectors.Count <= ListedCells)
        {
            var tables = new double[chances.Count][][];
            work.InParallel(tables.Length, null, at =>
                tables[at] = [
                    .. Enumerable.Range(0, block.Projectors.Count).Select(outcome => Scores(chances[at].Axes, outcome)),
                ]
            );
            _listed = chances.Select(entry => entry.Axes).Zip(tables).ToDictionary();
            (Lowest, Highest) = (
                tables.Min(table => table.Min(scores => scores.Min())),
                tables.Max(table => table.Max(scores => scores.Max()))
            );
            return;
        }

        double[] bounds = [.. block.Survey(work).Largest.Zip(_factors, (largest, factor) => largest * factor)];
        AxisChances.SumSubstrings(bounds, qubits);
        Highest = chances.Max(entry => bounds[entry.Axes.Index]);
        Lowest = -Highest;
    }

    public IReadOnlyList<(AxisString Axes, double Chance)> Chances { get; }

    public override double Lowest { get; }

    public override double Highest { get; }

    public override double PreparationCount => Math.ScaleB(Chances.Count, _block.Qubits);

    public static AxisDesign Optimal(DenseBlock block, Work work) =>
        new(
            block,
            AxisChances.Optimal(block.SquareSums(work), block.Qubits, work),
            PreparationError.None(block.Qubits),
            work
        );

    /// <summary>An outcome's scores on these axes, by signs. Do not change them.</summary>
    public double[] Scores(AxisString axes, int outcome)
    {
        if (_listed is not null)
            return _listed[axes][outcome];

        double[] scores = axes.Chances(_block.Projectors[outcome]);
        WalshHadamard.Transform(scores);
        for (int mask = 0; mask < scores.Length; mask++)
            scores[mask] *= _factors[axes.Substring(mask)];
        WalshHadamard.Transform(scores);
        return scores;
    }

    public override IEnumerable<(string Preparation, long Count)> Draw(long draws, SeededRandom random, Work work) =>
        Sampling
            .Multinomial(draws, _weights, random)
            .SelectMany(hit => Eigenstate.Draw(Chances[hit.Index].Axes.Letters(), hit.Count, random));

    public override Scorer ScorerFor(string preparation, SeededRandom random, Work work)
    {
        var (axes, signs) = AxisString.Parse(preparation);
        return (outcome, shots) => [(Scores(axes, Bits.Number(outcome))[signs], shots)];
    }

    /// <summary>
    /// Over every axis string and outcome where those are few, and over a fixed sample of them otherwise.
    /// </summary>
    public override ScoreTally Model(double noise, Work work)
    {
        int outcomes = _block.Projectors.Count;
        var random = new SeededRandom(0, RandomStream.Model);
        var cases =
            Chances.Count * outcomes <= ModelSamples
                ? Chances.SelectMany(entry =>
                    Enumerable
                        .Range(0, outcomes)
                        .Select(outcome => (entry.Axes, Outcome: outcome, Weight: entry.Chance))
                )
                : Sampling
                    .Multinomial(ModelSamples, _weights, random)
                    .SelectMany(hit =>
                        Enumerable
                            .Range(0, (int)hit.Count)
                            .Select(_ => (Chances[hit.Index].Axes, Outcome: random.Next(outcomes), Weight: 1.0))
                    );

        var tally = new ScoreTally();
        foreach (var (axes, outcome, weight) in cases)
        {
            work.Check();
            foreach (var (score, ideal) in Scores(axes, outcome).Zip(axes.Chances(_block.Projectors[outcome])))
                tally.Add(Math.Round(score, 3), weight * ((1 - noise) * ideal + noise / outcomes));
        }

        return tally;
    }

    public override Design Corrected(PreparationError error, Work work) =>
        error.IsNone ? this : new AxisDesign(_block, Chances, error, work);
}
