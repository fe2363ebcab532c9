namespace QFidelity.Cmdlets;

/// <summary>The base of the cmdlets that hold an estimate, or a live device, against a threshold.</summary>
public abstract class VerdictCommand : QFidelityCommand
{
    private readonly CheckpointPath _checkpointPath = new();
    private bool _hasJudged;

    private protected VerdictCommand() { }

    /// <summary>The threshold. The check passes only if the lower end of the interval is at least this.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [InvariantNumber]
    public double AtLeast { get; set; }

    /// <summary>
    /// For a device that loses shots, a threshold for the success probability, which must be passed as well.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double? SuccessAtLeast { get; set; }

    /// <summary>An estimate to judge.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Estimate))]
    public FidelityEstimate Estimate { get; set; } = null!;

    /// <summary>The target. A simulated device brings its own.</summary>
    [Parameter(ValueFromPipeline = true, ParameterSetName = nameof(Device))]
    public Pvm? Pvm { get; set; }

    /// <summary>A device to run the Optimized protocol on, only until the threshold is decided.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Device))]
    public Device Device { get; set; } = null!;

    /// <summary>The least chance that the interval holds the true fidelity. The default is 0.95.</summary>
    [Parameter(ParameterSetName = nameof(Device))]
    [InvariantNumber]
    public double? Confidence { get; set; }

    /// <summary>Makes the random choices repeat exactly. Without it one is chosen.</summary>
    [Parameter(ParameterSetName = nameof(Device))]
    [InvariantNumber]
    public long? Seed { get; set; }

    /// <summary>
    /// The most shots to spend before the result counts as inconclusive: by default ten million, and no practical limit
    /// on a simulated device.
    /// </summary>
    [Parameter(ParameterSetName = nameof(Device))]
    [InvariantNumber]
    public long? MaxShots { get; set; }

    /// <summary>
    /// The chance that a qubit is prepared in the opposite eigenstate, to correct for: one value, or one for each
    /// qubit.
    /// </summary>
    [Parameter(ParameterSetName = nameof(Device))]
    [InvariantNumber]
    public double[]? PreparationError { get; set; }

    /// <summary>
    /// For a target that keeps its state, the chance that the final readout of an output qubit is wrong, to correct
    /// for: one value, or one for each output.
    /// </summary>
    [Parameter(ParameterSetName = nameof(Device))]
    [InvariantNumber]
    public double[]? FinalReadoutError { get; set; }

    /// <summary>A file that keeps every answer, so that the same command carries on after an interruption.</summary>
    [Parameter(ParameterSetName = nameof(Device))]
    public string? Checkpoint { get; set; }

    /// <summary>A name for the run, which the estimate and its report keep.</summary>
    [Parameter(ParameterSetName = nameof(Device))]
    public string? Label { get; set; }

    private protected override void Begin()
    {
        Verdict.CheckThreshold(AtLeast);
        SuccessVerdict.CheckThreshold(SuccessAtLeast);
    }

    private protected override void Process()
    {
        _hasJudged = true;
        FidelityEstimate estimate = ParameterSetName == nameof(Estimate) ? Estimate : RunUntilDecided();

        // The estimate may reach the user inside a result or an error.
        PortableState.AttachTo(estimate);
        Report(estimate, Verdict.Objection(estimate, AtLeast, SuccessAtLeast));
    }

    /// <summary>An acceptance check must not pass because nothing reached it.</summary>
    private protected override void End()
    {
        if (!_hasJudged)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "Nothing came to be checked. Pipe in an estimate or a device, or give -Device."
            );
    }

    private protected abstract void Report(FidelityEstimate estimate, QFidelityException? objection);

    private FidelityEstimate RunUntilDecided()
    {
        string? checkpoint = _checkpointPath.Take(this, Checkpoint);
        var run = new LiveRun(Pvm, Device, Seed, MaxShots, PreparationError, checkpoint)
        {
            Label = Label,
            FinalReadoutError = FinalReadoutError,
            SuccessAtLeast = SuccessAtLeast,
        };
        return run.Estimate(new PlanOptions { Accuracy = Accuracy.From(null, Confidence) }, AtLeast, Work);
    }
}
