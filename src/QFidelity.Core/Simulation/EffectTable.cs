using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// Effects in the Pauli basis, V_k = Σ v σ: a row for each string by <see cref="PauliString.Index"/>, a column for each
/// outcome.
/// </summary>
internal sealed class EffectTable(int qubits, int outcomes)
{
    private readonly double[] _values = new double[outcomes << 2 * qubits];

    /// <summary>The chances on an I/d that takes the input's place after its channels.</summary>
    public double[] OnMixed { get; private set; } = [];

    public Span<double> this[int index] => _values.AsSpan(index * outcomes, outcomes);

    /// <summary>
    /// The effects of a piece with all its noise, found by moving the readout back through everything before it.
    /// </summary>
    public static EffectTable Of(Piece piece, Work work)
    {
        EffectTable table = piece.Gates is { } gates
            ? OfCircuit(gates, work)
            : OfVectors(piece.Povm?.Effects ?? piece.Block.ToDense().Projectors, piece.Qubits.Length, work);
        for (int index = 0; index < 1 << 2 * piece.Qubits.Length; index++)
            piece.Readout.Apply(table[index]);
        table.OnMixed = [.. table[0]];
        foreach (var (channel, qubit) in piece.Channels.AsEnumerable().Reverse())
        {
            work.Check();
            table.PullBack(channel.Transfer, [qubit], 1);
        }

        return table;
    }

    private static EffectTable OfVectors(IReadOnlyList<Complex[][]> effects, int qubits, Work work)
    {
        int size = 1 << qubits;
        var table = new EffectTable(qubits, effects.Count);
        work.InParallel(size, null, x =>
        {
            double[] row = new double[size];
            for (int outcome = 0; outcome < effects.Count; outcome++)
            {
                PauliTransform.Row(effects[outcome], x, row);
                for (int z = 0; z < size; z++)
                    table[x * size + z][outcome] = row[z] / size;
            }
        });
        return table;
    }

    private static EffectTable OfCircuit(NoisyCircuit gates, Work work)
    {
        // Reading k is the product of (I ± Z) / 2 over the measured wires.
        int wires = gates.Circuit.Qubits;
        int[] read = StateVector.Offsets(gates.Circuit.Measured, wires);
        var table = new EffectTable(wires, read.Length);
        for (int mask = 0; mask < read.Length; mask++)
        {
            table[read[mask]][mask] = 1.0 / read.Length;
            WalshHadamard.Transform(table[read[mask]]);
        }

        Dictionary<Gate, PauliTransfer> transfers = [];
        foreach (var ((gate, on, _), strength) in gates.Backwards())
        {
            work.Check();
            if (!transfers.TryGetValue(gate, out var transfer))
                transfers[gate] = transfer = new PauliTransfer([gate.Matrix], gate.Qubits, work.Cancellation);
            table.PullBack(transfer, on, 1 - strength);
        }

        // An ancilla in |0⟩ reads 1 for I and Z, and 0 for X and Y.
        int[] onInputs = table.Indices(gates.Inputs),
            onAncillas = StateVector.Offsets([.. Enumerable.Range(0, wires).Except(gates.Inputs)], wires);
        var reduced = new EffectTable(gates.Inputs.Length, read.Length);
        for (int index = 0; index < onInputs.Length; index++)
        {
            foreach (int ancillas in onAncillas)
                RealVector.AddScaled(reduced[index], 1, table[onInputs[index] | ancillas]);
        }

        return reduced;
    }

    /// <summary>The rows of the strings on these qubits.</summary>
    private int[] Indices(int[] on) => StateVector.Offsets([.. on, .. on.Select(qubit => qubits + qubit)], 2 * qubits);

    /// <summary>
    /// Moves the effects from after a channel to before it. Depolarizing on the same qubits shrinks every string there
    /// but I.
    /// </summary>
    private void PullBack(PauliTransfer transfer, int[] on, double shrink)
    {
        int[] indices = Indices(on);
        var before = new EffectTable(on.Length, outcomes);
        for (int rest = 0, mask = indices[^1]; rest < 1 << 2 * qubits; rest = ((rest | mask) + 1) & ~mask)
        {
            for (int local = 0; local < indices.Length; local++)
            {
                this[rest | indices[local]].CopyTo(before[local]);
                this[rest | indices[local]].Clear();
            }

            foreach (var (from, to, factor) in transfer.Entries)
                RealVector.AddScaled(this[rest | indices[to]], from == 0 ? factor : shrink * factor, before[from]);
        }
    }
}
