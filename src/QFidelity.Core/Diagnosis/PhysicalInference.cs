namespace QFidelity.Diagnosis;

/// <summary>
/// Replaces another inference's chances by those of the nearest real measurement, so that none is negative. The
/// standard errors stay those of the unbiased figures.
/// </summary>
internal sealed class PhysicalInference(Inference unbiased, Evidence evidence, Work work) : Inference
{
    private bool _hasWarned;

    public override bool CanSplit => unbiased.CanSplit;

    public override Figure[]?[] Matrix(Part part)
    {
        Figure[]?[] matrix = unbiased.Matrix(part);
        if (matrix.All(row => row is null))
            return matrix;

        bool canFit = part.Qubits.Length <= Limits.PhysicalQubits;
        double[][]? fitted = canFit ? PhysicalDevice.Confusion(BlockCounts.Of(evidence, part), work) : null;
        if (!canFit && !_hasWarned)
        {
            _hasWarned = true;
            work.Warn(
                Invariant(
                    $"-Physical fits a real measurement on up to {Limits.PhysicalQubits} qubits. Here each row is "
                        + $"only moved to the nearest chances that are not negative and add up to 1."
                )
            );
        }

        for (int expected = 0; expected < matrix.Length; expected++)
        {
            if (matrix[expected] is not { } row)
                continue;
            double[] chances = fitted?[expected] ?? NearestLaw(Array.ConvertAll(row, figure => figure.Value));
            matrix[expected] = [.. row.Zip(chances, (figure, chance) => figure with { Value = chance })];
        }

        return matrix;
    }

    public override BitErrorRates BitErrors(Part part, int bit)
    {
        BitErrorRates rates = unbiased.BitErrors(part, bit);
        return new BitErrorRates(Clamped(rates.ZeroToOne), Clamped(rates.OneToZero));
    }

    public override Figure? Retention(Probe probe) => unbiased.Retention(probe);

    private static Figure? Clamped(Figure? rate) =>
        rate is { } known ? known with { Value = Math.Clamp(known.Value, 0, 1) } : null;

    /// <summary>
    /// The nearest chances in the least squares: each value less one common cut, or 0 if that is negative.
    /// </summary>
    private static double[] NearestLaw(double[] values)
    {
        double cut = Bisect.Last(values.Min() - 1, values.Max(), steps: 60, tried =>
            values.Sum(value => Math.Max(0, value - tried)) >= 1
        );
        return Array.ConvertAll(values, value => Math.Clamp(value - cut, 0, 1));
    }
}
