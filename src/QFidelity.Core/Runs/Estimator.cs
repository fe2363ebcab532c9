namespace QFidelity.Runs;

/// <summary>Where a run starts: plans, asks a device and scores.</summary>
internal static class Estimator
{
    /// <summary>Estimates a device's fidelity, and keeps every answer in a checkpoint if a path is given.</summary>
    /// <param name="request">What to estimate. Its options' own seed is replaced.</param>
    /// <param name="seed">The seed asked for. Without one the checkpoint's is taken, or a new one.</param>
    /// <param name="checkpoint">The path, or null.</param>
    /// <param name="work">Warnings, progress and cancellation.</param>
    public static FidelityEstimate Run(RunRequest request, long? seed, string? checkpoint, Work work)
    {
        request.Check();
        using Journal journal = checkpoint is null
            ? new Journal(seed)
            : new CheckpointJournal(checkpoint, RunIdentity.Of(request), seed, work);
        request = request with { Options = request.Options with { Seed = journal.Seed } };

        FidelityEstimate estimate =
            request.Options.Protocol == Protocol.Optimized
                ? new OptimizedRun(request, journal, work).Run()
                : RunFixedPlan(request, journal, work);

        journal.Finish(work);
        return estimate;
    }

    /// <summary>Runs a plan's settings. Without a seed, a simulator's is new at every run.</summary>
    public static CountSet Execute(FidelityPlan plan, Device device, long? seed, string? checkpoint, Work work)
    {
        device.CheckFits(plan.Pvm);
        using Journal journal = checkpoint is null
            ? new Journal(seed)
            : new CheckpointJournal(checkpoint, RunIdentity.Of(plan, device), seed, work);

        CountSet counts = journal.Ask(device, plan.Settings, work);
        journal.Finish(work);
        return counts;
    }

    private static FidelityEstimate RunFixedPlan(RunRequest request, Journal journal, Work work)
    {
        FidelityPlan plan = journal.Plan(() => Planner.Plan(request.Target, request.Options, work), work);
        CountSet counts = journal.Ask(request.Device, plan.Settings, work);
        return new PlanEstimator(plan, request.Options.Accuracy.Confidence, request.Error, work).Estimate(
            counts,
            request.Describe()
        );
    }
}
