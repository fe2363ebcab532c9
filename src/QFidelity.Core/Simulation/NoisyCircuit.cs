namespace QFidelity.Simulation;

/// <summary>Some of a target's circuit, with depolarizing noise on each gate's own wires.</summary>
/// <param name="Circuit">The gates and the readout.</param>
/// <param name="Inputs">For each input, its wire. The other wires start in |0⟩.</param>
/// <param name="Strengths">The noise after each step.</param>
/// <param name="Qubits">For each input, the target's qubit. Ascending.</param>
/// <param name="Bits">For each outcome bit, the target's. Ascending.</param>
internal sealed record NoisyCircuit(Circuit Circuit, int[] Inputs, double[] Strengths, int[] Qubits, int[] Bits)
{
    /// <summary>
    /// The independent circuits of a target. One that is never read keeps no gates, since they change nothing.
    /// </summary>
    public static List<NoisyCircuit> Split(Pvm target, Noise noise, Work work)
    {
        List<NoisyCircuit> circuits = [];
        (int firstQubit, int firstBit, int firstStep) = (0, 0, 0);
        foreach (Realization whole in target.Sources.Select(source => source.Realization(work)!))
        {
            work.Check();
            var components = whole.Split();
            var owners = components
                .SelectMany((component, index) => component.Wires.Select(wire => (wire, index)))
                .ToDictionary();
            var strengths = whole
                .Circuit.Steps.Select(
                    (step, index) =>
                        (
                            Owner: owners[step.Qubits[0]],
                            Strength: noise.Calibrated?.Steps[firstStep + index]
                                ?? (step.Qubits.Length > 1 ? noise.GateError : noise.SingleQubitGateError)
                        )
                )
                .ToLookup(step => step.Owner, step => step.Strength);
            circuits.AddRange(
                components.Select(
                    (component, index) =>
                    {
                        var (circuit, inputs) =
                            component.Bits.Length > 0
                                ? component.Realization
                                : Realization.Plain(new Circuit(component.Qubits.Length, [], []));
                        return new NoisyCircuit(
                            circuit,
                            inputs,
                            [.. strengths[index].Take(circuit.Steps.Count)],
                            Array.ConvertAll(component.Qubits, qubit => firstQubit + qubit),
                            Array.ConvertAll(component.Bits, bit => firstBit + bit)
                        );
                    }
                )
            );
            (firstQubit, firstBit, firstStep) = (
                firstQubit + whole.Inputs.Length,
                firstBit + whole.Circuit.Measured.Count,
                firstStep + whole.Circuit.Steps.Count
            );
        }

        return circuits;
    }

    /// <summary>The circuits side by side, with inputs and outcome bits back in the target's order.</summary>
    public static NoisyCircuit Merge(NoisyCircuit[] parts)
    {
        if (parts.Length == 1)
            return parts[0];

        var (joined, inputs) = Realization.Join([.. parts.Select(part => new Realization(part.Circuit, part.Inputs))]);
        int[] qubits = [.. parts.SelectMany(part => part.Qubits)],
            bits = [.. parts.SelectMany(part => part.Bits)],
            measured = [.. joined.Measured];
        Array.Sort(qubits, inputs);
        Array.Sort(bits, measured);
        return new(
            new Circuit(joined.Qubits, joined.Operations, measured),
            inputs,
            [.. parts.SelectMany(part => part.Strengths)],
            qubits,
            bits
        );
    }

    /// <summary>The steps from last to first, each with the noise that follows it.</summary>
    public IEnumerable<(Operation Step, double Strength)> Backwards() => Circuit.Steps.Zip(Strengths).Reverse();
}
