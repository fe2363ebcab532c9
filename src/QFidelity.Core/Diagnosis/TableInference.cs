namespace QFidelity.Diagnosis;

/// <summary>
/// For a few qubits and preparations chosen in any way. An operator is written as a sum of the table's preparations,
/// and the same sum of their frequencies estimates what the device does on it.
/// </summary>
internal sealed class TableInference : Inference
{
    /// <summary>
    /// For the errors only, each row gets this many shots of a device with the estimated fidelity, so that a thin row
    /// still has a variance.
    /// </summary>
    private const double ModelShots = 2;

    private readonly PreparationError _error;
    private readonly Work _work;
    private readonly TableRows _table;
    private readonly int _bits;
    private readonly Row[] _rows;

    public TableInference(FidelityEstimate estimate, Work work)
    {
        Evidence evidence = estimate.Evidence;
        _error = evidence.Error;
        _work = work;
        _table = new TableRows(evidence.Target.Qubits, evidence.Counts);
        _bits = evidence.Target.OutcomeBits;
        _rows = new Row[_table.Cells.Length];

        // A random answer is still right now and then. The model has a little more noise than was seen, so never none.
        double wrong = 1 - estimate.Fidelity + ModelShots / _rows.Length;
        double noise = Math.Min(1, wrong / (1 - Math.ScaleB(1, -Math.Max(1, _bits))));

        DenseBlock block = evidence.Target.Form.ToDense();
        double[][] model = _table.Answers(block, _error, noise);
        double[][] nominal = _table.Answers(block, _error, Design.NominalNoise);
        work.InParallel(_rows.Length, null, row =>
            _rows[row] = Row.Of(evidence.Counts, _table.Preparations[row], Across(model, row), Across(nominal, row))
        );
    }

    public override bool CanSplit => false;

    public override Figure[]?[] Matrix(Part part)
    {
        var block = (DenseBlock)part.Block;
        var matrix = new Figure[]?[block.Projectors.Count];
        _work.InParallel(matrix.Length, "Estimating the confusion matrix", expected =>
            matrix[expected] = MatrixRow(block, expected)
        );
        return matrix;
    }

    public override Figure? Retention(Probe probe)
    {
        double[] wanted = new double[_table.Grid.Strings];
        wanted[StateGrid.Place(probe.Letters(_table.Grid.Qubits))] = probe.Gain(_error);

        var outcomes = Enumerable.Range(0, 1 << _bits).Select(number => Outcome.FromNumber(number, _bits));
        double[] readings = [.. outcomes.Select(probe.Reading)];

        // The rows are weighed by a nominal device's variances: weights from their own outcomes would bias the mean.
        var variances = _rows.Select(row => 1e-9 + Variance(row.Nominal, readings));
        if (_table.Mix(wanted, _work, variances) is not { } amounts)
            return null;
        return Sum(amounts, row => Mean(row.Frequencies, readings), row => Variance(row.Smoothed, readings));
    }

    /// <summary>One row of a table that is held by outcome and row.</summary>
    private static double[] Across(double[][] byOutcome, int row) => Array.ConvertAll(byOutcome, column => column[row]);

    private static double Mean(double[] chances, double[] values) => RealVector.Dot(chances, values);

    private static double Variance(double[] chances, double[] values)
    {
        double square = 0;
        for (int outcome = 0; outcome < values.Length; outcome++)
            square += chances[outcome] * values[outcome] * values[outcome];
        return Math.Max(0, square - Math.Pow(Mean(chances, values), 2));
    }

    /// <summary>The input is the expected outcome's projector, divided by its rank.</summary>
    private Figure[]? MatrixRow(DenseBlock block, int expected)
    {
        int rank = block.Projectors[expected].Length;
        if (rank == 0 || _table.Mix(_table.Corrected(block, expected, 1.0 / rank, _error), _work) is not { } amounts)
            return null;
        return [.. Enumerable.Range(0, block.Projectors.Count).Select(Chance)];

        Figure Chance(int outcome) =>
            Sum(amounts, row => row.Frequencies[outcome], row => row.Smoothed[outcome] * (1 - row.Smoothed[outcome]));
    }

    /// <summary>Σ amount · mean over the rows, given each row's mean score and the variance of one shot's.</summary>
    private Figure Sum(double[] amounts, Func<Row, double> mean, Func<Row, double> shotVariance)
    {
        double value = 0;
        double variance = 0;
        for (int index = 0; index < amounts.Length; index++)
        {
            double amount = amounts[index];
            if (Math.Abs(amount) < 1e-15)
                continue;

            Row row = _rows[index];
            value += amount * mean(row);
            variance += amount * amount * shotVariance(row) * row.VarianceScale;
        }

        return new Figure(value, Math.Sqrt(variance));
    }

    /// <summary>One preparation's chances, each by outcome number.</summary>
    /// <param name="Frequencies">As counted.</param>
    /// <param name="Smoothed">With the model's shots added.</param>
    /// <param name="Nominal">On the nominal device.</param>
    /// <param name="VarianceScale">What turns the variance of one smoothed shot into that of the row's mean.</param>
    private sealed record Row(double[] Frequencies, double[] Smoothed, double[] Nominal, double VarianceScale)
    {
        public static Row Of(CountSet counts, Preparation preparation, double[] model, double[] nominal)
        {
            double shots = counts.ShotsOf(preparation);
            double[] frequencies = new double[model.Length];
            foreach (OutcomeCount count in counts.Of(preparation))
                frequencies[count.Outcome.Number] = count.Shots / shots;

            double allShots = shots + ModelShots;
            double[] smoothed =
            [
                .. frequencies.Zip(model, (seen, modelled) => (shots * seen + ModelShots * modelled) / allShots),
            ];

            // A variance about the row's own mean is too small by this factor.
            double shrinking = 1 - shots / (allShots * allShots);
            return new Row(frequencies, smoothed, nominal, 1 / (shots * shrinking));
        }
    }
}
