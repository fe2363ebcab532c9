using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Diagnosis;

/// <summary>A small block's effects V_k by linear inversion, which has no bias and need not be positive.</summary>
internal sealed class Tomography
{
    /// <summary>
    /// For the errors only, each row gets this many random answers, so that a thin row still has a variance.
    /// </summary>
    private const double RandomShots = 2;

    private readonly LinearModel _model;
    private readonly double[] _gains;

    /// <summary>By outcome and row.</summary>
    private readonly double[][] _counts;

    private Tomography(BlockCounts block, FitRow[] rows, LinearModel model)
    {
        _model = model;
        _gains = block.Gains();
        Dictionary<Outcome, double[]> columns = OutcomeColumns.ByOutcome(rows);
        var outcomes = Enumerable
            .Range(0, block.Outcomes)
            .Select(number => Outcome.FromNumber(number, block.Block.OutcomeBits));
        _counts = [.. outcomes.Select(outcome => columns.GetValueOrDefault(outcome) ?? new double[rows.Length])];
        Effects = [.. _counts.Select(column => Effect(column, 1 << block.Qubits))];
    }

    /// <summary>By outcome number.</summary>
    public Matrix<Complex>[] Effects { get; }

    /// <summary>Null unless the counts determine every Pauli string.</summary>
    public static Tomography? Of(BlockCounts block)
    {
        FitRow[] rows = FitRow.OfTrials(block.Counts);
        var model = new LinearModel(rows, [.. Enumerable.Range(0, block.Qubits)]);
        bool isComplete = model.Strings.Length == 1 << 2 * block.Qubits && model.DeterminesStrings;
        return isComplete ? new Tomography(block, rows, model) : null;
    }

    /// <summary>Σ_k tr(T_k V_k) for a Hermitian T_k for each outcome, with its standard error.</summary>
    public Figure Measure(IReadOnlyList<Matrix<Complex>> tests)
    {
        double[][] amounts = [.. tests.Select(Amounts)];
        double value = 0;
        double variance = 0;
        for (int row = 0; row < _model.Roots.Length; row++)
        {
            double shots = _model.Roots[row] * _model.Roots[row];
            double mean = 0;
            double square = 0;
            for (int outcome = 0; outcome < amounts.Length; outcome++)
            {
                double amount = amounts[outcome][row];
                double smoothed = (_counts[outcome][row] + RandomShots / amounts.Length) / (shots + RandomShots);
                value += amount * _counts[outcome][row] / _model.Roots[row];
                mean += smoothed * amount;
                square += smoothed * amount * amount;
            }

            variance += Math.Max(0, square - mean * mean);
        }

        return new Figure(value, Math.Sqrt(variance));
    }

    private double[] Amounts(Matrix<Complex> test)
    {
        Complex[,] entries = test.ToArray();
        return _model.Estimator([.. _gains.Select((gain, index) => gain * Hermitian.PauliTrace(entries, index))]);
    }

    private Matrix<Complex> Effect(double[] counts, int dimension)
    {
        double[] coefficients = _model.Coefficients(OutcomeColumns.Scaled(counts, _model));
        var effect = new Complex[dimension, dimension];
        for (int index = 0; index < coefficients.Length; index++)
            Hermitian.AddPauli(effect, index, _gains[index] * coefficients[index]);
        return Matrix<Complex>.Build.DenseOfArray(effect);
    }
}
