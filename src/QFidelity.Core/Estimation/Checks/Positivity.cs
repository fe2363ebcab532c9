using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Estimation.Checks;

/// <summary>
/// Looks for an input on which the fitted device would give an outcome a chance far below zero. Such an input is a
/// witness: a state W that is a sum of the table's preparations, so that the counts estimate tr(W V) for the outcome's
/// effect V, which no real device makes negative.
/// </summary>
internal sealed class Positivity
{
    /// <summary>
    /// Linear inversion magnifies slightly faulty preparations into negative eigenvalues, most of all in a table
    /// without spare rows. So a negative chance counts only if some row's frequency must move this far to remove it.
    /// </summary>
    private const double Tolerated = 0.03;

    private readonly FitRow[] _rows;
    private readonly LinearModel _model;
    private readonly int _qubits;

    private Positivity(FitRow[] rows, int qubits)
    {
        _rows = rows;
        _qubits = qubits;
        _model = new LinearModel(rows, [.. Enumerable.Range(0, qubits)]);
    }

    private int Dimension => 1 << _qubits;

    /// <summary>
    /// In standard errors. The witness is the worst of many, and noise alone takes the least eigenvalue of a d × d
    /// matrix about 2√d of them down.
    /// </summary>
    private double Significant => 2 * Math.Sqrt(Dimension) + 3;

    /// <summary>The most negative chance that is both significant and large, or null.</summary>
    public static NegativeChance? Find(FitRow[] byPreparation, int qubits, double halfWidth)
    {
        FitRow[] rows = IdentityTest.Usable(byPreparation);
        if (rows.Length == 0 || !IdentityTest.FitsWhole(qubits, rows.Length))
            return null;

        var positivity = new Positivity(rows, qubits);
        if (!positivity._model.DeterminesStrings)
            return null;

        double tolerated = Math.Max(Tolerated, halfWidth);
        return OutcomeColumns
            .ByOutcome(rows)
            .Select(column => positivity.Test(column.Key, column.Value, tolerated))
            .OfType<NegativeChance>()
            .MinBy(negative => negative.Chance);
    }

    private NegativeChance? Test(Outcome outcome, double[] counts, double tolerated)
    {
        double[] values = OutcomeColumns.Scaled(counts, _model);
        Complex[,] effect = Operator(_model.Coefficients(values));
        if (Hermitian.IsAbove(effect, -tolerated))
            return null;

        double[] estimator = _model.Estimator(Witness(effect));
        double chance = RealVector.Dot(estimator, values);
        double variance = 0;
        double magnification = 0;
        for (int row = 0; row < _rows.Length; row++)
        {
            magnification += Math.Abs(estimator[row]) * _model.Roots[row];

            // Two unseen shots of each kind, so that a row whose shots all agree still has a variance.
            double smoothed = (counts[row] + 2) / (_rows[row].Trials + 4);
            variance += estimator[row] * estimator[row] * smoothed * (_rows[row].IsEvents ? 1 : 1 - smoothed);
        }

        bool isNegative = chance < -tolerated * magnification && chance < -Significant * Math.Sqrt(variance);
        return isNegative ? new NegativeChance(outcome, chance) : null;
    }

    /// <summary>
    /// The means of the model's strings in the witness. It starts as the effect's lowest eigenvector, loses the strings
    /// that the table never tests, and is mixed with the identity until it is a state again.
    /// </summary>
    private double[] Witness(Complex[,] effect)
    {
        Complex[] lowest = Decomposed(effect).EigenVectors.Column(0).ToArray();
        double[] all = PauliTransform.Coefficients([lowest], _qubits);
        double[] means = Array.ConvertAll(_model.Strings, index => all[index]);

        // Σ_l mean_l σ_l is d times the witness.
        means[0] -= Math.Min(0, Decomposed(Operator(means)).EigenValues[0].Real);
        return Array.ConvertAll(means, mean => mean / means[0]);
    }

    private static MathNet.Numerics.LinearAlgebra.Factorization.Evd<Complex> Decomposed(Complex[,] matrix) =>
        Matrix<Complex>.Build.DenseOfArray(matrix).Eigensystem();

    private Complex[,] Operator(double[] coefficients)
    {
        var matrix = new Complex[Dimension, Dimension];
        for (int place = 0; place < coefficients.Length; place++)
            Hermitian.AddPauli(matrix, _model.Strings[place], coefficients[place]);
        return matrix;
    }
}

/// <summary>An outcome that the fitted device gives with a negative chance on some input.</summary>
internal sealed record NegativeChance(Outcome Outcome, double Chance);
