namespace QFidelity.Planning;

/// <summary>Makes a fixed plan under any protocol.</summary>
internal static class Planner
{
    /// <summary>A plan that takes this many times the shots that its precision is worth gets a warning.</summary>
    private const double WastefulFactor = 4;

    public static FidelityPlan Plan(Pvm target, PlanOptions options, Work work)
    {
        if (options.Shots is long asked)
            Costs.CheckBudget(Math.Log10(asked), options, target, work);

        var random = new SeededRandom(options.Seed, RandomStream.Plan);
        Allocation allocation = Allocate(target, options, random, work);

        double shots = allocation.Shots.Sum(allotment => (double)allotment.Shots);
        Costs.CheckBudget(Math.Log10(shots), options, target, work);
        Layout.CheckCapacity(shots / options.ShotsPerSetting ?? allocation.Shots.Count, target);

        Accuracy reached = options.Accuracy with { Precision = Math.Min(1, allocation.Precision) };
        WarnIfHeldBack(target, options, shots, reached, work);

        Allotment[] order =
            options.Version == 1
                ? Layout.Shuffled(allocation.Shots, options.ShotsPerSetting, random)
                : RunningOrder.Of(allocation.Shots, target, options, random, work);
        return new FidelityPlan(target, options.Protocol, reached, options.Seed, order, allocation.Scoring)
        {
            Version = options.Version,
            Options = options,
            Complete = options.Complete,
        };
    }

    private static Allocation Allocate(Pvm target, PlanOptions options, SeededRandom random, Work work)
    {
        if (options.Protocol != Protocol.Optimized)
            return new PaperPlanner(target, options, random, work).Allocate();
        return target.Announced is null && options.ExpectedSuccess is null
            ? new OptimizedPlanner(target, options, random, work).Allocate()
            : new LossyPlanner(target, options, random, work).Allocate();
    }

    private static void WarnIfHeldBack(Pvm target, PlanOptions options, double shots, Accuracy reached, Work work)
    {
        bool fallsShort = options.Shots is null
            ? reached.Precision > 1.001 * options.Accuracy.Precision
            : shots < options.Shots;
        if (fallsShort)
        {
            bool hadShotsToSpare = options.Shots is null || shots + options.ShotsPerSetting <= options.Shots;
            string limit = hadShotsToSpare ? Invariant($"-MaxSettings {options.MaxSettings:N0}") : "Whole settings";
            work.Warn(
                Invariant(
                    $"{limit} held the plan to {shots:N0} shots and a precision of about {reached.Precision:G2}. "
                        + $"Its interval is valid all the same."
                )
            );
        }
        else if (options.Shots is not null && (options.MaxSettings is not null || options.ShotsPerSetting > 1))
        {
            WarnIfWasteful(target, options, shots, reached, work);
        }
    }

    /// <summary>
    /// With too few settings, many shots repeat a few random preparations, and tell little more than one would.
    /// </summary>
    private static void WarnIfWasteful(Pvm target, PlanOptions options, double shots, Accuracy reached, Work work)
    {
        Accuracy comparable = reached with { Precision = Math.Min(reached.Precision, 0.5) };
        double withoutLimit = Costs
            .Of(target, options.Protocol, comparable, work, options.SuccessOf(target))
            .ExpectedShots;
        if (options.Complete || shots < WastefulFactor * withoutLimit)
            return;

        string limit =
            Layout.Allowed(options) == options.MaxSettings
                ? Invariant($"-MaxSettings {options.MaxSettings:N0}")
                : Invariant($"-ShotsPerSetting {options.ShotsPerSetting:N0}");
        work.Warn(
            Invariant(
                $"{limit} leaves so few settings that the plan's {shots:N0} shots will reach a precision of only "
                    + $"about {reached.Precision:G2}, as {withoutLimit:N0} shots would without it. Allow more settings."
            )
        );
    }
}
