namespace QFidelity.Designs.Tables;

/// <summary>
/// The product preparations of a table on a few qubits, in alphabetical order, with their shares of the shots.
/// </summary>
internal sealed class TableRows
{
    private readonly Mixer _even;
    private readonly Mixer _byShots;

    public TableRows(int qubits, CountSet counts)
        : this(qubits, counts.Keys.ToDictionary(key => key, key => (double)counts.ShotsOf(key))) { }

    /// <param name="qubits">The qubits of a preparation.</param>
    /// <param name="efforts">The shots of each row, or anything in proportion to them.</param>
    public TableRows(int qubits, IReadOnlyDictionary<SettingKey, double> efforts)
    {
        Grid = new StateGrid(qubits);
        Preparations = [.. efforts.Keys.Select(key => key.Preparation).Order()];
        Cells = Array.ConvertAll(Preparations, StateGrid.Cell);
        double total = Preparations.Sum(preparation => efforts[preparation]);
        Shares = Array.ConvertAll(Preparations, preparation => efforts[preparation] / total);
        (_even, _byShots) = (new Mixer(Grid, Cells), new Mixer(Grid, Cells, Shares));
    }

    public StateGrid Grid { get; }

    public Preparation[] Preparations { get; }

    public int[] Cells { get; }

    public double[] Shares { get; }

    /// <summary>
    /// Amounts of the rows that add up to an operator and spare the rows with few shots, or null if there are none.
    /// Whether there are any is settled with equal weights, where rounding is least.
    /// </summary>
    /// <param name="wanted">The operator.</param>
    /// <param name="work">Cancellation.</param>
    /// <param name="variances">By row, the variance of what a shot will contribute. Equal if absent.</param>
    public double[]? Mix(double[] wanted, Work work, IEnumerable<double>? variances = null)
    {
        if (_even.Mix(wanted, work) is not { } plain)
            return null;

        double[]? weights = variances is null
            ? null
            : [.. Shares.Zip(variances, (share, variance) => share / variance)];
        Mixer weighted = weights is null ? _byShots : new Mixer(Grid, Cells, weights);
        return weighted.Mix(wanted, work) ?? plain;
    }

    /// <summary>
    /// tr(σ_l P) times a factor, and enlarged by as much as faulty preparations shrink σ_l. Mixing it makes the faulty
    /// states add up to P.
    /// </summary>
    public double[] Corrected(DenseBlock block, int outcome, double factor, PreparationError error) =>
        Grid.FromIndexed(block.Coefficients(outcome), Array.ConvertAll(error.Gains(), gain => factor * gain));

    /// <summary>
    /// By outcome and row, the chances on a device that is perfect except that it answers at random with chance
    /// <paramref name="noise"/>.
    /// </summary>
    public double[][] Answers(DenseBlock block, PreparationError error, double noise)
    {
        double[] shrinking = Array.ConvertAll(error.Gains(), gain => Math.ScaleB(1 / gain, -Grid.Qubits));
        return [.. Enumerable.Range(0, block.Projectors.Count).Select(Chances)];

        double[] Chances(int outcome)
        {
            double[] perfect = Grid.Means(Grid.FromIndexed(block.Coefficients(outcome), shrinking), Cells);
            return Array.ConvertAll(perfect, chance =>
                (1 - noise) * Math.Max(0, chance) + noise / block.Projectors.Count
            );
        }
    }
}
