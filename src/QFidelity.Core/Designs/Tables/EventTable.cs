namespace QFidelity.Designs.Tables;

/// <summary>
/// Scores any table of product preparations from a device that loses shots. Amounts with Σ_x A_x(o) ρ_x = P_o / d turn
/// the rates of the announced outcomes into the numerator of F, and amounts with Σ_x B_x ρ_x = I / d turn them into its
/// denominator. They are chosen from the target and the efforts, never from the outcomes, and no row is normalised.
/// </summary>
internal sealed class EventTable
{
    /// <summary>
    /// Up to this many cells of the grid times outcomes, the amounts spare the rows where an outcome is common.
    /// </summary>
    private const int WeightedSize = 1 << 12;

    private readonly PreparationError _error;
    private readonly Work _work;
    private readonly DenseBlock _block;
    private readonly TableRows _rows;
    private readonly int[] _announced;

    /// <param name="target">The target.</param>
    /// <param name="efforts">The trials or the exposure of each row.</param>
    /// <param name="error">The preparation error to correct for.</param>
    /// <param name="work">Cancellation.</param>
    public EventTable(Pvm target, IReadOnlyDictionary<SettingKey, double> efforts, PreparationError error, Work work)
    {
        const string Advice =
            "A plan from New-FidelityPlan works at any size: run it, and score its counts with Measure-Fidelity -Plan.";
        Limits.Check(target.Qubits, Limits.UnplannedQubits, "The qubits of counts taken without a plan", Advice);
        Limits.Check(
            target.OutcomeBits,
            Limits.UnplannedOutcomeBits,
            "The outcome bits of counts taken without a plan",
            Advice
        );

        _error = error;
        _work = work;
        _block = target.Form.ToDense();
        _rows = new TableRows(target.Qubits, efforts);
        _announced =
        [
            .. Enumerable
                .Range(0, _block.Projectors.Count)
                .Where(number => target.IsAnnounced(Outcome.FromNumber(number, target.OutcomeBits))),
        ];
    }

    /// <summary>The fidelity of the nominal device.</summary>
    private double Centre => 1 - Design.NominalNoise * (1 - 1.0 / _block.Projectors.Count);

    /// <summary>Null if the table cannot determine the fidelity.</summary>
    public EventScores? Scores()
    {
        if (_rows.Mix(Identity(), _work) is not { } denominators)
            return null;

        // What counts is the variance of A − F B, so that is what is solved for, at the nominal F.
        double[][] rates = _rows.Answers(_block, _error, Design.NominalNoise);
        bool isWeighted = _rows.Grid.Cells * _announced.Length <= WeightedSize;
        var scores = new Dictionary<int, RatioScore[]>();
        double squares = 0;
        double events = 0;
        foreach (int outcome in _announced)
        {
            if (_rows.Mix(Excess(outcome), _work, isWeighted ? rates[outcome] : null) is not { } excesses)
                return null;

            scores[outcome] = new RatioScore[excesses.Length];
            for (int row = 0; row < excesses.Length; row++)
            {
                double share = _rows.Shares[row];
                scores[outcome][row] = new RatioScore(
                    (excesses[row] + Centre * denominators[row]) / share,
                    denominators[row] / share
                );
                squares += share * rates[outcome][row] * Math.Pow(excesses[row] / share, 2);
                events += share * rates[outcome][row];
            }
        }

        var rowOf = _rows
            .Preparations.Select((preparation, row) => KeyValuePair.Create(preparation, row))
            .ToDictionary();
        return new EventScores(
            (key, outcome) => scores[outcome.Number][rowOf[key.Preparation]],
            scores.Values.SelectMany(column => column),
            Math.Sqrt(squares / events)
        );
    }

    /// <summary>Preparations that would complete the table.</summary>
    public Preparation[] Missing() =>
        Completion.For(_rows.Grid, _rows.Cells, [Identity(), .. _announced.Select(Excess)], _work);

    /// <summary>I / d.</summary>
    private double[] Identity()
    {
        double[] wanted = new double[_rows.Grid.Strings];
        wanted[0] = 1;
        return wanted;
    }

    /// <summary>(P_o − F I) / d, at the nominal F.</summary>
    private double[] Excess(int outcome)
    {
        double[] wanted = _rows.Corrected(_block, outcome, Math.ScaleB(1, -_block.Qubits), _error);
        wanted[0] -= Centre;
        return wanted;
    }
}
