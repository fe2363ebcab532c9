namespace QFidelity.Planning;

/// <summary>Makes a fixed plan under any protocol.</summary>
internal static class Planner
{
    public static FidelityPlan Plan(Pvm target, PlanOptions options, Work work)
    {
        if (options.Shots is long asked)
            Costs.CheckBudget(Math.Log10(asked), options, target, work);

        var random = new SeededRandom(options.Seed, RandomStream.Plan);
        var (shots, scoring, precision) =
            options.Protocol == Protocol.Optimized
                ? new OptimizedPlanner(target, options, random, work).Allocate()
                : new PaperPlanner(target, options, random, work).Allocate();

        double total = shots.Sum(entry => (double)entry.Shots);
        Costs.CheckBudget(Math.Log10(total), options, target, work);
        Layout.CheckCapacity(total / options.ShotsPerSetting ?? shots.Count, target);
        if (options.Shots is null ? precision > 1.001 * options.Accuracy.Precision : total < options.Shots)
        {
            string limit =
                options.Shots is null || total + options.ShotsPerSetting <= options.Shots
                    ? Invariant($"-MaxSettings {options.MaxSettings:N0}")
                    : "Whole settings";
            work.Warn(
                Invariant(
                    $"{limit} held the plan to {total:N0} shots and a precision of about "
                        + $"{Math.Min(1, precision):G2}. Its interval is valid all the same."
                )
            );
        }

        var reached = options.Accuracy with { Precision = Math.Min(1, precision) };
        return new FidelityPlan(
            target,
            options.Protocol,
            reached,
            options.Seed,
            Layout.Shuffled(shots, options.ShotsPerSetting, random),
            scoring
        );
    }
}
