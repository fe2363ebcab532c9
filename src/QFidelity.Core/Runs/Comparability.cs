namespace QFidelity.Runs;

/// <summary>Whether the difference between two runs says that a device changed.</summary>
internal static class Comparability
{
    /// <summary>
    /// Refuses a comparison that means nothing, and warns of whatever else could explain a difference.
    /// </summary>
    /// <param name="comparison">The two estimates.</param>
    /// <param name="leastConfidence">What the user asked for, if anything.</param>
    /// <param name="work">Takes the warnings.</param>
    public static void Check(FidelityComparison comparison, double? leastConfidence, Work work)
    {
        FidelityEstimate before = comparison.Before;
        FidelityEstimate after = comparison.After;
        CheckSizes(before.Evidence.Target, after.Evidence.Target);
        CheckConfidence(comparison, leastConfidence);

        foreach (string doubt in Differences(before, after))
            work.Warn(doubt);
        WarnOfDoubts(before, "before", work);
        WarnOfDoubts(after, "after", work);
    }

    private static void CheckSizes(Pvm before, Pvm after)
    {
        if (before.KeepsState != after.KeepsState)
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "One estimate judges the state that is left and the other only the outcomes, so their fidelities "
                    + "mean different things. Compare two estimates of one target."
            );
        }

        if (before.Qubits == after.Qubits && before.OutcomeBits == after.OutcomeBits)
            return;

        throw new QFidelityException(
            ErrorId.QubitMismatch,
            $"The estimates are of different measurements: {Size(before)}, and {Size(after)}. "
                + $"Compare two estimates of one target."
        );
    }

    private static string Size(Pvm target) =>
        Invariant($"{target.Name} has {target.Qubits} qubit(s) and {target.OutcomeBits} outcome bit(s)");

    private static void CheckConfidence(FidelityComparison comparison, double? least)
    {
        // Below one half, a verdict could be wrong more often than right.
        if (comparison.Confidence >= (least ?? 0.5))
            return;

        double wanted = least ?? 0.9;
        double neededOfEach = Math.Round((1 + wanted) / 2, 14);
        throw new QFidelityException(
            ErrorId.InvalidArgument,
            Invariant(
                $"Estimates at a confidence of {comparison.Before.Confidence} and {comparison.After.Confidence} "
                    + $"give a difference at {comparison.Confidence}, since either may miss. "
                    + $"For {wanted}, make both with -Confidence {neededOfEach}."
            )
        );
    }

    private static IEnumerable<string> Differences(FidelityEstimate before, FidelityEstimate after)
    {
        if (TargetJson.Fingerprint(before.Evidence.Target) != TargetJson.Fingerprint(after.Evidence.Target))
            yield return $"The targets, {before.Target} before and {after.Target} after, are not defined alike. "
                + "Unless they are the same measurement, the difference does not show a change in the device.";

        if (before.Evidence.IsLossy != after.Evidence.IsLossy)
            yield return "Only one of the estimates is of a device that loses shots. "
                + "Its fidelity judges only the shots that were announced, and the other's judges all.";

        if (!before.Evidence.Error.Chances.SequenceEqual(after.Evidence.Error.Chances))
            yield return "The estimates are corrected for different preparation errors. "
                + "That alone changes the fidelity, unless the source changed just so.";

        if (
            before.Evidence.Target.KeepsState
            && after.Evidence.Target.KeepsState
            && before.FinalReadoutError != after.FinalReadoutError
        )
            yield return "The estimates are corrected for different errors of the final readout. "
                + "That alone changes the fidelity, unless the readout changed just so.";

        string simulated = before.Simulated ? "before" : "after";
        if (before.Simulated != after.Simulated)
            yield return $"The estimate {simulated} is of a simulation, and the other is not marked as one.";
    }

    private static void WarnOfDoubts(FidelityEstimate estimate, string which, Work work)
    {
        if (estimate.Consistent == false)
            work.Warn(
                $"The counts {which} are inconsistent, so the comparison decides nothing. {estimate.Warnings}".TrimEnd()
            );
        else if (estimate.Warnings.Count > 0)
            work.Warn($"The run {which} warned: {estimate.Warnings}");
        else if (estimate.Drifted)
            work.Warn($"The device drifted during the run {which}, so its fidelity is a mean over that run.");
    }
}
