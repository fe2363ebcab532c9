namespace QFidelity.Cmdlets;

/// <summary>Gives the stabilizer Rényi entropy of a target: how far it is from a stabilizer measurement.</summary>
/// <remarks>
/// It is the Rényi entropy of the target's Pauli weights less the logarithm of its number of outcomes, in nats.
/// A stabilizer measurement has none, and the shots that an estimate needs grow with it.
/// </remarks>
/// <example><code>New-Pvm Ejm | Measure-StabilizerRenyiEntropy -Alpha 0, 1, 2, Infinity</code>Four orders, of which 1 and Infinity are limits.</example>
/// <example><code>New-Pvm Random -Qubits 2 -Seed 1 | Measure-StabilizerRenyiEntropy -PerOutcome</code>The entropy of each outcome's state.</example>
[Cmdlet(VerbsDiagnostic.Measure, "StabilizerRenyiEntropy")]
[OutputType(typeof(StabilizerEntropy))]
public sealed class MeasureStabilizerRenyiEntropyCommand : PvmCommand
{
    /// <summary>The orders, each from 0 to Infinity.</summary>
    [Parameter]
    [InvariantNumber]
    [ValidateNotNullOrEmpty]
    public double[] Alpha { get; set; } = [2];

    /// <summary>Gives the entropy of each outcome that can occur, in place of that of the whole measurement.</summary>
    [Parameter]
    public SwitchParameter PerOutcome { get; set; }

    private protected override void Begin() => Array.ForEach(Alpha, StabilizerEntropy.CheckOrder);

    private protected override void Process()
    {
        Pvm.RefuseKeptState("The stabilizer entropy");
        foreach (double alpha in Alpha)
        {
            foreach (
                StabilizerEntropy entropy in PerOutcome
                    ? StabilizerEntropy.PerOutcome(Pvm, alpha, Work)
                    : [StabilizerEntropy.Of(Pvm, alpha, Work)]
            )
                WriteObject(entropy);
        }
    }
}
