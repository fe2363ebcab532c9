namespace QFidelity.Designs;

/// <summary>
/// For a dense target. A draw is an axis string b, by its chance, with uniform signs. The outcome o scores
/// <code>h = Σ_{l ⊂ b} λ_l c_ol / (d π_l),</code>
/// over the Pauli strings l that have b's letters or I. λ_l is l's eigenvalue in the state prepared, c_ol = tr(P_o
/// σ_l), and π_l is the chance that a draw informs l.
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

    /// <summary>For each string l, 1 / (d π_l) times the gain that undoes faulty preparations.</summary>
    private readonly double[] _factors;

    /// <summary>The scores by axes, outcome and signs.</summary>
    private readonly Dictionary<AxisString, double[][]>? _listed;

    public AxisDesign(DenseBlock block, IReadOnlyList<AxisChance> chances, PreparationError error, Work work)
    {
        _block = block;
        Chances = chances;
        _weights = [.. chances.Select(entry => entry.Chance)];
        _factors = Factors(error, work);

        if (PreparationCount * block.Projectors.Count <= ListedCells)
        {
            _listed = ListScores(work);
            var everyScore = _listed.Values.SelectMany(byOutcome => byOutcome);
            Lowest = everyScore.Min(bySigns => bySigns.Min());
            Highest = everyScore.Max(bySigns => bySigns.Max());
        }
        else
        {
            Highest = LargestScore(work);
            Lowest = -Highest;
        }
    }

    public IReadOnlyList<AxisChance> Chances { get; }

    public override double Lowest { get; }

    public override double Highest { get; }

    public override double PreparationCount => Math.ScaleB(Chances.Count, _block.Qubits);

    public static AxisDesign Optimal(DenseBlock block, Work work)
    {
        AxisChance[] chances = AxisChances.Optimal(block.SquareSums(work), block.Qubits, work);
        return new AxisDesign(block, chances, PreparationError.None(block.Qubits), work);
    }

    /// <summary>An outcome's scores on these axes, by signs. Do not change them.</summary>
    public double[] Scores(AxisString axes, int outcome)
    {
        if (_listed is not null)
            return _listed[axes][outcome];

        // The first transform turns ⟨x|P_o|x⟩ into c_ol, and the second sums the terms with their eigenvalues λ_l.
        double[] scores = axes.Chances(_block.Projectors[outcome]);
        WalshHadamard.Transform(scores);
        for (int mask = 0; mask < scores.Length; mask++)
            scores[mask] *= _factors[axes.Substring(mask)];
        WalshHadamard.Transform(scores);
        return scores;
    }

    public override IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work) =>
        Sampling
            .Multinomial(draws, _weights, random)
            .SelectMany(hit =>
            {
                var axes = PauliString.FromIndex(Chances[hit.Index].Axes.Index, _block.Qubits);
                return Experiments.Draw.Eigenstates(axes, hit.Count, random);
            });

    public override Scorer ScorerFor(SettingKey key, SeededRandom random, Work work)
    {
        AxisString axes = key.Preparation.AxisString;
        int signs = key.Preparation.Signs.Number;
        return ByOutcome(outcome => Scores(axes, outcome.Number)[signs]);
    }

    public override ScoreTally Model(double noise, Work work) => Model(noise, _ => true, work);

    /// <summary>The same among the shots that give some of the outcomes, by number.</summary>
    public ScoreTally Model(double noise, Func<int, bool> isCounted, Work work)
    {
        int outcomes = _block.Projectors.Count;
        var tally = new ScoreTally();
        foreach (var (axes, outcome, weight) in ModelCases([.. Enumerable.Range(0, outcomes).Where(isCounted)]))
        {
            work.Check();
            foreach (var (score, ideal) in Scores(axes, outcome).Zip(axes.Chances(_block.Projectors[outcome])))
                tally.Add(Math.Round(score, 3), weight * ((1 - noise) * ideal + noise / outcomes));
        }

        return tally;
    }

    public override Design Corrected(PreparationError error, Work work) =>
        error.IsNone ? this : new AxisDesign(_block, Chances, error, work);

    private double[] Factors(PreparationError error, Work work)
    {
        int qubits = _block.Qubits;
        int dimension = 1 << qubits;
        double[] gains = error.Gains();
        double[] squareSums = _block.SquareSums(work);

        double[] factors = AxisChances.Informed(Chances, qubits);
        for (int index = 0; index < factors.Length; index++)
        {
            int support = (index >> qubits | index) & (dimension - 1);
            factors[index] = squareSums[index] > 0 ? gains[support] / (dimension * factors[index]) : 0;
        }

        return factors;
    }

    private Dictionary<AxisString, double[][]> ListScores(Work work)
    {
        var outcomes = Enumerable.Range(0, _block.Projectors.Count);
        var tables = new double[Chances.Count][][];
        work.InParallel(tables.Length, null, at =>
            tables[at] = [.. outcomes.Select(outcome => Scores(Chances[at].Axes, outcome))]
        );
        return Chances.Select(entry => entry.Axes).Zip(tables).ToDictionary();
    }

    /// <summary>|h| ≤ Σ_{l ⊂ b} max_o |c_ol| / (d π_l).</summary>
    private double LargestScore(Work work)
    {
        double[] bounds = [.. _block.Survey(work).Largest.Zip(_factors, (largest, factor) => largest * factor)];
        AxisChances.SumSubstrings(bounds, _block.Qubits);
        return Chances.Max(entry => bounds[entry.Axes.Index]);
    }

    /// <summary>Every axis string and outcome where those are few, and a fixed sample of them otherwise.</summary>
    private IEnumerable<ModelCase> ModelCases(int[] outcomes)
    {
        if (Chances.Count * outcomes.Length <= ModelSamples)
        {
            return from entry in Chances
                from outcome in outcomes
                select new ModelCase(entry.Axes, outcome, entry.Chance);
        }

        var random = new SeededRandom(0, RandomStream.Model);
        return from hit in Sampling.Multinomial(ModelSamples, _weights, random)
            from repeat in Enumerable.Range(0, (int)hit.Count)
            select new ModelCase(Chances[hit.Index].Axes, outcomes[random.Next(outcomes.Length)], Weight: 1);
    }

    private readonly record struct ModelCase(AxisString Axes, int Outcome, double Weight);
}
