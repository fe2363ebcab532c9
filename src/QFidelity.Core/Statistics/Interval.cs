namespace QFidelity.Statistics;

/// <summary>An unbiased estimate, and an interval within [0, 1] that holds it once it is clipped.</summary>
internal readonly record struct Interval(double Raw, double Lower, double Upper)
{
    /// <summary>Halvings that place an end, always on its safe side, to 1e-12.</summary>
    private const int Steps = 40;

    public double Fidelity => Math.Clamp(Raw, 0, 1);

    /// <summary>The distance from the estimate to the further end.</summary>
    public double HalfWidth => Math.Max(Fidelity - Lower, Upper - Fidelity);

    public static Interval Around(double raw, double halfWidth) =>
        new(raw, Math.Clamp(raw - halfWidth, 0, 1), Math.Clamp(raw + halfWidth, 0, 1));

    /// <summary>
    /// What is left once each side has ruled out the fidelities that it can. Each condition must hold from its own end
    /// inward.
    /// </summary>
    public static Interval Excluding(double raw, Func<double, bool> tooLow, Func<double, bool> tooHigh)
    {
        double fidelity = Math.Clamp(raw, 0, 1);
        return new(
            raw,
            fidelity > 0 ? Bisect.Last(0, fidelity, Steps, tooLow) : 0,
            fidelity < 1 ? Bisect.Last(1, fidelity, Steps, tooHigh) : 1
        );
    }

    /// <summary>
    /// Warns when a correction lifts the estimate most of a half-width above 1, where clipping would show it as a
    /// near-perfect device.
    /// </summary>
    public void CheckCorrection(PreparationError error, Work work)
    {
        if (!error.IsNone && Lower > 0 && Raw - 1 > 0.85 * (Raw - Lower))
        {
            work.Warn(
                Invariant(
                    $"The corrected estimate is {Raw:G5}, and no fidelity is above 1. -PreparationError is "
                        + $"probably larger than the real error, which makes the interval too high and too narrow."
                )
            );
        }
    }

    /// <summary>Warns when the counts fit far better with every outcome read from its other end.</summary>
    /// <param name="reversed">Computes the estimate from the reversed outcomes.</param>
    /// <param name="work">Takes the warning.</param>
    public void CheckBitOrder(Func<double> reversed, Work work)
    {
        double needed = Upper + HalfWidth + 0.05;
        if (Upper < 1 && needed < 1.1 && reversed() is var other && other > needed)
        {
            work.Warn(
                Invariant(
                    $"The other bit order fits far better: the fidelity is {Fidelity:F3}, and would be "
                        + $"{Math.Min(1, other):F3} with every outcome reversed. Qubit 0 must be leftmost; "
                        + $"check -BitOrder."
                )
            );
        }
    }
}
