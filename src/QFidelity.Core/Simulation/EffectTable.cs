using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// The effects of a piece with all its noise, found by moving the readout back through everything before it.
/// </summary>
/// <param name="Effects">
/// On the inputs. There is a column for each outcome or, with outputs, those of <see cref="CircuitEffects"/>.
/// </param>
/// <param name="OnMixed">Their means on an I/d that takes the input's place after its channels.</param>
internal sealed record EffectTable(PauliTable Effects, double[] OnMixed)
{
    public static EffectTable Of(Piece piece, Work work)
    {
        PauliTable effects = piece.Circuit is { } circuit
            ? CircuitEffects.Of(circuit, work)
            : OfVectors(piece.Povm?.Effects ?? piece.Block!.ToDense().Projectors, piece.Qubits, work);

        int outcomes = 1 << piece.OutcomeBits;
        for (int row = 0; row < effects.Rows && !piece.Readout.IsPerfect; row++)
        {
            for (int first = 0; first < effects[row].Length; first += outcomes)
                piece.Readout.Apply(effects[row].Slice(first, outcomes));
        }

        double[] onMixed = [.. effects[0]];
        foreach (var (channel, qubit) in piece.Channels.AsEnumerable().Reverse())
        {
            work.Check();
            effects.PullBack(channel.Transfer, [qubit]);
        }

        return new EffectTable(effects, onMixed);
    }

    private static PauliTable OfVectors(IReadOnlyList<Complex[][]> effects, int qubits, Work work)
    {
        int size = 1 << qubits;
        var table = new PauliTable(qubits, effects.Count);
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
}
