namespace QFidelity.Cmdlets;

/// <summary>Writes a plan to a folder, with a runnable OpenQASM file for each setting.</summary>
/// <remarks>
/// The folder gets plan.json, which scores the results later; settings.csv, with Id, Preparation, Shots and File in
/// running order; and circuits/. It is written whole or not at all. A target given as vectors has no circuits, and a
/// warning says so.
/// </remarks>
/// <example><code>New-Pvm Bell | New-FidelityPlan -Shots 12000 | Export-FidelityPlan ./bell-run -QasmVersion 2</code>Twelve OpenQASM 2 files, and their shots.</example>
[Cmdlet(VerbsData.Export, "FidelityPlan", SupportsShouldProcess = true)]
public sealed class ExportFidelityPlanCommand : QFidelityCommand
{
    private bool _hasWritten;

    /// <summary>The folder, which is created if need be. No character is a wildcard.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    /// <summary>The plan, from New-FidelityPlan.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public FidelityPlan Plan { get; set; } = null!;

    /// <summary>The OpenQASM version of the circuits: 2, or 3 (the default).</summary>
    [Parameter]
    [InvariantNumber]
    [ValidateSet("2", "3")]
    public int QasmVersion { get; set; } = 3;

    /// <summary>Replaces a plan that is already in the folder. Other files there stay.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Process()
    {
        string folder = Paths.ToWrite(this, Path);
        if (_hasWritten)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"A folder holds one plan, and {folder} now holds the first that came. "
                    + $"Export each of the others to a folder of its own."
            );
        if (_hasWritten = ShouldProcess(folder))
            PlanFolder.Write(Plan, folder, QasmVersion, Force, Work);
    }
}
