namespace QFidelity.Targets;

/// <summary>
/// A circuit that performs a target, with mid-circuit measurements, resets and conditions if need be. Its qubits are
/// called wires here: each is one of the target's qubits, or an ancilla in |0⟩.
/// </summary>
/// <param name="Circuit">The circuit, without noise.</param>
/// <param name="Inputs">For each of the target's qubits, its wire. Ascending.</param>
/// <param name="Outputs">For each output qubit, its wire. Empty unless the target keeps its state.</param>
internal sealed record Wiring(DynamicCircuit Circuit, int[] Inputs, int[] Outputs)
{
    public int[] Ancillas => [.. Enumerable.Range(0, Circuit.Qubits).Except(Inputs)];

    /// <summary>A circuit as a user gave it.</summary>
    /// <param name="circuit">The circuit. Its noise is dropped.</param>
    /// <param name="ancillas">The wires that start in |0⟩, besides those that the circuit itself resets first.</param>
    public static Wiring Of(DynamicCircuit circuit, IEnumerable<int> ancillas)
    {
        int[] inputs = Realization.InputsAmong(circuit.Qubits, [.. ancillas.Union(circuit.Ancillas)]);
        return new Wiring(circuit.WithoutNoise(), inputs, []);
    }

    public static Wiring Of(Realization plain) => new(DynamicCircuit.From(plain.Circuit), plain.Inputs, []);

    public static Wiring Join(IReadOnlyList<Wiring> parts)
    {
        if (parts.Count == 1)
            return parts[0];

        List<int> inputs = [];
        List<int> outputs = [];
        int wires = 0;
        foreach (Wiring part in parts)
        {
            inputs.AddRange(part.Inputs.Select(wire => wires + wire));
            outputs.AddRange(part.Outputs.Select(wire => wires + wire));
            wires += part.Circuit.Qubits;
        }

        return new Wiring(DynamicCircuit.Join([.. parts.Select(part => part.Circuit)]), [.. inputs], [.. outputs]);
    }

    /// <summary>
    /// The groups of wires that no gate and no condition links, each as a circuit of its own. A group of ancillas alone
    /// goes with the first input.
    /// </summary>
    public List<WiringPiece> Split()
    {
        DisjointSets linked = Links();
        var steps = Circuit.Steps.ToLookup(step => linked.Find(step.Touched[0]));
        var inputs = PlacesByGroup(Inputs);
        var outputs = PlacesByGroup(Outputs);
        var bits = PlacesByGroup(Circuit.Measured);
        return [.. Enumerable.Range(0, Circuit.Qubits).GroupBy(linked.Find).Select(Piece)];

        ILookup<int, int> PlacesByGroup(IReadOnlyList<int> wires) =>
            Enumerable.Range(0, wires.Count).ToLookup(place => linked.Find(wires[place]));

        WiringPiece Piece(IGrouping<int, int> group)
        {
            int[] wires = [.. group];
            var place = new Placement([.. inputs[group.Key]], [.. outputs[group.Key]], [.. bits[group.Key]]);
            int LocalWire(int wire) => Array.BinarySearch(wires, wire);
            int LocalBit(int bit) => Array.BinarySearch(place.Bits, bit);

            Instruction[] own = [.. steps[group.Key].Select(step => step.Renumbered(LocalWire, LocalBit))];
            var wiring = new Wiring(
                new DynamicCircuit(wires.Length, own),
                Array.ConvertAll(place.Inputs, input => LocalWire(Inputs[input])),
                Array.ConvertAll(place.Outputs, output => LocalWire(Outputs[output]))
            );
            return new WiringPiece(wiring, place, wire => Describe(wires[wire]));
        }
    }

    /// <summary>A wire as -Ancilla and -Output count it, and as its file does if that differs.</summary>
    private string Describe(int wire)
    {
        int inFile = Circuit.Layout.QubitNumbers[wire];
        return inFile == wire ? Invariant($"qubit {wire}") : Invariant($"qubit {wire} (the file's qubit {inFile})");
    }

    private DisjointSets Links()
    {
        var linked = new DisjointSets(Circuit.Qubits);
        foreach (Instruction step in Circuit.Steps)
        {
            IEnumerable<int> bitsRead = (step as Instruction.Apply)?.Condition?.BitsRead ?? [];
            linked.Join(step.Touched.Concat(bitsRead.Select(bit => Circuit.Measured[bit])));
        }

        HashSet<int> fed = [.. Inputs.Select(linked.Find)];
        int[] unfed = [.. Enumerable.Range(0, Circuit.Qubits).Where(wire => !fed.Contains(linked.Find(wire)))];
        linked.Join([Inputs[0], .. unfed]);
        return linked;
    }
}
