namespace QFidelity.Targets;

/// <summary>
/// A circuit that performs a target. Its qubits are called wires here: each is one of the target's qubits, or an
/// ancilla in |0⟩.
/// </summary>
/// <param name="Circuit">The circuit.</param>
/// <param name="Inputs">For each of the target's qubits, its wire. Ascending.</param>
internal sealed record Realization(Circuit Circuit, int[] Inputs)
{
    public int[] Ancillas => [.. Enumerable.Range(0, Circuit.Qubits).Except(Inputs)];

    /// <summary>A circuit with no ancillas.</summary>
    public static Realization Plain(Circuit circuit) => new(circuit, [.. Enumerable.Range(0, circuit.Qubits)]);

    /// <summary>The wires that are not among the ancillas that a user named.</summary>
    public static int[] InputsAmong(int wires, IReadOnlyCollection<int> ancillas)
    {
        foreach (int ancilla in ancillas.Where(ancilla => ancilla < 0 || ancilla >= wires))
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"Ancilla {ancilla} is not a qubit of the circuit. The {wires} qubits that it uses are "
                        + $"numbered 0 to {wires - 1} in declaration order, leaving out unused ones."
                )
            );
        }

        int[] inputs = [.. Enumerable.Range(0, wires).Except(ancillas)];
        if (inputs.Length == 0)
        {
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                "Every qubit of the circuit is an ancilla, so it measures nothing. "
                    + "Leave the input qubits out of -Ancilla."
            );
        }

        return inputs;
    }

    public static Realization Join(IReadOnlyList<Realization> parts)
    {
        if (parts.Count == 1)
            return parts[0];

        (List<int> inputs, int wires) = ([], 0);
        foreach (Realization part in parts)
        {
            inputs.AddRange(part.Inputs.Select(wire => wires + wire));
            wires += part.Circuit.Qubits;
        }

        return new Realization(Circuit.Join([.. parts.Select(part => part.Circuit)]), [.. inputs]);
    }

    /// <summary>
    /// The groups of wires that no gate links, each as a circuit of its own. A group of ancillas alone goes with the
    /// first input.
    /// </summary>
    public IReadOnlyList<Component> Split()
    {
        var linked = new DisjointSets(Circuit.Qubits);
        foreach (Operation step in Circuit.Steps)
            linked.Join(step.Qubits);
        HashSet<int> fed = [.. Inputs.Select(linked.Find)];
        linked.Join([
            Inputs[0],
            .. Enumerable.Range(0, Circuit.Qubits).Where(wire => !fed.Contains(linked.Find(wire))),
        ]);

        var steps = Circuit.Steps.ToLookup(step => linked.Find(step.Qubits[0]));
        var qubits = Enumerable.Range(0, Inputs.Length).ToLookup(qubit => linked.Find(Inputs[qubit]));
        var bits = Enumerable.Range(0, Circuit.Measured.Count).ToLookup(bit => linked.Find(Circuit.Measured[bit]));
        return
        [
            .. Enumerable
                .Range(0, Circuit.Qubits)
                .GroupBy(linked.Find)
                .Select(group =>
                {
                    int[] wires = [.. group];
                    int Local(int wire) => Array.BinarySearch(wires, wire);
                    var circuit = new Circuit(
                        wires.Length,
                        [
                            .. steps[group.Key]
                                .Select(step => step with { Qubits = Array.ConvertAll(step.Qubits, Local) }),
                        ],
                        [.. bits[group.Key].Select(bit => Local(Circuit.Measured[bit]))]
                    );
                    return new Component(
                        new Realization(circuit, [.. qubits[group.Key].Select(qubit => Local(Inputs[qubit]))]),
                        wires,
                        [.. qubits[group.Key]],
                        [.. bits[group.Key]]
                    );
                }),
        ];
    }
}

/// <summary>An independent piece of a circuit and its place in the whole.</summary>
/// <param name="Realization">The piece, with wires numbered from 0.</param>
/// <param name="Wires">For each of its wires, the whole circuit's.</param>
/// <param name="Qubits">For each of its inputs, the target's qubit.</param>
/// <param name="Bits">For each of its outcome bits, the target's.</param>
internal sealed record Component(Realization Realization, int[] Wires, int[] Qubits, int[] Bits);
