namespace QFidelity.Cmdlets;

/// <summary>
/// Splits what a device lacks of a perfect fidelity into what can be calibrated away and what cannot.
/// </summary>
/// <remarks>
/// A Rotation row for each qubit gives what a rotation of it before the device would win back. Interaction is what a
/// unitary on several qubits would win beyond that, and Incoherent is the rest. The rows add up to 1 - F. Advice says
/// what to do, and Qasm gives it as gates. The counts must be complete: take them with -Complete, or as a tomography
/// table. The target, or each of its independent blocks, has at most three qubits. No shot is spent.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Misalignment 0.2 -Dephasing 0.01 | Invoke-FidelityEstimate -Complete -Precision 0.005 | Get-ErrorBudget</code>Tells a misalignment from dephasing.</example>
[Cmdlet(VerbsCommon.Get, "ErrorBudget")]
[OutputType(typeof(ErrorBudgetEntry))]
public sealed class GetErrorBudgetCommand : QFidelityCommand
{
    /// <summary>An estimate from complete counts.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public FidelityEstimate Estimate { get; set; } = null!;

    private protected override void Process() =>
        WriteObject(ErrorBudget.For(Estimate, Work), enumerateCollection: true);
}
