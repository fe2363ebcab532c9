namespace QFidelity.Estimation;

/// <summary>Whether an estimate shows a fidelity of at least a threshold.</summary>
internal static class Verdict
{
    public static double CheckThreshold(double threshold) =>
        threshold is >= 0 and <= 1
            ? threshold
            : throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-AtLeast is {threshold}, but a fidelity is from 0 to 1, such as 0.95 for 95%.")
            );

    /// <summary>
    /// Null if the whole interval is at or above the threshold and the counts are not inconsistent; otherwise the error
    /// that says why not.
    /// </summary>
    public static QFidelityException? Objection(FidelityEstimate estimate, double threshold)
    {
        if (estimate.Lower >= CheckThreshold(threshold) && estimate.Consistent != false)
            return null;

        string expected = Invariant($"Expected the fidelity of {estimate.Target} to be at least {threshold}, but");
        string found = Invariant(
            $"{estimate.Format(estimate.Fidelity)}, within [{estimate.Format(estimate.Lower)}, "
                + $"{estimate.Format(estimate.Upper)}] at {100 * estimate.Confidence:0.##########}% confidence "
                + $"after {estimate.Shots:N0} shots."
        );
        if (estimate.Consistent == false)
        {
            string problem = $"{expected} the counts are inconsistent, so they show nothing either way.";
            string message = $"{problem} They give {found} {estimate.Warnings}";
            return new QFidelityException(ErrorId.FidelityInconclusive, message.TrimEnd());
        }

        return estimate.Upper < threshold
            ? new QFidelityException(ErrorId.FidelityTooLow, $"{expected} it is lower: {found}")
            : new QFidelityException(
                ErrorId.FidelityInconclusive,
                $"{expected} the result is inconclusive: {found} {Advice(estimate, threshold)}"
            );
    }

    /// <summary>
    /// The same with a threshold for the success probability too, if one is given. A failure outweighs a doubt.
    /// </summary>
    public static QFidelityException? Objection(FidelityEstimate estimate, double threshold, double? successThreshold)
    {
        QFidelityException? ofFidelity = Objection(estimate, threshold);
        if (
            successThreshold is not double least
            || estimate.Consistent == false
            || ofFidelity?.Id == ErrorId.FidelityTooLow
        )
            return ofFidelity;

        QFidelityException? ofSuccess = SuccessVerdict.Objection(estimate, least);
        return ofSuccess?.Id == ErrorId.FidelityTooLow ? ofSuccess : ofFidelity ?? ofSuccess;
    }

    /// <summary>An end's distance from the estimate shrinks as one over the root of the shots.</summary>
    private static string Advice(FidelityEstimate estimate, double threshold)
    {
        double gap = Math.Abs(estimate.Fidelity - threshold);
        double reach =
            estimate.Fidelity >= threshold ? estimate.Fidelity - estimate.Lower : estimate.Upper - estimate.Fidelity;
        if (gap < reach / 100)
            return Invariant(
                $"The estimate is so near the threshold that settling it could take over "
                    + $"{10_000.0 * estimate.Shots:N0} more shots."
            );

        double more = Math.Max(estimate.Shots / 10.0, estimate.Shots * (reach * reach / (gap * gap) - 1));
        double unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(more)) - 1));
        return Invariant(
            $"If the estimate holds, about {Math.Ceiling(more / unit) * unit:N0} more shots would settle it."
        );
    }
}
