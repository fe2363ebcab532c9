namespace QFidelity.Planning;

/// <summary>The gates that prepare a setting's input.</summary>
internal static class SettingCircuit
{
    public static IEnumerable<Operation> Preparing(Preparation preparation, Realization realization) =>
        preparation.IsOwnState
            ? Uncomputed(preparation.State, realization.Circuit)
            : Rotations(preparation, realization.Inputs);

    /// <summary>X for a minus sign, then H to reach the X axis, then S to reach Y.</summary>
    private static IEnumerable<Operation> Rotations(Preparation preparation, int[] wires)
    {
        for (int qubit = 0; qubit < wires.Length; qubit++)
        {
            if (preparation.Signs[qubit])
                yield return new Operation(Gates.X, [wires[qubit]]);
            if (preparation.Axes[qubit] != 'Z')
                yield return new Operation(Gates.H, [wires[qubit]]);
            if (preparation.Axes[qubit] == 'Y')
                yield return new Operation(Gates.S, [wires[qubit]]);
        }
    }

    /// <summary>The outcome as a computational state, then the circuit backwards.</summary>
    private static IEnumerable<Operation> Uncomputed(Outcome state, Circuit circuit)
    {
        var flips = circuit.Measured.Where((_, bit) => state.Bits[bit]).Select(wire => new Operation(Gates.X, [wire]));
        var undone = circuit.Steps.Reverse().Select(step => step with { Gate = step.Gate.Inverse });
        return flips.Concat(undone);
    }
}
