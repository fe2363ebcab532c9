using static QFidelity.Algebra.Bits;

namespace QFidelity.Simulation;

/// <summary>Some of a device's qubits and outcome bits, independent of the rest, with their noise.</summary>
/// <param name="Ideal">What it should measure, and its place in the target.</param>
/// <param name="States">The states that it may be given, and their place in the target that names them.</param>
/// <param name="Channels">The noise on its inputs, in order.</param>
/// <param name="Gates">Its circuit, if the gates are noisy.</param>
/// <param name="Povm">Its effects, if they were given.</param>
/// <param name="Readout">The noise on its outcome bits.</param>
internal sealed record Piece(
    Part Ideal,
    Part States,
    (QubitChannel Channel, int Qubit)[] Channels,
    NoisyCircuit? Gates,
    Povm? Povm,
    ReadoutNoise Readout
)
{
    public Block Block => Ideal.Block;

    public int[] Qubits => Ideal.Qubits;

    public int[] Bits => Ideal.Bits;

    /// <summary>The qubits to simulate. Ancillas matter only where gates are noisy.</summary>
    public int Wires => Gates?.Circuit.Qubits ?? Qubits.Length;

    /// <summary>The first channel that is no mixture of Pauli errors.</summary>
    public QubitChannel? NonPauli =>
        Channels.Select(use => use.Channel).FirstOrDefault(channel => channel.AsPauli is null);

    /// <summary>Whether another copy of the same block, and so of the same gates, has the same noise.</summary>
    public bool HasNoiseOf(Piece other) =>
        Channels.SequenceEqual(other.Channels)
        && Readout.Errors.SequenceEqual(other.Readout.Errors)
        && (Gates is null || Gates.Strengths.SequenceEqual(other.Gates!.Strengths));

    /// <summary>
    /// The smallest pieces that no projector, noisy gate or state straddles. Those that give no outcome bit are left
    /// out.
    /// </summary>
    public static IEnumerable<Piece> Split(Pvm target, Noise noise, Pvm states, Work work)
    {
        var circuits = noise.GateParameter is null ? [] : NoisyCircuit.Split(target, noise, work);
        Part[] blocks = [.. target.Parts.SelectMany(part => Apart(part, work))];
        Part[] given = states == target ? [] : [.. states.Parts.SelectMany(part => Apart(part, work))];

        var linked = new DisjointSets(target.Qubits);
        foreach (
            int[] qubits in blocks
                .Concat(given)
                .Select(part => part.Qubits)
                .Concat(circuits.Select(circuit => circuit.Qubits))
        )
            linked.Join(qubits);
        if (noise.Povm is not null)
            linked.Join(Enumerable.Range(0, target.Qubits));

        var circuitsOf = circuits.ToLookup(circuit => linked.Find(circuit.Qubits[0]));
        var statesOf = given.ToLookup(part => linked.Find(part.Qubits[0]));
        var channels = QubitChannel.OnInputs(noise, target.Qubits);
        foreach (
            var parts in blocks
                .GroupBy(part => linked.Find(part.Qubits[0]))
                .Where(parts => parts.Any(part => part.Bits.Length > 0))
        )
        {
            work.Check();
            Part ideal = Merge([.. parts]);
            yield return new Piece(
                ideal,
                states == target ? ideal : Merge([.. statesOf[parts.Key]]),
                [.. ideal.Qubits.SelectMany((qubit, local) => channels[qubit].Select(channel => (channel, local)))],
                circuits.Count == 0 ? null : NoisyCircuit.Merge([.. circuitsOf[parts.Key]]),
                noise.Povm,
                new ReadoutNoise(Array.ConvertAll(ideal.Bits, noise.Readout))
            );
        }
    }

    /// <summary>
    /// A stabilizer part as the groups of qubits that no generator links. A generator that is ±I goes with the first.
    /// </summary>
    private static IEnumerable<Part> Apart(Part part, Work work)
    {
        if (part.Block is not StabilizerBlock block)
            return [part];

        var linked = new DisjointSets(block.Qubits);
        foreach (PauliString generator in block.Generators)
        {
            work.Check();
            linked.Join(Ones(generator.Support));
        }

        var bits = Enumerable
            .Range(0, block.OutcomeBits)
            .ToLookup(bit => linked.Find(Ones(block.Generators[bit].Support).FirstOrDefault()));
        int[][] groups = [.. Enumerable.Range(0, block.Qubits).GroupBy(linked.Find).Select(group => group.ToArray())];
        return groups.Length == 1
            ? [part]
            : groups.Select(qubits => new Part(
                new StabilizerBlock(
                    qubits.Length,
                    [.. bits[qubits[0]].Select(bit => block.Generators[bit].Within(qubits))]
                ),
                Array.ConvertAll(qubits, qubit => part.Qubits[qubit]),
                [.. bits[qubits[0]].Select(bit => part.Bits[bit])]
            ));
    }

    private static Part Merge(Part[] parts)
    {
        if (parts.Length == 1)
            return parts[0];
        int[] qubits = [.. parts.SelectMany(part => part.Qubits).Order()],
            bits = [.. parts.SelectMany(part => part.Bits).Order()];
        return new Part(
            ProductBlock.Of([
                .. parts.Select(part => new Part(part.Block, Places(part.Qubits, qubits), Places(part.Bits, bits))),
            ]),
            qubits,
            bits
        );

        static int[] Places(int[] some, int[] all) => Array.ConvertAll(some, one => Array.BinarySearch(all, one));
    }
}
