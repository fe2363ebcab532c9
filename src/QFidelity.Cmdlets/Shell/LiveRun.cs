namespace QFidelity.Cmdlets;

/// <summary>The parameters that every cmdlet which estimates on a device has, and their defaults.</summary>
internal sealed record LiveRun(
    Pvm? Pvm,
    Device Device,
    long? Seed,
    long? MaxShots,
    double[]? PreparationError,
    string? CheckpointFile
)
{
    public string? Label { get; init; }

    public FidelityEstimate Estimate(PlanOptions options, double? threshold, Work work) =>
        WarningLog.Keep(work, logged => Run(options, threshold, logged));

    private FidelityEstimate Run(PlanOptions options, double? threshold, Work work)
    {
        Pvm target = Pvm
            ?? Device.SimulatedTarget
            ?? throw new QFidelityException(
                ErrorId.InvalidArgument,
                "Only a simulated device brings its own target. Give -Pvm, such as (New-Pvm Bell)."
            );
        FidelityEstimate estimate = Checkpointing.Estimate(
            target,
            Device,
            options with
            {
                MaxShots = MaxShots ?? (Device.SimulatedTarget is null ? PlanOptions.DefaultMaxShots : Limits.Shots),
            },
            Experiments.PreparationError.From(PreparationError, target.Qubits),
            threshold,
            Seed,
            CheckpointFile,
            work
        );
        return estimate.From(Origin.Of(Device).Labelled(Label));
    }
}
