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
}
