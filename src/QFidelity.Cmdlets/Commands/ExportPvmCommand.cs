namespace QFidelity.Cmdlets;

/// <summary>Stores a target as JSON that Import-Pvm reads back exactly.</summary>
/// <remarks>
/// The file holds the target's name and its circuit, generators or states. It is written whole or not at all.
/// </remarks>
/// <example><code>New-Pvm Random -Qubits 3 | Export-Pvm ./random.json</code>Keeps a random basis for a later run.</example>
/// <seealso cref="ImportPvmCommand"/>
[Cmdlet(VerbsData.Export, "Pvm", SupportsShouldProcess = true)]
public sealed class ExportPvmCommand : QFidelityCommand
{
    private Pvm? _target;

    /// <summary>The file to write. No character is taken as a wildcard.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    /// <summary>The target. A file holds one.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public Pvm Pvm { get; set; } = null!;

    /// <summary>Replaces the file if it exists.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    private protected override void Process() =>
        _target = _target is null
            ? Pvm
            : throw new QFidelityException(
                ErrorId.InvalidArgument,
                "Several targets came down the pipeline, and a file holds one. "
                    + "Export each to its own file, or use Join-Pvm."
            );

    private protected override void End()
    {
        if (_target is null)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "No target came down the pipeline, so nothing was written."
            );
        string file = Paths.ToWrite(this, Path);
        if (ShouldProcess(file))
            TargetFile.Write(_target, file, Force);
    }
}
