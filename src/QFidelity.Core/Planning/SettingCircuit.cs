namespace QFidelity.Planning;

/// <summary>The gates that prepare a setting's input, and the readout of its outputs.</summary>
internal static class SettingCircuit
{
    public static IEnumerable<Operation> Preparing(Preparation preparation, Pvm target) =>
        preparation.IsOwnState
            ? Uncomputed(preparation.State, target.Realization(Work.Silent)!.Circuit)
            : Rotations(preparation, target.Wiring(Work.Silent)!.Inputs);

    /// <summary>The wire and the axis of each bit of the register final.</summary>
    public static FinalReadout[] Reading(Readout? readout, Wiring wiring) =>
        readout is null
            ? []
            : [.. wiring.Outputs.Select((wire, output) => new FinalReadout(wire, readout.Axes[output]))];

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
