namespace QFidelity.Cmdlets;

/// <summary>Tells whether a fidelity is shown to be at least a threshold.</summary>
/// <remarks>
/// True only if the whole interval is at or above the threshold. False covers both a fidelity that is too low and a
/// result that is inconclusive; -PassThru or -Verbose says which. Counts that are not Consistent never pass, and a
/// warning says so. On a device it runs only until the threshold is decided, which takes few shots when the device is
/// far from it.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.01 | Test-Fidelity -AtLeast 0.9</code>Decides in about 150 shots.</example>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1 | Invoke-FidelityEstimate | Test-Fidelity -AtLeast 0.95 -Verbose</code>Judges an estimate, and says why it fails.</example>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.1 | Test-Fidelity -AtLeast 0.95 -Label nightly -PassThru | Export-Csv ./checks.csv -Append</code>Adds the verdict and its figures to a log.</example>
[Cmdlet(VerbsDiagnostic.Test, "Fidelity", DefaultParameterSetName = nameof(Estimate))]
[OutputType(typeof(bool), typeof(FidelityCheck))]
public sealed class TestFidelityCommand : VerdictCommand
{
    /// <summary>
    /// Returns, in place of true or false, an object with the Result (Passed, Failed or Inconclusive), the Threshold
    /// and the Estimate. PowerShell takes any object as true, so test its Result.
    /// </summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    private protected override void Report(FidelityEstimate estimate, QFidelityException? objection)
    {
        if (objection is not null && estimate.Consistent == false && ParameterSetName == nameof(Estimate))
            Warn(objection.Message);
        WriteVerbose(objection?.Message ?? estimate.ToString());
        WriteObject(PassThru ? new FidelityCheck(estimate, AtLeast, objection) : objection is null);
    }
}
