namespace QFidelity.Cmdlets;

/// <summary>Puts targets side by side as one: their tensor product.</summary>
/// <remarks>
/// The first target takes the first qubits and the first outcome bits. The blocks stay apart,
/// so twenty two-qubit targets never become a 40-qubit vector. Either all of them keep their state, or none does.
/// </remarks>
/// <example><code>Join-Pvm (New-Pvm Bell), (New-Pvm Ejm)</code>A Bell measurement on qubits 0 and 1, and an elegant joint measurement on 2 and 3.</example>
/// <example><code>1..20 | ForEach-Object { New-Pvm Ejm } | Join-Pvm -Label 'Twenty pairs'</code>Targets from the pipeline, in order.</example>
[Cmdlet(VerbsCommon.Join, "Pvm")]
[OutputType(typeof(Pvm))]
public sealed class JoinPvmCommand : QFidelityCommand
{
    private readonly List<Pvm> _targets = [];

    /// <summary>The targets, in the order of their qubits.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Pvm[] Pvm { get; set; } = [];

    /// <summary>The name that results give the joined target.</summary>
    [Parameter]
    public string? Label { get; set; }

    private protected override void Process() => _targets.AddRange(Pvm);

    private protected override void End() => WriteObject(Catalogue.Join(_targets).Labelled(Label));
}
