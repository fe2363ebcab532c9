namespace QFidelity.Planning;

/// <summary>Makes a fixed plan under any protocol.</summary>
internal static class Planner
{
    public static FidelityPlan Plan(Pvm target, PlanOptions options, Work work)
    {
        if (options.Shots is long asked)
            Costs.CheckBudget(Math.Log10(asked), options, target, work);

        var random = new SeededRandom(options.Seed, RandomStream.Plan);
        Allocation allocation =
            options.Protocol == Protocol.Optimized
                ? new OptimizedPlanner(target, options, random, work).Allocate()
                : new PaperPlanner(target, options, random, work).Allocate();

        double shots = allocation.Shots.Sum(allotment => (double)allotment.Shots);
        Costs.CheckBudget(Math.Log10(shots), options, target, work);
        Layout.CheckCapacity(shots / options.ShotsPerSetting ?? allocation.Shots.Count, target);

        Accuracy reached = options.Accuracy with { Precision = Math.Min(1, allocation.Precision) };
        WarnIfHeldBack(options, shots, reached.Precision, work);

        Allotment[] order = Layout.Shuffled(allocation.Shots, options.ShotsPerSetting, random);
        return new FidelityPlan(target, options.Protocol, reached, options.Seed, order, allocation.Scoring);
    }

    private static void WarnIfHeldBack(PlanOptions options, double shots, double precision, Work work)
    {
        bool fallsShort = options.Shots is null
            ? precision > 1.001 * options.Accuracy.Precision
            : shots < options.Shots;
        if (!fallsShort)
            return;

        bool hadShotsToSpare = options.Shots is null || shots + options.ShotsPerSetting <= options.Shots;
        string limit = hadShotsToSpare ? Invariant($"-MaxSettings {options.MaxSettings:N0}") : "Whole settings";
        work.Warn(
            Invariant(
                $"{limit} held the plan to {shots:N0} shots and a precision of about {precision:G2}. "
                    + $"Its interval is valid all the same."
            )
        );
    }
}
