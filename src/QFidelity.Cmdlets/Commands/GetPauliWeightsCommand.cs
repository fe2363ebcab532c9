namespace QFidelity.Cmdlets;

/// <summary>Lists the Pauli strings that a target is made of, heaviest first.</summary>
/// <remarks>
/// A string's weight is the sum over outcomes of its squared coefficient in their projectors, scaled so that the
/// weights sum to 1. Strings of weight 0 are left out. The list is streamed, so -Top or Select-Object -First is quick
/// at any size of stabilizer or joined target.
/// </remarks>
/// <example><code>New-Pvm Ejm -Theta pi/3 | Get-PauliWeights</code>Every string of an elegant joint measurement.</example>
/// <example><code>New-Pvm Ghz -Qubits 1000 | Get-PauliWeights -Top 2</code>Two of 2^1000 strings, all of one weight.</example>
[Cmdlet(VerbsCommon.Get, "PauliWeights")]
[OutputType(typeof(PauliWeight))]
public sealed class GetPauliWeightsCommand : PvmCommand
{
    /// <summary>Stops after this many strings.</summary>
    [Parameter]
    [InvariantNumber]
    public int? Top { get; set; }

    private protected override void Begin()
    {
        if (Top < 0)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Top is {Top}. Give a number of strings, 0 or more.")
            );
    }

    private protected override void Process()
    {
        Pvm.RefuseKeptState("Get-PauliWeights");
        var weights = Pvm.Form.Weights(Work);
        foreach (PauliWeight weight in Top is int top ? weights.Take(top) : weights)
            WriteObject(weight);
    }
}
