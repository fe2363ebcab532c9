namespace QFidelity.Simulation;

/// <summary>
/// All that a Clifford piece can be asked, moved back to its start, and the places where that can go wrong.
/// </summary>
/// <param name="Frame">What each row stands for.</param>
/// <param name="Start">The rows, as strings on the wires before the first step. Do not change it.</param>
/// <param name="Wires">The number of wires.</param>
/// <param name="Inputs">For each input, its wire. The others start in |0⟩.</param>
/// <param name="Sites">The places inside the circuit where an error flips some row, in order of time.</param>
internal sealed record Observables(Frame Frame, Tableau Start, int Wires, int[] Inputs, IReadOnlyList<FaultSite> Sites)
{
    public int[] Ancillas => [.. Enumerable.Range(0, Wires).Except(Inputs)];

    public static Observables Of(StabilizerBlock block)
    {
        var start = new Tableau(block.Qubits, block.Generators);
        return new Observables(
            new Frame(block.OutcomeBits, 0),
            start,
            block.Qubits,
            [.. Enumerable.Range(0, block.Qubits)],
            []
        );
    }

    public static Observables Of(NoisyCircuit circuit, Work work)
    {
        var deferred = new DeferredCircuit(circuit, work);
        var frame = new Frame(circuit.OutcomeBits, circuit.Outputs.Length);
        var rows = new Tableau(deferred.Wires, AtEnd(deferred, frame));
        Stack<FaultSite> sites = [];
        foreach (DeferredStep step in deferred.Steps.Reverse())
        {
            work.Check();
            if (step.Noise is not null && FaultSite.At(step.Noise, step.Wires, rows) is { } site)
                sites.Push(site with { Share = step.Share });
            if (step.Gate is not null)
                rows.PullBack(step.Gate, step.Wires);
        }

        return new Observables(frame, rows, deferred.Wires, circuit.Inputs, [.. sites]);
    }

    /// <summary>
    /// The same rows, moved further back through a perfect circuit that makes the states of a rank-one block. Its
    /// inputs are the bits of the outcome that names a state.
    /// </summary>
    public Observables BeforePreparing(StabilizerBlock states, Work work)
    {
        Circuit measuring = CliffordSynthesis.Measuring(states.Qubits, states.Generators, work);
        var rows = new Tableau(Wires, Start.Rows(work));
        foreach (Operation operation in measuring.Operations)
        {
            work.Check();
            rows.PullBack(operation.Gate.Inverse, Array.ConvertAll(operation.Qubits, qubit => Inputs[qubit]));
        }

        return this with
        {
            Start = rows,
            Inputs = [.. measuring.Measured.Select(qubit => Inputs[qubit])],
        };
    }

    private static PauliString[] AtEnd(DeferredCircuit circuit, Frame frame)
    {
        var rows = new PauliString[frame.Rows];
        Array.Fill(rows, new PauliString(circuit.Wires));
        foreach (var (bit, wire) in circuit.Records.Indexed())
            rows[bit] = new PauliString(circuit.Wires) { [wire] = 'Z' };
        foreach (var (output, wire) in circuit.Outputs.Indexed())
        {
            foreach (char axis in "XYZ")
                rows[frame.Row(output, axis)] = new PauliString(circuit.Wires) { [wire] = axis };
        }

        return rows;
    }
}
