using QFidelity.Algebra;
using QFidelity.Targets;

namespace QFidelity.Devices.Simulation;

/// <summary>Some of a device's qubits and outcome bits, independent of the rest, with their noise.</summary>
/// <param name="Ideal">What it should measure, and its place in the target.</param>
/// <param name="States">The states that it may be given, and their place in the target that names them.</param>
/// <param name="Channels">The noise on its inputs, in order.</param>
/// <param name="Gates">Its circuit, if the gates are noisy.</param>
/// <param name="Povm">Its effects, if they were given.</param>
/// <param name="Readout">The noise on its outcome bits.</param>
internal sealed record Piece(Part Ideal, Part States, (QubitChannel Channel, int Qubit)[] Channels, NoisyCircuit? Gates, Povm? Povm, Readout Readout)
{
    public Block Block => Ideal.Block;

    public int[] Qubits => Ideal.Qubits;

    public int[] Bits => Ideal.Bits;

    /// <summary>The qubits to simulate. Ancillas matter only where gates are noisy.</summary>
    public int Wires => Gates?.Circuit.Qubits ?? Qubits.Length;

    /// <summary>The first channel that is no mixture of Pauli errors.</summary>
    public QubitChannel? NonPauli => Channels.Select(use => use.Channel).FirstOrDefault(channel => channel.AsPauli is null);

    /// <summary>The smallest pieces that no projector, noisy gate or state straddles. Those that give no outcome bit are left out.</summary>
    public static IEnumerable<Piece> Split(Pvm target, Noise noise, Pvm states, Work work)
    {
        var circuits = noise.GateParameter is null ? [] : NoisyCircuit.Split(target.Realization(work)!, noise);

        // Outcome bits are numbered after the qubits. A bit that only ancillas decide can tie a part to another's circuit.
        var linked = new DisjointSets(target.Qubits + target.OutcomeBits);
        foreach (var (qubits, bits) in target.Parts.Select(part => (part.Qubits, part.Bits)).Concat(circuits.Select(circuit => (circuit.Qubits, circuit.Bits))))
            linked.Join(qubits.Concat(bits.Select(bit => target.Qubits + bit)));
        foreach (Part part in states.Parts)
            linked.Join(part.Qubits);
        if (noise.Povm is not null)
            linked.Join(Enumerable.Range(0, target.Qubits));

        var circuitsOf = circuits.ToLookup(circuit => linked.Find(circuit.Qubits[0]));
        var statesOf = states.Parts.ToLookup(part => linked.Find(part.Qubits[0]));
        var channels = QubitChannel.OnInputs(noise, target.Qubits);
        foreach (var parts in target.Parts.GroupBy(part => linked.Find(part.Qubits[0])).Where(parts => parts.Any(part => part.Bits.Length > 0)))
        {
            work.Check();
            Part ideal = Merge([.. parts]);
            yield return new Piece(
                ideal,
                states == target ? ideal : Merge([.. statesOf[parts.Key]]),
                [.. ideal.Qubits.SelectMany((qubit, local) => channels[qubit].Select(channel => (channel, local)))],
                circuits.Count == 0 ? null : NoisyCircuit.Merge([.. circuitsOf[parts.Key]]),
                noise.Povm,
                new Readout(Array.ConvertAll(ideal.Bits, noise.Readout)));
        }
    }

    private static Part Merge(Part[] parts)
    {
        if (parts.Length == 1)
            return parts[0];
        int[] qubits = [.. parts.SelectMany(part => part.Qubits).Order()], bits = [.. parts.SelectMany(part => part.Bits).Order()];
        return new Part(ProductBlock.Of([.. parts.Select(part => new Part(part.Block, Places(part.Qubits, qubits), Places(part.Bits, bits)))]), qubits, bits);

        static int[] Places(int[] some, int[] all) => Array.ConvertAll(some, one => Array.BinarySearch(all, one));
    }
}
