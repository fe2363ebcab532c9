namespace QFidelity.Circuits;

/// <summary>One step of a <see cref="DynamicCircuit"/>. There are four kinds, and no others.</summary>
internal abstract record Instruction
{
    private Instruction() { }

    /// <summary>The line of the file that it came from, or 0.</summary>
    public int Line { get; init; }

    /// <summary>The qubits that it acts on.</summary>
    public abstract IReadOnlyList<int> Touched { get; }

    /// <param name="qubit">Each qubit's new number.</param>
    /// <param name="bit">Each outcome bit's new number.</param>
    public abstract Instruction Renumbered(Func<int, int> qubit, Func<int, int> bit);

    /// <summary>A gate.</summary>
    /// <param name="Gate">The gate.</param>
    /// <param name="Qubits">One distinct qubit for each of the gate's, in the gate's order.</param>
    /// <param name="Condition">When it runs. Null is always.</param>
    public sealed record Apply(Gate Gate, int[] Qubits, Condition? Condition = null) : Instruction
    {
        /// <summary>
        /// Whether it only turns a measurement or a reset along Z into the one that the file asked for, such as a
        /// measurement of X⊗X. The device does not run it as a gate, so no gate noise follows it.
        /// </summary>
        public bool IsImplied { get; init; }

        public Operation Operation => new(Gate, Qubits, Line);

        public override IReadOnlyList<int> Touched => Qubits;

        public static Apply Of(Operation operation) => new(operation.Gate, operation.Qubits) { Line = operation.Line };

        public override Instruction Renumbered(Func<int, int> qubit, Func<int, int> bit) =>
            this with
            {
                Qubits = [.. Qubits.Select(qubit)],
                Condition = Condition?.Renumbered(bit),
            };
    }

    /// <summary>A measurement along Z, which leaves the qubit in the state that it found.</summary>
    /// <param name="Qubit">The qubit.</param>
    /// <param name="Bit">The outcome bit that records it, or null where the result is thrown away.</param>
    /// <param name="FlipChance">Noise: the chance that the record is wrong. The qubit is not flipped.</param>
    public sealed record Measure(int Qubit, int? Bit, double FlipChance = 0) : Instruction
    {
        public override IReadOnlyList<int> Touched => [Qubit];

        public override Instruction Renumbered(Func<int, int> qubit, Func<int, int> bit) =>
            this with
            {
                Qubit = qubit(Qubit),
                Bit = Bit is int recorded ? bit(recorded) : null,
            };
    }

    /// <summary>Puts a qubit into |0⟩, whatever it held.</summary>
    public sealed record Reset(int Qubit) : Instruction
    {
        public override IReadOnlyList<int> Touched => [Qubit];

        public override Instruction Renumbered(Func<int, int> qubit, Func<int, int> bit) =>
            this with
            {
                Qubit = qubit(Qubit),
            };
    }

    /// <summary>Noise, which a device obeys and a target ignores.</summary>
    /// <param name="Channel">The channel.</param>
    /// <param name="Qubits">One distinct qubit for each letter of the channel's errors.</param>
    public sealed record Noise(PauliChannel Channel, int[] Qubits) : Instruction
    {
        public override IReadOnlyList<int> Touched => Qubits;

        public override Instruction Renumbered(Func<int, int> qubit, Func<int, int> bit) =>
            this with
            {
                Qubits = [.. Qubits.Select(qubit)],
            };
    }
}
