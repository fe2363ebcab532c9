namespace QFidelity.Statistics;

/// <summary>An unbiased estimate, and an interval within [0, 1] that holds it once it is clipped.</summary>
internal readonly record struct Interval(double Raw, double Lower, double Upper)
{
    /// <summary>Halvings that place an end, always on its safe side, to 1e-12.</summary>
    private const int Steps = 40;

    /// <summary>Halvings that place an end, always on its safe side, to about 1e-4 of its distance.</summary>
    private const int LogSteps = 17;

    public double Fidelity => Math.Clamp(Raw, 0, 1);

    /// <summary>The distance from the estimate to the further end.</summary>
    public double HalfWidth => Math.Max(Fidelity - Lower, Upper - Fidelity);

    /// <summary>What another reading of the same counts must exceed to fit far better.</summary>
    public double FarAbove => Upper + HalfWidth + 0.05;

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
    /// The same, but never narrower than the usual z standard errors. Widening cannot cause a miss, and it keeps a
    /// lucky deal, or drift too slight to notice, from giving an interval that the spread of the scores belies.
    /// </summary>
    public static Interval Between(double raw, double standardError, Side below, Side above)
    {
        double fidelity = Math.Clamp(raw, 0, 1);
        double usualLower = raw - Side.NormalQuantile(below.Risk) * standardError;
        double usualUpper = raw + Side.NormalQuantile(above.Risk) * standardError;
        return new(
            raw,
            End(fidelity, outermost: 0, least: fidelity - usualLower, below.RulesOut),
            End(fidelity, outermost: 1, least: usualUpper - fidelity, above.RulesOut)
        );
    }

    /// <summary>The same interval about another estimate, widened if need be to hold it.</summary>
    public Interval Holding(double raw)
    {
        double fidelity = Math.Clamp(raw, 0, 1);
        return new(raw, Math.Min(Lower, fidelity), Math.Max(Upper, fidelity));
    }

    /// <summary>Widened if need be to hold another interval.</summary>
    public Interval Including(Interval other) => new(Raw, Math.Min(Lower, other.Lower), Math.Max(Upper, other.Upper));

    /// <summary>Bisects the logarithm of an end's distance, which places a near end as well as a far one.</summary>
    private static double End(double fidelity, double outermost, double least, Func<double, bool> rulesOut)
    {
        double furthest = Math.Log(Math.Abs(outermost - fidelity));
        double nearest = Math.Log(Math.Max(least, 1e-15));
        if (nearest >= furthest)
            return outermost;

        double At(double log) => fidelity + Math.CopySign(Math.Exp(log), outermost - fidelity);
        double found = Bisect.Last(furthest, nearest, LogSteps, log => rulesOut(At(log)));
        return found == furthest ? outermost : At(found);
    }
}
