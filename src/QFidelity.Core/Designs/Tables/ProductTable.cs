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
        _counts = counts;
        _error = error;
        _work = work;
        _block = target.Form.ToDense();
        _rows = new TableRows(target.Qubits, counts);
    }

    private int Outcomes => _block.Projectors.Count;

    private int RowCount => _rows.Cells.Length;

    /// <summary>Null if the table cannot determine the fidelity.</summary>
    public TableScores? Scores()
    {
        // Tables of numbers are by outcome and then by row.
        double[][] wanted = Wanted(_error);
        if (ForEachOutcome(outcome => _rows.Mix(wanted[outcome], _work)) is not { } amounts)
            return null;

        double[][] answers = _rows.Answers(_block, _error, Design.NominalNoise);
        int steps = _rows.Grid.Cells * Outcomes <= RefinedSize ? RefiningSteps : 0;
        for (int step = 0; step < steps; step++)
            amounts = Refined(amounts, wanted, answers) ?? amounts;

        double[][] scores = ShotScores(amounts, answers);
        var places = Enumerable.Range(0, RowCount).ToDictionary(row => _rows.Preparations[row]);
        return new TableScores(
            _counts,
            (key, outcome) => scores[outcome.Number][places[key.Preparation]],
            ForecastOf(scores, answers)
        );
    }

    /// <summary>What would complete the table.</summary>
    public TableGap Missing()
    {
        bool isForCorrection =
            !_error.IsNone
            && Wanted(PreparationError.None(_block.Qubits)).All(wanted => _rows.Mix(wanted, _work) is not null);
        return new TableGap(Completion.For(_rows.Grid, _rows.Cells, Wanted(_error), _work), isForCorrection);
    }

    /// <summary>By outcome, (P_o − I/K) / d.</summary>
    private double[][] Wanted(PreparationError error)
    {
        return ForEachOutcome(Operator)!;

        double[] Operator(int outcome)
        {
            double[] wanted = _rows.Corrected(_block, outcome, Math.ScaleB(1, -_block.Qubits), error);
            wanted[0] = Math.ScaleB(_block.Projectors[outcome].Length, -_block.Qubits) - 1.0 / Outcomes;
            return wanted;
        }
    }

    /// <summary>
    /// A shot's score is its amount over its row's share of the shots. A row's nominal mean needs no shots: taking it
    /// out of the row and adding it to all leaves only the variance within rows.
    /// </summary>
    private double[][] ShotScores(double[][] amounts, double[][] answers)
    {
        double[] means = Means(amounts, answers);
        double centre = 1.0 / Outcomes + means.Sum();
        return Array.ConvertAll(amounts, column => column.Select(Score).ToArray());

        double Score(double amount, int row) => centre + (amount - means[row]) / _rows.Shares[row];
    }

    /// <summary>The scores on the nominal device, rounded so that a large table leaves few distinct ones.</summary>
    private Forecast ForecastOf(double[][] scores, double[][] answers)
    {
        var model = new ScoreTally();
        for (int outcome = 0; outcome < Outcomes; outcome++)
        {
            for (int row = 0; row < RowCount; row++)
            {
                double score = scores[outcome][row];
                model.Add(Math.Round(score, Math.Abs(score) < 10 ? 3 : 0), _rows.Shares[row] * answers[outcome][row]);
            }
        }

        return new Forecast(model, scores.Min(column => column.Min()), scores.Max(column => column.Max()));
    }

    /// <summary>
    /// The variance is Σ_x Σ_o P_x(o) (W_x(o) − m_x)² / share_x at its least over the row means m. This minimises it
    /// for the present means.
    /// </summary>
    private double[][]? Refined(double[][] amounts, double[][] wanted, double[][] answers)
    {
        double[] means = Means(amounts, answers);
        double[] fromMeans = _rows.Grid.Sums(means, _rows.Cells);
        return ForEachOutcome(outcome =>
        {
            double[] rest = [.. wanted[outcome].Zip(fromMeans, (whole, part) => whole - part)];
            double[]? deviations = _rows.Mix(rest, _work, variances: answers[outcome]);
            return deviations?.Zip(means, (deviation, mean) => deviation + mean).ToArray();
        });
    }

    /// <summary>By row, the mean amount m_x = Σ_o P_x(o) W_x(o).</summary>
    private double[] Means(double[][] amounts, double[][] answers)
    {
        double[] means = new double[RowCount];
        for (int outcome = 0; outcome < Outcomes; outcome++)
        {
            for (int row = 0; row < means.Length; row++)
                means[row] += answers[outcome][row] * amounts[outcome][row];
        }

        return means;
    }

    /// <summary>A column for each outcome, or null as soon as one has none.</summary>
    private double[][]? ForEachOutcome(Func<int, double[]?> column)
    {
        var columns = new double[Outcomes][];
        bool hasFailed = false;
        _work.InParallel(Outcomes, "Choosing scores for the counts", outcome =>
        {
            if (!hasFailed && column(outcome) is { } found)
                columns[outcome] = found;
            else
                hasFailed = true;
        });
        return hasFailed ? null : columns;
    }
}

/// <summary>What a table lacks to determine the fidelity.</summary>
/// <param name="Preparations">Those that would complete it.</param>
/// <param name="IsForCorrection">Whether only the correction of the preparation error needs them.</param>
internal sealed record TableGap(Preparation[] Preparations, bool IsForCorrection);
