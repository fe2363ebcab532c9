namespace QFidelity.Estimation;

/// <summary>Warnings that an interval gives about the counts behind it.</summary>
internal static class EstimateChecks
{
    /// <summary>
    /// Warns when a correction lifts the estimate most of a half-width above 1, where clipping would show it as a
    /// near-perfect device.
    /// </summary>
    public static void CheckCorrection(this Interval interval, PreparationError error, Work work)
    {
        bool isClearlyAboveOne = interval.Lower > 0 && interval.Raw - 1 > 0.85 * (interval.Raw - interval.Lower);
        if (!error.IsNone && isClearlyAboveOne)
        {
            string parameters = error.Final is null ? "-PreparationError" : "-FinalReadoutError or -PreparationError";
            work.Warn(
                Invariant(
                    $"The corrected estimate is {interval.Raw:G5}, and no fidelity is above 1. {parameters} "
                        + $"is probably larger than the real error, which makes the interval too high and too narrow."
                )
            );
        }
    }

    /// <summary>Warns when the counts fit far better with every outcome read from its other end.</summary>
    /// <param name="interval">From the counts as they were given.</param>
    /// <param name="reversed">Computes the estimate from the reversed outcomes.</param>
    /// <param name="work">Takes the warning.</param>
    public static void CheckBitOrder(this Interval interval, Func<double> reversed, Work work)
    {
        double needed = interval.Upper + interval.HalfWidth + 0.05;
        if (interval.Upper >= 1 || needed >= 1.1)
            return;

        double other = reversed();
        if (other > needed)
        {
            work.Warn(
                Invariant(
                    $"The other bit order fits far better: the fidelity is {interval.Fidelity:F3}, and would be "
                        + $"{Math.Min(1, other):F3} with every outcome reversed. Qubit 0 must be leftmost; "
                        + $"check -BitOrder."
                )
            );
        }
    }
}
