namespace QFidelity.Estimation;

/// <summary>Where counts that were all taken beforehand become an estimate.</summary>
/// <param name="Target">The target.</param>
/// <param name="Plan">The plan that the counts answer, if any.</param>
/// <param name="Confidence">The least chance that an interval holds.</param>
/// <param name="Error">The preparation error to correct for.</param>
internal sealed record CountEstimator(Pvm Target, FidelityPlan? Plan, double Confidence, PreparationError Error)
{
    /// <summary>
    /// Whether the counts are announced events alone, from the same effort on each input, or from a plan's.
    /// </summary>
    public bool IsPostSelected { get; init; }

    /// <param name="counts">The counts.</param>
    /// <param name="options">The parameters of the run that took them, if it was one of ours.</param>
    /// <param name="work">Warnings and cancellation.</param>
    public FidelityEstimate Estimate(CountSet counts, IReadOnlyList<RunOption> options, Work work)
    {
        if (EventCounts.Applies(Target, counts, IsPostSelected))
            return new LossyEstimator(Target, Plan, Error, work).Estimate(counts, IsPostSelected, Confidence, options);
        if (counts.Notes.Exposures.Count > 0)
        {
            work.Warn(
                $"The rows' exposures are not used, since {Target.Name} always answers. If these are events from a "
                    + $"device that loses shots, give the target -Announces, or give -PostSelected."
            );
        }

        return Plan is null
            ? UnplannedEstimator.Estimate(Target, counts, Confidence, Error, work)
            : new PlanEstimator(Plan, Confidence, Error, work).Estimate(counts, options);
    }
}
