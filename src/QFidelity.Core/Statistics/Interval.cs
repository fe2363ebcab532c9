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
}
