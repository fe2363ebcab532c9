namespace QFidelity.Cmdlets;

/// <summary>
/// Shows which check and which data qubit of a measurement are worst, from the counts of an estimate.
/// </summary>
/// <remarks>
/// <para>A check is an outcome bit that measures a Pauli string. Its ErrorRate is the share of the shots that prepared
/// an eigenstate of that string in which the bit came out wrong, whatever the cause. A bad data qubit therefore raises
/// every check that reads it.</para>
/// <para>For a target made with -KeepsState, the data qubits follow. A qubit's ErrorRate is the chance that a fault on
/// it, just before or just after the measurement, is the only fault of a shot. Its StandardError is about the
/// estimate's -Precision, so ask for a third of the rate that you want to see.</para>
/// <para>Each kind comes worst first, and qubits have the numbers of the circuit's file. No shot is spent. The rates
/// include the errors of preparation and final readout, even where the estimate was corrected for them.</para>
/// </remarks>
/// <example><code>New-Pvm -Stabilizer ZZI, IZZ -KeepsState | New-SimulatedDevice -PreparationError 0, 0, 0.1 | Invoke-FidelityEstimate | Get-CheckError</code>Qubit 2 arrives flipped, and the check that reads it suffers.</example>
/// <example><code>New-Pvm Ghz -Qubits 6 | New-SimulatedDevice -GateError 0.01 | Invoke-FidelityEstimate | Get-CheckError -Top 2</code>The two worst checks of a target that is judged by its outcomes.</example>
[Cmdlet(VerbsCommon.Get, "CheckError")]
[OutputType(typeof(CheckError))]
public sealed class GetCheckErrorCommand : QFidelityCommand
{
    /// <summary>An estimate from Invoke-FidelityEstimate or Measure-Fidelity.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public FidelityEstimate Estimate { get; set; } = null!;

    /// <summary>Gives only this many checks, and this many data qubits.</summary>
    [Parameter]
    [InvariantNumber]
    public int? Top { get; set; }

    private protected override void Process() =>
        WriteObject(CheckErrors.Find(Estimate, Work, Top), enumerateCollection: true);
}
