using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Diagnosis;

/// <summary>The real measurement that is nearest to a block's counts: the one under which they are likeliest.</summary>
/// <remarks>
/// Effects V_k = A_k A_k† are positive whatever A_k is. The likelihood's gradient is R_k = Σ_x (n_xk / p_xk) ρ_x, and a
/// step is A_k ← S^(−1/2) R_k A_k, where S = Σ_k R_k V_k R_k keeps the sum of the effects at the identity.
/// </remarks>
internal sealed class PhysicalDevice
{
    /// <summary>Steps times outcomes times d², which bounds the time.</summary>
    private const int MostWork = 2_000_000;

    private const int MostSteps = 5000;

    /// <summary>The fit ends when a step raises the log likelihood of all the shots by less.</summary>
    private const double Settled = 1e-5;

    /// <summary>This much of the identity is added to the gradient, so that a step never overshoots far.</summary>
    private const double Damping = 0.2;

    private readonly BlockCounts _block;
    private readonly int _dimension;
    private readonly Row[] _rows;
    private readonly double[] _gains;

    private PhysicalDevice(BlockCounts block)
    {
        _block = block;
        _dimension = 1 << block.Qubits;
        _gains = block.Gains();
        _rows = [.. block.Counts.Keys.Select(RowOf)];
    }

    /// <summary>By expected outcome and outcome, tr(P_expected V_outcome) / rank P_expected.</summary>
    public static double[][] Confusion(BlockCounts block, Work work)
    {
        Matrix<Complex>[] effects = new PhysicalDevice(block).Fit(work);
        return Array.ConvertAll(Unitaries.Projectors(block.Block), projector =>
        {
            double rank = Math.Max(1, Math.Round(projector.Trace().Real));
            return Array.ConvertAll(effects, effect => Math.Clamp((projector * effect).Trace().Real / rank, 0, 1));
        });
    }

    private static Matrix<Complex> Squared(Matrix<Complex> root) => root.ConjugateTransposeAndMultiply(root);

    private static Matrix<Complex> InverseRoot(Matrix<Complex> positive)
    {
        var parts = ((positive + positive.ConjugateTranspose()) / 2).Eigensystem();
        var scales = Matrix<Complex>.Build.DenseOfDiagonalVector(
            parts.EigenValues.Map(value => 1 / Complex.Sqrt(value.Real))
        );
        return (parts.EigenVectors * scales).ConjugateTransposeAndMultiply(parts.EigenVectors);
    }

    private Row RowOf(SettingKey key)
    {
        AxisString axes = key.Preparation.AxisString;
        int signs = key.Preparation.Signs.Number;
        int[] strings = [.. Enumerable.Range(0, _dimension).Select(axes.Substring)];
        double[] means = [.. strings.Select((index, mask) => (Bits.IsOdd(mask & signs) ? -1 : 1) / _gains[index])];
        double[] counts = new double[_block.Outcomes];
        foreach (OutcomeCount count in _block.Counts.Of(key))
            counts[count.Outcome.Number] = count.Shots;
        return new Row(strings, means, counts);
    }

    private Matrix<Complex>[] Fit(Work work)
    {
        // It starts from a device that answers at random, and so owes nothing to the target.
        Matrix<Complex>[] roots =
        [
            .. Enumerable.Repeat(Unitaries.Identity(_block.Qubits) / Math.Sqrt(_block.Outcomes), _block.Outcomes),
        ];
        int steps = Math.Min(MostSteps, MostWork / (_block.Outcomes * _dimension * _dimension));
        double previous = double.NegativeInfinity;
        for (int step = 0; step < steps; step++)
        {
            work.Check();
            work.Progress("Fitting a real measurement", (double)step / steps);
            double likelihood = 0;
            Matrix<Complex>[] moved = new Matrix<Complex>[roots.Length];
            for (int outcome = 0; outcome < roots.Length; outcome++)
                moved[outcome] = Gradient(Squared(roots[outcome]), outcome, ref likelihood) * roots[outcome];
            if (Math.Abs(likelihood - previous) < Settled)
                break;

            Matrix<Complex> normaliser = InverseRoot(moved.Select(Squared).Aggregate((sum, effect) => sum + effect));
            roots = Array.ConvertAll(moved, root => normaliser * root);
            previous = likelihood;
        }

        return Array.ConvertAll(roots, Squared);
    }

    /// <summary>
    /// R_k, scaled to be about the identity where the effect fits. Adds the outcome's part of the log likelihood.
    /// </summary>
    private Matrix<Complex> Gradient(Matrix<Complex> effect, int outcome, ref double likelihood)
    {
        Complex[,] entries = effect.ToArray();
        double[] traces = [.. Enumerable.Range(0, _gains.Length).Select(index => Hermitian.PauliTrace(entries, index))];
        double[] coefficients = new double[traces.Length];
        coefficients[0] = Damping;
        foreach (Row row in _rows)
        {
            double count = row.Counts[outcome];
            if (count == 0)
                continue;

            double chance = 0;
            for (int mask = 0; mask < _dimension; mask++)
                chance += row.Means[mask] * traces[row.Strings[mask]] / _dimension;
            chance = Math.Max(chance, 1e-18);
            likelihood += count * Math.Log(chance);
            for (int mask = 0; mask < _dimension; mask++)
                coefficients[row.Strings[mask]] += row.Means[mask] * count / (chance * _block.Counts.Shots);
        }

        var gradient = new Complex[_dimension, _dimension];
        for (int index = 0; index < coefficients.Length; index++)
            Hermitian.AddPauli(gradient, index, coefficients[index]);
        return Matrix<Complex>.Build.DenseOfArray(gradient);
    }

    /// <summary>One preparation ρ = (1/d) Σ mean · σ, as it really arrives, and its counts by outcome number.</summary>
    private sealed record Row(int[] Strings, double[] Means, double[] Counts);
}
