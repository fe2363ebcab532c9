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

    public double[]? FinalReadoutError { get; init; }

    public double? SuccessAtLeast { get; init; }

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
        long maxShots = MaxShots ?? (Device.SimulatedTarget is null ? PlanOptions.DefaultMaxShots : Limits.Shots);
        var error = Experiments
            .PreparationError.From(PreparationError, target.Qubits)
            .WithFinal(FinalReadoutError, target.OutputQubits);

        var request = new RunRequest(target, Device, options with { MaxShots = maxShots }, error, threshold)
        {
            SuccessThreshold = SuccessAtLeast,
        };
        return Estimator.Run(request, Seed, CheckpointFile, work).From(Origin.Of(Device).Labelled(Label));
    }
}
