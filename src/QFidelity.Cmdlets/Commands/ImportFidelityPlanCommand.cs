namespace QFidelity.Cmdlets;

/// <summary>Reads a plan back from its folder or its plan.json.</summary>
/// <remarks>
/// The plan scores counts exactly as it did when it was exported, in this release and in later ones. A plan.json that
/// has been edited is refused.
/// </remarks>
/// <example><code>
/// New-Pvm Bell | New-FidelityPlan | Export-FidelityPlan ./queued
/// Import-FidelityPlan ./queued</code>Picks a plan up again once its job has left the queue.</example>
[Cmdlet(VerbsData.Import, "FidelityPlan", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(FidelityPlan))]
public sealed class ImportFidelityPlanCommand : ImportCommand
{
    private protected override void Process()
    {
        foreach (string path in ResolvePaths())
            WriteObject(PlanFolder.Read(path, Work));
    }
}
