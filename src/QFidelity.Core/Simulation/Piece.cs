namespace QFidelity.Simulation;

/// <summary>Some of a device's inputs, outcome bits and outputs, independent of the rest, with their noise.</summary>
/// <param name="Place">Which they are.</param>
/// <param name="Channels">The noise on its inputs, in order.</param>
/// <param name="Readout">The noise on its outcome bits.</param>
internal sealed record Piece(Placement Place, InputChannel[] Channels, ReadoutNoise Readout)
{
    /// <summary>What it should measure. Null where the target keeps the state.</summary>
    public Block? Block { get; init; }

    /// <summary>What it should do where the target keeps the state: a circuit without noise.</summary>
    public NoisyCircuit? IdealCircuit { get; init; }

    /// <summary>The states that it may be given by name, and their place in the target that names them.</summary>
    public Part? States { get; init; }

    /// <summary>
    /// The circuit that it runs. Null where nothing can go wrong inside, so that the block says it all.
    /// </summary>
    public NoisyCircuit? Circuit { get; init; }

    /// <summary>Its effects, if they were given.</summary>
    public Povm? Povm { get; init; }

    /// <summary>Whether it would measure its block exactly, but for random errors.</summary>
    public bool PerformsBlock { get; init; }

    public int Qubits => Place.Inputs.Length;

    public int OutcomeBits => Place.Bits.Length;

    public int Outputs => Place.Outputs.Length;

    /// <summary>The bits of one shot: the outcome's, then the final ones.</summary>
    public int Width => OutcomeBits + Outputs;

    /// <summary>The qubits to simulate. Ancillas matter only where it runs a circuit.</summary>
    public int Wires => Circuit?.Wires ?? Qubits;

    /// <summary>The first channel that is no mixture of Pauli errors.</summary>
    public QubitChannel? NonPauli =>
        Channels.Select(use => use.Channel).FirstOrDefault(channel => channel.AsPauli is null);

    /// <summary>Whether stabilizer algebra can simulate it.</summary>
    public bool IsClifford =>
        Povm is null
        && NonPauli is null
        && States?.Block is null or StabilizerBlock
        && (!PerformsBlock || Block is StabilizerBlock)
        && (Circuit?.IsClifford ?? true);

    /// <summary>
    /// Whether it has the effects of another piece: the same block, and so the same gates, under the same noise.
    /// </summary>
    public bool IsTwinOf(Piece other) =>
        PerformsBlock
        && other.PerformsBlock
        && Block == other.Block
        && Channels.SequenceEqual(other.Channels)
        && Readout.Errors.SequenceEqual(other.Readout.Errors)
        && StepErrors().SequenceEqual(other.StepErrors());

    private IEnumerable<(double, Misreading)> StepErrors() =>
        Circuit?.Steps.Select(step => (step.Depolarizing, step.Misreading)) ?? [];
}
