namespace QFidelity.Designs;

/// <summary>
/// For a target of a few qubits: every preparation with a chance of its own, and every score written out.
/// Row r is the preparation with axes r / 2^n and signs r mod 2^n.
/// </summary>
internal sealed class TableDesign : Design
{
    private readonly Dictionary<SettingKey, int> _rows;
    private readonly PreparationError _error;

    /// <param name="block">The target.</param>
    /// <param name="axes">The axis strings in use, each with all its signs.</param>
    /// <param name="chances">By row, positive and summing to 1.</param>
    /// <param name="scores">By row and outcome number.</param>
    /// <param name="error">The preparation error that the scores correct for.</param>
    public TableDesign(
        DenseBlock block,
        IReadOnlyList<AxisString> axes,
        double[] chances,
        double[][] scores,
        PreparationError? error = null
    )
    {
        Block = block;
        Axes = axes;
        Chances = chances;
        Scores = scores;
        _error = error ?? PreparationError.None(block.Qubits);

        Keys =
        [
            .. from axis in axes
            from signs in Enumerable.Range(0, Signs)
            select new SettingKey(Preparation.Product(axis, signs)),
        ];
        _rows = Keys.Select((key, row) => KeyValuePair.Create(key, row)).ToDictionary();
        Lowest = scores.Min(row => row.Min());
        Highest = scores.Max(row => row.Max());
    }

    public DenseBlock Block { get; }

    public IReadOnlyList<AxisString> Axes { get; }

    /// <summary>The setting of each row.</summary>
    public IReadOnlyList<SettingKey> Keys { get; }

    /// <summary>Do not change them.</summary>
    public double[] Chances { get; }

    /// <summary>Do not change them.</summary>
    public double[][] Scores { get; }

    public override double Lowest { get; }

    public override double Highest { get; }

    public override double PreparationCount => Keys.Count;

    public bool IsCorrected => !_error.IsNone;

    private int Signs => 1 << Block.Qubits;

    /// <summary>
    /// An axis design with a control variate: each preparation's scores are shifted so that the nominal device gives
    /// them all one mean. The shifts average to zero, so the mean stays the fidelity and the variance between
    /// preparations goes.
    /// </summary>
    public static TableDesign From(DenseBlock block, AxisDesign design)
    {
        int signs = 1 << block.Qubits;
        AxisString[] axes = [.. design.Chances.Select(entry => entry.Axes)];
        double[] chances = [.. design.Chances.SelectMany(entry => Enumerable.Repeat(entry.Chance / signs, signs))];
        double[][] scores = ByRow(block, axes, design.Scores);

        double[] rowMeans = [.. scores.Zip(Answers(block, axes, NominalNoise), Dot)];
        double mean = Dot(chances, rowMeans);
        double[][] shifted =
        [
            .. scores.Zip(rowMeans, (row, rowMean) => Array.ConvertAll(row, score => score - rowMean + mean)),
        ];
        return new TableDesign(block, axes, chances, shifted);
    }

    /// <summary>
    /// By row, the chances of the outcomes on a device that answers at random with chance <paramref name="noise"/>.
    /// </summary>
    public static double[][] Answers(DenseBlock block, IReadOnlyList<AxisString> axes, double noise)
    {
        return ByRow(block, axes, (axis, outcome) => Array.ConvertAll(axis.Chances(block.Projectors[outcome]), Noisy));

        double Noisy(double ideal) => (1 - noise) * ideal + noise / block.Projectors.Count;
    }

    /// <summary>The same for this design, with its preparation error.</summary>
    public double[][] Answers(double noise)
    {
        double[] shrinking = Array.ConvertAll(_error.Gains(), gain => 1 / gain);
        return Filtered(Answers(Block, Axes, noise), shrinking);
    }

    /// <summary>The scores' chances on a device with these answers by row.</summary>
    public ScoreTally Under(double[][] answers)
    {
        var tally = new ScoreTally();
        for (int row = 0; row < Scores.Length; row++)
        {
            for (int outcome = 0; outcome < Scores[row].Length; outcome++)
                tally.Add(Scores[row][outcome], Chances[row] * answers[row][outcome]);
        }

        return tally;
    }

    /// <summary>The design that has the same mean when the rows take these shares of the shots.</summary>
    public TableDesign Reweighted(double[] shares) => FromDeviations(deviations => deviations, shares, _error);

    public override IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work) =>
        Sampling.Multinomial(draws, Chances, random).Select(hit => new Draw(Keys[hit.Index], hit.Count));

    public override Scorer ScorerFor(SettingKey key, SeededRandom random, Work work)
    {
        double[] row = Scores[_rows[key]];
        return ByOutcome(outcome => row[outcome.Number]);
    }

    public override ScoreTally Model(double noise, Work work) => Under(Answers(noise));

    public override TableDesign Corrected(PreparationError error, Work work) =>
        error.IsNone ? this : FromDeviations(deviations => Filtered(deviations, error.Gains()), Chances, error);

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    /// <summary>
    /// A table by row and outcome, from a function that gives one outcome's values on one axis string, by signs.
    /// </summary>
    private static double[][] ByRow(
        DenseBlock block,
        IReadOnlyList<AxisString> axes,
        Func<AxisString, int, double[]> bySigns
    )
    {
        List<double[]> rows = [];
        foreach (AxisString axis in axes)
        {
            double[][] columns =
            [
                .. Enumerable.Range(0, block.Projectors.Count).Select(outcome => bySigns(axis, outcome)),
            ];
            for (int signs = 0; signs < 1 << block.Qubits; signs++)
                rows.Add(Array.ConvertAll(columns, column => column[signs]));
        }

        return [.. rows];
    }

    /// <summary>
    /// Works on chance · (score − nominal mean). The constant needs no shots, and rescaling it would only add variance.
    /// </summary>
    private TableDesign FromDeviations(Func<double[][], double[][]> change, double[] chances, PreparationError error)
    {
        double centre = Under(Answers(NominalNoise)).Mean;
        double[][] deviations =
        [
            .. Scores.Select((row, at) => Array.ConvertAll(row, score => Chances[at] * (score - centre))),
        ];
        double[][] scores =
        [
            .. change(deviations)
                .Select((row, at) => Array.ConvertAll(row, deviation => centre + deviation / chances[at])),
        ];
        return new TableDesign(Block, Axes, chances, scores, error);
    }

    /// <summary>
    /// Multiplies the part of each column that varies like the eigenvalue of a substring by that substring's factor.
    /// </summary>
    private double[][] Filtered(double[][] table, double[] factors)
    {
        double[][] result = [.. table.Select(row => new double[row.Length])];
        double[] column = new double[Signs];
        for (int first = 0; first < table.Length; first += Signs)
        {
            for (int outcome = 0; outcome < table[0].Length; outcome++)
            {
                for (int signs = 0; signs < Signs; signs++)
                    column[signs] = table[first + signs][outcome];

                WalshHadamard.Transform(column);
                for (int mask = 0; mask < Signs; mask++)
                    column[mask] *= factors[mask] / Signs;
                WalshHadamard.Transform(column);

                for (int signs = 0; signs < Signs; signs++)
                    result[first + signs][outcome] = column[signs];
            }
        }

        return result;
    }
}
