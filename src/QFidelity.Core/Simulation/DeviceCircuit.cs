namespace QFidelity.Simulation;

/// <summary>A circuit that a device runs in place of its target's own.</summary>
/// <param name="Name">Its file's name.</param>
/// <param name="Circuit">The circuit, with any noise of its own.</param>
internal sealed record DeviceCircuit(string Name, DynamicCircuit Circuit)
{
    /// <summary>
    /// Finds the target's inputs and outputs among the circuit's qubits: by their numbers in the target's file or,
    /// failing that, in order. Throws QubitMismatch where neither works.
    /// </summary>
    public Wiring WiringFor(Pvm target, Work work)
    {
        if (Circuit.OutcomeBits != target.OutcomeBits)
        {
            bool mayRepeat =
                !target.RepeatBlock
                && Circuit.OutcomeBits > target.OutcomeBits
                && Name.EndsWith(".stim", StringComparison.OrdinalIgnoreCase);
            string advice = mayRepeat
                ? "For one pass of its REPEAT block, import the target with -RepeatBlock."
                : "Give a circuit with the target's outcomes.";
            throw Mismatch(
                Invariant(
                    $"The circuit {Name} gives {Circuit.OutcomeBits} outcome bits and the target {target.Name} has "
                        + $"{target.OutcomeBits}. {advice}"
                )
            );
        }

        Wiring own = TargetWiring.Of(target, work) ?? Bare(target.Qubits);
        if (ByNumber(own) is { } numbered)
            return numbered;

        Wiring ordered = InOrder(own) ?? throw Unmatched(own, target);
        work.Warn(
            $"The circuit {Name} does not number its qubits as the target {target.Name} does. "
                + $"Its qubits {Numbers(ordered)} are taken for the target's inputs, in that order."
        );
        return ordered;
    }

    private static Wiring Bare(int qubits) => new(new DynamicCircuit(qubits, []), [.. Enumerable.Range(0, qubits)], []);

    private static string Numbers(Wiring wiring) =>
        Noise.List([.. wiring.Inputs.Select(wire => wiring.Circuit.Layout.QubitNumbers[wire])]);

    private static QFidelityException Mismatch(string message) => new(ErrorId.QubitMismatch, message);

    private Wiring? ByNumber(Wiring own)
    {
        int[] numbers = [.. Circuit.Layout.QubitNumbers];
        return Mapped(own, wire => Array.BinarySearch(numbers, own.Circuit.Layout.QubitNumbers[wire]));
    }

    /// <summary>
    /// Wire for wire if the two have equally many; otherwise, where the target has no ancillas, past the circuit's own.
    /// </summary>
    private Wiring? InOrder(Wiring own)
    {
        if (Circuit.Qubits == own.Circuit.Qubits && Mapped(own, wire => wire) is { } wireForWire)
            return wireForWire;

        int[] free = [.. Enumerable.Range(0, Circuit.Qubits).Except(Circuit.Ancillas)];
        return own.Ancillas.Length == 0 && free.Length == own.Inputs.Length ? Mapped(own, wire => free[wire]) : null;
    }

    /// <summary>
    /// Null if a wire has no counterpart, which is shown by a negative number, or an input would be reset.
    /// </summary>
    private Wiring? Mapped(Wiring own, Converter<int, int> counterpart)
    {
        int[] inputs = Array.ConvertAll(own.Inputs, counterpart);
        int[] outputs = Array.ConvertAll(own.Outputs, counterpart);
        bool fits = inputs.Concat(outputs).All(wire => wire >= 0) && !inputs.Intersect(Circuit.Ancillas).Any();
        return fits ? new Wiring(Circuit, inputs, outputs) : null;
    }

    private QFidelityException Unmatched(Wiring own, Pvm target)
    {
        IReadOnlyList<int> numbers = own.Circuit.Layout.QubitNumbers;
        int[] inputs = Array.ConvertAll(own.Inputs, wire => numbers[wire]);
        int[] unused = [.. inputs.Union(own.Outputs.Select(wire => numbers[wire])).Except(Circuit.Layout.QubitNumbers)];
        if (unused.Length > 0)
        {
            string role = inputs.Contains(unused[0]) ? "an input" : "an output";
            return Mismatch(
                Invariant(
                    $"The circuit {Name} never uses qubit {unused[0]}, which is {role} of the target "
                        + $"{target.Name}. Number the qubits as the target does, and put an id gate on one that "
                        + $"stays idle."
                )
            );
        }

        int reset = Circuit.Ancillas.Select(wire => Circuit.Layout.QubitNumbers[wire]).Intersect(inputs).First();
        return Mismatch(
            Invariant(
                $"The circuit {Name} resets qubit {reset} before it uses it, and that is an input of the target "
                    + $"{target.Name}. Number the qubits as the target does."
            )
        );
    }
}
