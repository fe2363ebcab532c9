using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace QFidelity.Simulation;

/// <summary>
/// What a Clifford piece without noise gives on a product state. One shot is drawn by measuring its rows in turn.
/// Applying a stabilizer of the input leaves the input as it is, so the rows that it flips lead to a shot just as
/// likely, and every possible shot is reached that way.
/// </summary>
internal sealed class IdealOutcomes
{
    /// <summary>A wire in this many rows or more is shared.</summary>
    private const int ManyRows = 32;

    private readonly Observables _observables;
    private readonly SparsePauli[] _rows;
    private readonly int[] _inputPlaces;
    private readonly int _places;
    private readonly ulong[][] _flipsOfAncillas;
    private readonly ulong[][] _flipsOfY;
    private readonly ConcurrentBag<SequentialMeasurement> _idle = [];

    public IdealOutcomes(Observables observables, Work work)
    {
        _observables = observables;
        Tableau start = observables.Start;

        // An ancilla on which no row has X reads +1 in all of them, and can be left out.
        int[] ancillas = [.. observables.Ancillas.Where(wire => !Bits.IsZero(start.XColumn(wire)))];
        _flipsOfAncillas = Array.ConvertAll(ancillas, start.XColumn);
        _flipsOfY = Array.ConvertAll(observables.Inputs, wire =>
            start.XColumn(wire).Zip(start.ZColumn(wire), (x, z) => x ^ z).ToArray()
        );

        // Clashes are cancelled from the highest place down. Shared wires come lowest, which keeps a sparse code
        // sparse.
        int[] wires = [.. observables.Inputs.Concat(ancillas).Order().OrderByDescending(IsShared)];
        Dictionary<int, int> placeOf = wires.Indexed().ToDictionary(wire => wire.Item, wire => wire.Index);
        _places = wires.Length;
        _inputPlaces = Array.ConvertAll(observables.Inputs, wire => placeOf[wire]);
        _rows = Array.ConvertAll(start.Rows(wires, work), SparsePauli.Of);

        bool IsShared(int wire) =>
            start.XColumn(wire).Zip(start.ZColumn(wire), (x, z) => BitOperations.PopCount(x | z)).Sum() >= ManyRows;
    }

    /// <summary>
    /// One shot, as a vector of the frame's rows. Of an output's three rows, only the one that is read is set.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong[] Draw(Preparation state, Readout? readout, SeededRandom random, Work work)
    {
        Frame frame = _observables.Frame;
        SequentialMeasurement measurement = _idle.TryTake(out var idle) ? idle : new SequentialMeasurement(_places);
        measurement.Start(state, _inputPlaces);

        ulong[] shot = new ulong[frame.Words];
        ulong coins = 0;
        for (int index = 0; index < frame.OutcomeBits + frame.Outputs; index++)
        {
            if (index % 64 == 0)
            {
                work.Check();
                coins = random.NextWord();
            }

            int output = index - frame.OutcomeBits;
            int row = output < 0 ? index : frame.Row(output, readout!.Axes[output]);
            bool isMinus = measurement.Measure(_rows[row], coin: (coins >> index & 1) != 0);
            shot[row >> 6] |= (isMinus ? 1UL : 0) << row;
        }

        _idle.Add(measurement);
        return shot;
    }

    /// <summary>
    /// The flips that lead from one shot to the others, not all independent. Do not change the vectors.
    /// </summary>
    /// <param name="state">A product state, or null for I/d, which every string on the inputs leaves as it is.</param>
    public List<ulong[]> Directions(Preparation? state)
    {
        List<ulong[]> directions = [.. _flipsOfAncillas];
        foreach (var (qubit, wire) in _observables.Inputs.Indexed())
        {
            char? axis = state?.Axes[qubit];
            if (axis is 'X' or null)
                directions.Add(_observables.Start.ZColumn(wire));
            if (axis is 'Y')
                directions.Add(_flipsOfY[qubit]);
            if (axis is 'Z' or null)
                directions.Add(_observables.Start.XColumn(wire));
        }

        return directions;
    }
}
