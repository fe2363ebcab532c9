namespace QFidelity.Cmdlets;

/// <summary>Shows which outcomes a device mistakes for which, from the counts that an estimate already holds.</summary>
/// <remarks>
/// Each row gives the chance of an outcome on the target's state for the expected one, with its standard error. No shot
/// is spent, and the estimate's -PreparationError is corrected for. For a parity check the input is a random state of
/// the expected subspace. A target above 6 qubits gets each small block's own matrix, and two error rates for each
/// other outcome bit; Bits then names the bits that a row is about. Where the counts cannot give an entry, its
/// Probability is null and a warning says why. Another warning says when the entries are mostly noise.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -ReadoutError 0.01, 0.08 | Invoke-FidelityEstimate | Get-ConfusionMatrix</code>A readout that loses ones.</example>
/// <example><code>New-Pvm Bell | New-SimulatedDevice | Invoke-FidelityEstimate | Get-ConfusionMatrix -Physical</code>A perfect device, with no negative chance.</example>
/// <example><code>
/// New-Pvm Ghz -Qubits 20 | New-SimulatedDevice -GateError 0.005 | Invoke-FidelityEstimate | Get-ConfusionMatrix |
///     Sort-Object Probability -Descending | Select-Object -First 3</code>The worst outcome bits of a large measurement.</example>
[Cmdlet(VerbsCommon.Get, "ConfusionMatrix")]
[OutputType(typeof(ConfusionEntry))]
public sealed class GetConfusionMatrixCommand : QFidelityCommand
{
    /// <summary>An estimate from Invoke-FidelityEstimate or Measure-Fidelity.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public FidelityEstimate Estimate { get; set; } = null!;

    /// <summary>
    /// Gives the chances of the real measurement under which the counts are likeliest, so that none is negative. They
    /// are easier to read, but near 0 and 1 they are biased inward.
    /// </summary>
    [Parameter]
    public SwitchParameter Physical { get; set; }

    private protected override void Process()
    {
        var entries = Physical ? Diagnoser.PhysicalConfusion(Estimate, Work) : Diagnoser.Confusion(Estimate, Work);
        if (!Physical)
            ConfusionNoise.Check(entries, Work);
        WriteObject(entries, enumerateCollection: true);
    }
}
