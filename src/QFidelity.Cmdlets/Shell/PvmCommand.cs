namespace QFidelity.Cmdlets;

/// <summary>The base of the cmdlets that work on one target at a time.</summary>
public abstract class PvmCommand : QFidelityCommand
{
    private protected PvmCommand() { }

    /// <summary>The target, from New-Pvm, Import-Pvm or Join-Pvm.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public Pvm Pvm { get; set; } = null!;
}
