namespace QFidelity.Estimation;

/// <summary>Whether an estimate shows a success probability of at least a threshold.</summary>
internal static class SuccessVerdict
{
    public static void CheckThreshold(double? threshold)
    {
        if (threshold is not (null or (>= 0 and <= 1)))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-SuccessAtLeast is {threshold}, but a probability is from 0 to 1.")
            );
    }

    /// <summary>
    /// Null if the whole interval is at or above the threshold; otherwise the error that says why not.
    /// </summary>
    public static QFidelityException? Objection(FidelityEstimate estimate, double threshold)
    {
        string expected = Invariant(
            $"Expected the success probability of {estimate.Target} to be at least {threshold}, but"
        );
        if (estimate.Evidence.Success is not { } success)
        {
            return new QFidelityException(
                ErrorId.FidelityInconclusive,
                $"{expected} the counts do not give it. They need every trial: "
                    + $"a column of trials, or rows with the outcome 'lost'."
            );
        }

        if (success.Lower >= threshold)
            return null;

        string found = Invariant(
            $"{success.Fidelity:G4}, within [{success.Lower:G4}, {success.Upper:G4}] at "
                + $"{100 * estimate.Confidence:0.##########}% confidence after {estimate.Shots:N0} trials."
        );
        return success.Upper < threshold
            ? new QFidelityException(ErrorId.FidelityTooLow, $"{expected} it is lower: {found}")
            : new QFidelityException(ErrorId.FidelityInconclusive, $"{expected} the result is inconclusive: {found}");
    }
}
