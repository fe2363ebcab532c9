namespace QFidelity.Designs.Tables;

/// <summary>
/// Scores any table of product preparations. With K outcomes, amounts with Σ_x W_x(o) ρ_x = (P_o − I/K) / d estimate F
/// − 1/K, and there is no unbiased estimate without them. They are chosen from the target and the shots per
/// preparation, never from the outcomes.
/// </summary>
internal sealed class ProductTable
{
    /// <summary>
    /// Up to this many cells of the grid times outcomes, the amounts are refined for the nominal device.
    /// </summary>
    private const int RefinedSize = 1 << 12;

    private const int RefiningSteps = 12;

    private readonly CountSet _counts;
    private readonly PreparationError _error;
    private readonly Work _work;
    private readonly DenseBlock _block;
    private readonly TableRows _rows;

    public ProductTable(Pvm target, CountSet counts, PreparationError error, Work work)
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
        (_counts, _error, _work, _block, _rows) = (
            counts,
            error,
            work,
            target.Form.ToDense(),
            new TableRows(target.Qubits, counts)
        );
    }

    private int Outcomes => _block.Projectors.Count;

    /// <summary>Null if the table cannot determine the fidelity.</summary>
    public TableScores? Scores()
    {
        double[][] wanted = Wanted(_error);
        if (Each(outcome => _rows.Mix(wanted[outcome], _work)) is not { } amounts)
            return null;

        double[][] answers = _rows.Answers(_block, _error, Design.NominalNoise);
        for (int step = 0; step < RefiningSteps && _rows.Grid.Cells * Outcomes <= RefinedSize; step++)
            amounts = Refined(amounts, wanted, answers) ?? amounts;

        // A row's nominal mean needs no shots: taking it out of the row and adding it to all leaves only the variance
        // within rows.
        double[] means = Means(amounts, answers);
        double centre = 1.0 / Outcomes + means.Sum();
        double[][] scores =
        [
            .. amounts.Select(column =>
                column.Select((amount, row) => centre + (amount - means[row]) / _rows.Shares[row]).ToArray()
            ),
        ];
        var model = new ScoreTally(
            scores.SelectMany(
                (column, outcome) =>
                    column.Select(
                        (score, row) =>
                            (Math.Round(score, Math.Abs(score) < 10 ? 3 : 0), _rows.Shares[row] * answers[outcome][row])
                    )
            )
        );
        var rows = _rows.Preparations.Select((preparation, row) => (preparation, row)).ToDictionary();
        return new(
            _counts,
            (key, outcome) => scores[outcome.Number][rows[key.Preparation]],
            new Forecast(model, scores.Min(column => column.Min()), scores.Max(column => column.Max()))
        );
    }

    /// <summary>Preparations that would complete the table, and whether only the correction needs them.</summary>
    public (Preparation[] Preparations, bool ForCorrection) Missing()
    {
        bool forCorrection =
            !_error.IsNone
            && Wanted(PreparationError.None(_block.Qubits)).All(wanted => _rows.Mix(wanted, _work) is not null);
        return (Completion.For(_rows.Grid, _rows.Cells, Wanted(_error), _work), forCorrection);
    }

    /// <summary>By outcome, (P_o − I/K) / d.</summary>
    private double[][] Wanted(PreparationError error) =>
        Each(outcome =>
        {
            double[] wanted = _rows.Corrected(_block, outcome, Math.ScaleB(1, -_block.Qubits), error);
            wanted[0] = Math.ScaleB(_block.Projectors[outcome].Length, -_block.Qubits) - 1.0 / Outcomes;
            return wanted;
        })!;

    /// <summary>
    /// The variance is Σ_x Σ_o P_x(o) (W_x(o) − m_x)² / share_x at its least over the row means m. This minimises it
    /// for the present means.
    /// </summary>
    private double[][]? Refined(double[][] amounts, double[][] wanted, double[][] answers)
    {
        double[] means = Means(amounts, answers),
            common = _rows.Grid.Sums(means, _rows.Cells);
        return Each(outcome =>
            _rows
                .Mix([.. wanted[outcome].Zip(common, (whole, part) => whole - part)], _work, answers[outcome])
                ?.Zip(means, (amount, mean) => amount + mean)
                .ToArray()
        );
    }

    private double[] Means(double[][] amounts, double[][] answers) =>
        [
            .. Enumerable
                .Range(0, _rows.Cells.Length)
                .Select(row =>
                    Enumerable.Range(0, Outcomes).Sum(outcome => answers[outcome][row] * amounts[outcome][row])
                ),
        ];

    /// <summary>A column for each outcome, or null as soon as one has none.</summary>
    private double[][]? Each(Func<int, double[]?> column)
    {
        var (columns, failed) = (new double[Outcomes][], false);
        _work.InParallel(Outcomes, "Choosing scores for the counts", outcome =>
        {
            if (!failed && column(outcome) is { } found)
                columns[outcome] = found;
            else
                failed = true;
        });
        return failed ? null : columns;
    }
}
