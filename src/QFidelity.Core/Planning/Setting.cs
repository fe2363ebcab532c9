namespace QFidelity.Protocols;

/// <summary>One thing to ask of a device: prepare this, measure, and repeat so many times.</summary>
public sealed class Setting
{
    internal Setting(Pvm target, int id, string preparation, long shots) =>
        (Target, Id, Preparation, Shots) = (target, id, preparation, shots);

    /// <summary>Its place in the running order, from 1.</summary>
    public int Id { get; }

    /// <summary>An axis and a sign per qubit, such as X+Z-; or psi:01 for one of the target's own states.</summary>
    public string Preparation { get; }

    /// <summary>How many times to run it.</summary>
    public long Shots { get; }

    /// <summary>The target that is being estimated.</summary>
    internal Pvm Target { get; }

    /// <summary>The preparation, a barrier, the target's circuit and its readout, as OpenQASM 3.</summary>
    public string ToQasm() => ToQasm(3);

    /// <summary>The preparation, a barrier, the target's circuit and its readout.</summary>
    /// <param name="version">The OpenQASM version, 2 or 3.</param>
    public string ToQasm(int version)
    {
        if (version is not (2 or 3))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"There is no OpenQASM {version}. Ask for version 2 or 3.")
            );
        if (WhyNoCircuit(Work.Silent) is string reason)
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                reason + " Prepare the setting from its Preparation instead."
            );

        Realization realization = Target.Realization(Work.Silent)!;
        return QasmWriter.Write(
            realization.Circuit,
            version,
            [
                .. PreparationText.IsOwnState(Preparation)
                    ? Uncomputed(realization.Circuit)
                    : Rotations(realization.Inputs),
            ]
        );
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"setting {Id} ({Excerpt.Of(Preparation)})");

    /// <summary>A sentence on why this setting has no circuit, or null if it has one.</summary>
    internal string? WhyNoCircuit(Work work)
    {
        try
        {
            return Target.Realization(work) switch
            {
                null => $"{Target.Name} was given as vectors, so it has no circuit.",
                { } realization
                    when PreparationText.IsOwnState(Preparation) && realization.Circuit.Qubits > Target.Qubits =>
                    $"{Target.Name} uses ancillas, so no circuit for its own states is known.",
                _ => null,
            };
        }
        catch (QFidelityException failure) when (failure.Id == ErrorId.LimitExceeded)
        {
            return Invariant(
                $"A circuit for {Target.Name} would take more than {Limits.Gates:N0} gates or {Limits.Qubits:N0} "
                    + $"qubits, so it has none."
            );
        }
    }

    private IEnumerable<Operation> Rotations(int[] wires)
    {
        for (int qubit = 0; qubit < wires.Length; qubit++)
        {
            if (Preparation[2 * qubit + 1] == '-')
                yield return new(Gates.X, [wires[qubit]]);
            if (Preparation[2 * qubit] != 'Z')
                yield return new(Gates.H, [wires[qubit]]);
            if (Preparation[2 * qubit] == 'Y')
                yield return new(Gates.S, [wires[qubit]]);
        }
    }

    /// <summary>The outcome as a computational state, then the circuit backwards.</summary>
    private IEnumerable<Operation> Uncomputed(Circuit circuit) =>
        circuit
            .Measured.Where((_, bit) => Preparation[PreparationText.StatePrefix.Length + bit] == '1')
            .Select(wire => new Operation(Gates.X, [wire]))
            .Concat(circuit.Steps.Reverse().Select(step => step with { Gate = step.Gate.Inverse }));
}
