namespace QFidelity.Cmdlets;

/// <summary>Estimates a device's measurement fidelity: plans, runs and scores.</summary>
/// <remarks>
/// Optimized runs in a few batches and stops once both ends of the interval are within -Precision of the estimate. It
/// warns if the batches disagree by more than chance allows. The paper's protocols run one fixed plan. The interval
/// assumes independent shots, and the fidelity includes any error in the preparations unless -PreparationError corrects
/// for it.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1 | Invoke-FidelityEstimate</code>A noisy Bell measurement to plus or minus 0.01 at 95%.</example>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1 | Invoke-FidelityEstimate -Protocol Efficient -Epsilon 0.05 -Delta 0.05 -Seed 1</code>The paper's protocol, repeatably.</example>
/// <example><code>
/// $bench = New-ScriptDevice -Qubits 1 { param($Setting) @{ '0' = $Setting.Shots } }
/// Invoke-FidelityEstimate (New-Pvm Computational -Qubits 1) $bench -Precision 0.05 -Checkpoint ./stuck.jsonl</code>A scripted device, here one that is stuck, with every answer kept on disk.</example>
[Cmdlet(VerbsLifecycle.Invoke, "FidelityEstimate", DefaultParameterSetName = nameof(Pvm))]
[OutputType(typeof(FidelityEstimate))]
public sealed class InvokeFidelityEstimateCommand : PlanningCommand
{
    private readonly CheckpointPath _checkpointPath = new();

    /// <summary>The target. A simulated device brings its own.</summary>
    [Parameter(Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Pvm))]
    [Parameter(ValueFromPipeline = true, ParameterSetName = nameof(Device))]
    public Pvm? Pvm { get; set; }

    /// <summary>The device, from New-SimulatedDevice or New-ScriptDevice.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true, ParameterSetName = nameof(Pvm))]
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Device))]
    public Device Device { get; set; } = null!;

    /// <summary>
    /// The chance that a qubit is prepared in the opposite eigenstate, to correct for: one value, or one for each
    /// qubit.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double[]? PreparationError { get; set; }

    /// <summary>
    /// For a target that keeps its state, the chance that the final readout of an output qubit is wrong, to correct
    /// for: one value, or one for each output.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double[]? FinalReadoutError { get; set; }

    /// <summary>
    /// A file that gets each answer before the next is asked for. After an error, Ctrl-C or a crash, the same command
    /// carries on and repeats no recorded shot.
    /// </summary>
    [Parameter]
    public string? Checkpoint { get; set; }

    /// <summary>A name for the run, which the estimate and its report keep.</summary>
    [Parameter]
    public string? Label { get; set; }

    private protected override void Process()
    {
        string? checkpoint = _checkpointPath.Take(this, Checkpoint);
        var run = new LiveRun(Pvm, Device, Seed, MaxShots, PreparationError, checkpoint)
        {
            Label = Label,
            FinalReadoutError = FinalReadoutError,
        };
        var options = new PlanOptions
        {
            Protocol = Protocol,
            Accuracy = Accuracy,
            MaxSettings = MaxSettings,
            Shots = Shots,
            Complete = IsComplete(),
        };
        WriteObject(run.Estimate(options, threshold: null, Work));
    }
}
