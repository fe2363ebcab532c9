namespace QFidelity.Cmdlets;

/// <summary>
/// Shows how well a device reads each Pauli string of its target, from the counts that an estimate already holds.
/// </summary>
/// <remarks>
/// A string's retention is 1 on a perfect device and 0 on one that is blind to it, so the pattern names the fault: a
/// Bell measurement that loses XX and YY but keeps ZZ has a phase problem. No shot is spent, and the estimate's
/// -PreparationError is corrected for. Strings come heaviest first, without the identity. A target above 6 qubits lists
/// each block's own strings, and a large stabilizer block its generators and the other strings that were tested often.
/// Where the counts cannot give a retention, it is null and a warning says why.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Dephasing 0.05 | Invoke-FidelityEstimate | Get-PauliRetention</code>Phase noise spares ZZ.</example>
/// <example><code>New-Pvm Ejm -Theta pi/3 | New-SimulatedDevice -Misalignment 0.3 | Invoke-FidelityEstimate | Get-PauliRetention -Top 3</code>The three strings that carry most of this target.</example>
[Cmdlet(VerbsCommon.Get, "PauliRetention")]
[OutputType(typeof(PauliRetention))]
public sealed class GetPauliRetentionCommand : QFidelityCommand
{
    /// <summary>An estimate from Invoke-FidelityEstimate or Measure-Fidelity.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public FidelityEstimate Estimate { get; set; } = null!;

    /// <summary>
    /// Gives this many strings. Without it, a block lists at most its 255 heaviest, or all its generators.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public int? Top { get; set; }

    private protected override void Process() =>
        WriteObject(Diagnoser.Retention(Estimate, Work, Top), enumerateCollection: true);
}
