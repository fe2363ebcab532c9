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
    private readonly TableRows _rows;
    private readonly int _bits;

    /// <summary>By row and outcome.</summary>
    private readonly double[][] _frequencies;
    private readonly double[][] _smoothed;
    private readonly double[][] _nominal;

    /// <summary>By row, what turns the variance of one smoothed shot into that of the row's mean.</summary>
    private readonly double[] _scales;

    public TableInference(FidelityEstimate estimate, Work work)
    {
        var (target, counts) = (estimate.Evidence.Target, estimate.Evidence.Counts);
        (_error, _work, _rows, _bits) = (
            estimate.Evidence.Error,
            work,
            new TableRows(target.Qubits, counts),
            target.OutcomeBits
        );
        double noise = Math.Min(
            1,
            (1 - estimate.Fidelity + ModelShots / _rows.Cells.Length) / (1 - Math.ScaleB(1, -Math.Max(1, _bits)))
        );
        DenseBlock block = target.Form.ToDense();
        double[][] model = _rows.Answers(block, _error, noise),
            nominal = _rows.Answers(block, _error, Design.NominalNoise);
        _nominal = [.. _rows.Cells.Select((_, row) => Array.ConvertAll(nominal, column => column[row]))];
        (_frequencies, _smoothed, _scales) = (
            new double[_rows.Cells.Length][],
            new double[_rows.Cells.Length][],
            new double[_rows.Cells.Length]
        );
        work.InParallel(_scales.Length, null, row =>
        {
            double shots = counts.ShotsOf(_rows.Preparations[row]),
                all = shots + ModelShots;
            _frequencies[row] = new double[model.Length];
            foreach (var (outcome, count) in counts[_rows.Preparations[row]])
                _frequencies[row][outcome.Number] = count / shots;
            _smoothed[row] =
            [
                .. _frequencies[row]
                    .Select((frequency, outcome) => (shots * frequency + ModelShots * model[outcome][row]) / all),
            ];
            _scales[row] = 1 / (shots * (1 - shots / (all * all)));
        });
    }

    public override bool CanSplit => false;

    public override Figure[]?[] Matrix(Part part)
    {
        var block = (DenseBlock)part.Block;
        var matrix = new Figure[]?[block.Projectors.Count];
        _work.InParallel(matrix.Length, "Estimating the confusion matrix", expected =>
        {
            int rank = block.Projectors[expected].Length;
            if (rank > 0 && _rows.Mix(_rows.Corrected(block, expected, 1.0 / rank, _error), _work) is { } amounts)
                matrix[expected] =
                [
                    .. matrix.Select(
                        (_, outcome) =>
                            Sum(amounts, row =>
                                (_frequencies[row][outcome], _smoothed[row][outcome] * (1 - _smoothed[row][outcome]))
                            )
                    ),
                ];
        });
        return matrix;
    }

    public override Figure? Retention(Probe probe)
    {
        double[] wanted = new double[_rows.Grid.Strings];
        wanted[StateGrid.Place(probe.Letters(_rows.Grid.Qubits))] = probe.Gain(_error);
        double[] readings =
        [
            .. Enumerable.Range(0, 1 << _bits).Select(number => probe.Reading(Outcome.FromNumber(number, _bits))),
        ];
        return
            _rows.Mix(wanted, _work, _nominal.Select(chances => 1e-9 + Moments(chances, readings).Variance))
                is { } amounts
            ? Sum(amounts, row =>
                (Moments(_frequencies[row], readings).Mean, Moments(_smoothed[row], readings).Variance)
            )
            : null;
    }

    private static (double Mean, double Variance) Moments(double[] chances, double[] values)
    {
        double mean = 0,
            square = 0;
        for (int outcome = 0; outcome < values.Length; outcome++)
            (mean, square) = (
                mean + chances[outcome] * values[outcome],
                square + chances[outcome] * values[outcome] * values[outcome]
            );
        return (mean, Math.Max(0, square - mean * mean));
    }

    private Figure Sum(double[] amounts, Func<int, (double Mean, double Variance)> ofRow)
    {
        double value = 0,
            variance = 0;
        for (int row = 0; row < amounts.Length; row++)
        {
            var (mean, spread) = Math.Abs(amounts[row]) < 1e-15 ? default : ofRow(row);
            (value, variance) = (
                value + amounts[row] * mean,
                variance + amounts[row] * amounts[row] * spread * _scales[row]
            );
        }

        return new(value, Math.Sqrt(variance));
    }
}
