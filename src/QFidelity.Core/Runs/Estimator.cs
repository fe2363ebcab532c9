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
        if (journal.IsVersion1)
            request = request with { Options = request.Options with { Version = 1 } };

        FidelityEstimate estimate = request.Options is { Protocol: Protocol.Optimized, Shots: null }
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
            : OpenCheckpoint(checkpoint, ref plan, device, seed, work);

        CountSet counts = journal.Ask(device, plan.Settings, work);
        journal.Finish(work);
        return counts;
    }

    /// <summary>
    /// A script may make its plan anew from a seed. If its checkpoint is of version 1, that seed gave a plan of version
    /// 1.
    /// </summary>
    private static CheckpointJournal OpenCheckpoint(
        string path,
        ref FidelityPlan plan,
        Device device,
        long? seed,
        Work work
    )
    {
        try
        {
            return new CheckpointJournal(path, RunIdentity.Of(plan, device), seed, work);
        }
        catch (QFidelityException other)
            when (other.Id == ErrorId.CheckpointMismatch && plan.Options is { Passes: null } options)
        {
            plan = Planner.Plan(plan.Pvm, options with { Version = 1 }, work.Quiet);
            var journal = new CheckpointJournal(path, RunIdentity.Of(plan, device), seed, work);
            work.Warn(
                $"The checkpoint {path} holds the plan that an earlier release made from the same options and "
                    + $"seed. Its settings are the ones that are run."
            );
            return journal;
        }
    }

    private static FidelityEstimate RunFixedPlan(RunRequest request, Journal journal, Work work)
    {
        // A simulator cannot drift.
        PlanOptions options = request.Device.SimulatedTarget is null
            ? request.Options
            : request.Options with
            {
                Passes = 1,
            };
        FidelityPlan plan = journal.Plan(() => Planner.Plan(request.Target, options, work), work);
        CountSet counts = journal.Ask(request.Device, plan.Settings, work);
        var estimator = new CountEstimator(request.Target, plan, request.Options.Accuracy.Confidence, request.Error);
        return estimator.Estimate(counts, request.Describe(), work);
    }
}
