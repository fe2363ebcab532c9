namespace QFidelity.Cmdlets;

/// <summary>Throws unless a fidelity is shown to be at least a threshold.</summary>
/// <remarks>
/// Made for acceptance checks in Pester and in scripts. The error is FidelityTooLow when the interval lies below the
/// threshold, and FidelityInconclusive when it contains it or the counts are not Consistent; the message gives the
/// interval, the shots and roughly how many more would settle it. The error's TargetObject is the estimate, ready for
/// Get-PauliRetention. On a device it runs only until the threshold is decided.
/// </remarks>
/// <example><code>
/// $device = New-Pvm Bell | New-SimulatedDevice -ReadoutError 0.005
/// Assert-Fidelity -Pvm (New-Pvm Bell) -Device $device -AtLeast 0.9 -PassThru</code>Passes, and shows how few shots it took.</example>
[Cmdlet(VerbsLifecycle.Assert, "Fidelity", DefaultParameterSetName = nameof(Estimate))]
[OutputType(typeof(FidelityEstimate))]
public sealed class AssertFidelityCommand : VerdictCommand
{
    /// <summary>Returns the estimate when the check passes.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Report(FidelityEstimate estimate, QFidelityException? objection)
    {
        if (objection is not null)
            ThrowTerminatingError(Errors.ToRecord(objection, estimate));
        if (PassThru)
            WriteObject(estimate);
    }
}
