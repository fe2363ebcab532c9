namespace QFidelity.Cmdlets;

/// <summary>Runs a plan's settings on a device, and gives the counts.</summary>
/// <remarks>
/// The rows have a Preparation, an Outcome and Shots. Pipe them to Measure-Fidelity, or keep them with Export-Csv.
/// Measure-Fidelity learns from them which device gave them, and whether it was simulated; a CSV file does not keep
/// that.
/// </remarks>
/// <example><code>
/// $plan = New-Pvm Bell | New-FidelityPlan
/// Invoke-FidelityPlan $plan (New-Pvm Bell | New-SimulatedDevice -ReadoutError 0.02) | Measure-Fidelity -Plan $plan</code>A rehearsal before paying for the real run.</example>
[Cmdlet(VerbsLifecycle.Invoke, "FidelityPlan", DefaultParameterSetName = nameof(Plan))]
[OutputType(typeof(CountRow))]
public sealed class InvokeFidelityPlanCommand : QFidelityCommand
{
    private readonly CheckpointPath _checkpointPath = new();

    /// <summary>The plan, from New-FidelityPlan or Import-FidelityPlan.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Plan))]
    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = nameof(Device))]
    public FidelityPlan Plan { get; set; } = null!;

    /// <summary>The device, from New-SimulatedDevice or New-ScriptDevice.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true, ParameterSetName = nameof(Plan))]
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Device))]
    public Device Device { get; set; } = null!;

    /// <summary>Makes a simulated device's answers repeat exactly.</summary>
    [Parameter]
    [InvariantNumber]
    public long? Seed { get; set; }

    /// <summary>
    /// A file that gets each answer before the next is asked for. After an error, Ctrl-C or a crash, the same command
    /// with the same plan carries on and repeats no recorded shot.
    /// </summary>
    [Parameter]
    public string? Checkpoint { get; set; }

    private protected override void Process()
    {
        CountSet counts = Estimator.Execute(Plan, Device, Seed, _checkpointPath.Take(this, Checkpoint), Work);
        WriteObject(RowOrigin.Marked(counts.Rows, Device), enumerateCollection: true);
    }
}
