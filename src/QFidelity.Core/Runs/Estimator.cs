namespace QFidelity.Runs;

/// <summary>Plans, runs and scores on a device.</summary>
internal static class Estimator
{
    /// <summary>Estimates to the options' accuracy or, given a threshold, only until that is decided.</summary>
    public static FidelityEstimate Run(
        Pvm target,
        Device device,
        PlanOptions options,
        PreparationError error,
        double? threshold,
        Work work
    )
    {
        device.CheckFits(target);
        PlanEstimator.CheckCorrectable(options.Protocol.ToString(), target, error);
        Goal goal = threshold is double least
            ? new ThresholdGoal(Verdict.CheckThreshold(least))
            : new PrecisionGoal(options.Accuracy.Precision);
        var recorded = Describe(options, threshold);
        if (options.Protocol == Protocol.Optimized)
            return new OptimizedRun(target, device, goal, options, error, work).Run(recorded);

        FidelityPlan plan = Planner.Plan(target, options, work);
        return new PlanEstimator(plan, options.Accuracy.Confidence, error, work).Estimate(
            Ask(device, plan.Settings, options.Seed, work),
            recorded
        );
    }

    /// <summary>The parameters of a run that an estimate does not show by itself.</summary>
    public static List<(string Name, string Value)> Describe(PlanOptions options, double? threshold)
    {
        List<(string, string)> parameters =
        [
            threshold is null
                ? ("Precision", Invariant($"{options.Accuracy.Precision}"))
                : ("AtLeast", Invariant($"{threshold}")),
        ];
        if (options.MaxShots is not (PlanOptions.DefaultMaxShots or Limits.Shots))
            parameters.Add(("MaxShots", Invariant($"{options.MaxShots}")));
        if (options.MaxSettings is not null)
            parameters.Add(("MaxSettings", Invariant($"{options.MaxSettings}")));
        return parameters;
    }

    /// <summary>Runs one round of settings and adds up the answers.</summary>
    public static CountSet Ask(Device device, IReadOnlyList<Setting> settings, long seed, Work work)
    {
        var counts = new CountSet();
        int answered = 0;
        device.Run(
            settings,
            seed,
            (setting, answer) =>
            {
                work.Progress("Running the settings", (double)++answered / settings.Count);
                foreach (var (outcome, shots) in answer)
                    counts.Add(setting.Preparation, outcome, shots);
            },
            work
        );
        return counts;
    }
}
