namespace QFidelity.Cmdlets;

/// <summary>Writes a plan to a folder, with a runnable OpenQASM file for each setting.</summary>
/// <remarks>
/// The folder gets plan.json, which scores the results later; settings.csv, with Id, Preparation, Shots, File and Name
/// in running order, and Readout if the target keeps its state; and circuits/. It is written whole or not at all. A
/// target given as vectors has no circuits, and a warning says so. Save each result under its Name: it may then come
/// back in any order, and no other plan accepts it.
/// </remarks>
/// <example><code>New-Pvm Bell | New-FidelityPlan -Shots 12000 | Export-FidelityPlan ./bell-run -QasmVersion 2</code>An OpenQASM 2 file for each setting, and their shots.</example>
/// <example><code>New-Pvm Ghz -Qubits 8 | New-FidelityPlan -Shots 2000 -ShotsPerSetting 1 | Export-FidelityPlan ./ghz-run -Template</code>One circuit, and a table with 2,000 rows of its angles.</example>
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

    /// <summary>
    /// Writes one circuit with free angles in place of circuits/: template.qasm, the angles of each setting in
    /// parameters.csv, and the target's circuit alone in measurement.qasm. The plan needs -ShotsPerSetting.
    /// </summary>
    [Parameter]
    public SwitchParameter Template { get; set; }

    /// <summary>
    /// Leaves out the barriers, for importers such as Cirq's that reject them. A compiler may then merge the
    /// preparation into the measurement, so do not let it optimise.
    /// </summary>
    [Parameter]
    public SwitchParameter NoBarrier { get; set; }

    /// <summary>
    /// Names the outcome's register after the plan and the setting, in place of c. SDKs write that name into their
    /// results.
    /// </summary>
    [Parameter]
    public SwitchParameter NamedRegister { get; set; }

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

        var options = new ExportOptions
        {
            QasmVersion = QasmVersion,
            Overwrite = Force,
            Template = Template,
            NoBarrier = NoBarrier,
            NamedRegister = NamedRegister,
        };
        _hasWritten = ShouldProcess(folder);
        if (_hasWritten)
            PlanFolder.Write(Plan, folder, options, Work);
    }
}
