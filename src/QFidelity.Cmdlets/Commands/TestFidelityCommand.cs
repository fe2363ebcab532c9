namespace QFidelity.Cmdlets;

/// <summary>Tells whether a fidelity is shown to be at least a threshold.</summary>
/// <remarks>
/// True only if the whole interval is at or above the threshold. False covers both a fidelity that is too low and a
/// result that is inconclusive; -Verbose says which. On a device it runs only until the threshold is decided, which
/// takes few shots when the device is far from it.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.01 | Test-Fidelity -AtLeast 0.9</code>Decides in about 150 shots.</example>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1 | Invoke-FidelityEstimate | Test-Fidelity -AtLeast 0.95 -Verbose</code>Judges an estimate, and says why it fails.</example>
[Cmdlet(VerbsDiagnostic.Test, "Fidelity", DefaultParameterSetName = nameof(Estimate))]
[OutputType(typeof(bool))]
public sealed class TestFidelityCommand : VerdictCommand
{
    private protected override void Report(FidelityEstimate estimate, QFidelityException? objection)
    {
        WriteVerbose(objection?.Message ?? estimate.ToString());
        WriteObject(objection is null);
    }
}
