using System.Numerics;
using System.Runtime.CompilerServices;

namespace QFidelity.Simulation;

/// <summary>
/// Measures commuting Pauli strings one after another on a product state. With each qubit turned so that it starts in
/// |0⟩, a string is i^turns X^clash Z^rest, and is certain if it has no clash. Otherwise earlier strings are multiplied
/// in to cancel its highest clash. If all can be cancelled, the result follows from theirs; if not, it is a coin toss,
/// and the string is kept to cancel that clash in later ones. Reusable, by one thread at a time.
/// </summary>
/// <remarks>A run is over before tiered compilation would reach these loops, so they are optimized at once.</remarks>
/// <param name="qubits">The number of qubits.</param>
internal sealed class SequentialMeasurement(int qubits)
{
    private readonly ulong[] _alongX = Bits.Zeros(qubits);
    private readonly ulong[] _alongY = Bits.Zeros(qubits);
    private readonly ulong[] _minus = Bits.Zeros(qubits);

    /// <summary>The string being reduced. It is all zeros between measurements.</summary>
    private readonly Letters[] _pending = new Letters[Bits.Zeros(qubits).Length];

    /// <summary>The strings that are kept, by the qubit of their highest clash.</summary>
    private readonly Row[] _kept = new Row[qubits];

    /// <summary>The words of the kept strings, and after them those of the string in hand.</summary>
    private Term[] _terms = [];
    private int _termsKept;

    /// <summary>Forgets every measurement and starts on a new state.</summary>
    /// <param name="state">The state of some qubits. The others are in |0⟩.</param>
    /// <param name="places">Which those are.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(Preparation state, int[] places)
    {
        Array.Clear(_kept);
        Array.Clear(_alongX);
        Array.Clear(_alongY);
        Array.Clear(_minus);
        _termsKept = 0;

        ulong[] x = state.Axes.X;
        ulong[] z = state.Axes.Z;
        ulong[] signs = state.Signs.Words;
        for (int qubit = 0; qubit < places.Length; qubit++)
        {
            int from = qubit >> 6;
            int place = places[qubit];
            _alongX[place >> 6] |= ((x[from] & ~z[from]) >> qubit & 1) << place;
            _alongY[place >> 6] |= ((x[from] & z[from]) >> qubit & 1) << place;
            _minus[place >> 6] |= (signs[from] >> qubit & 1) << place;
        }
    }

    /// <summary>Whether the string reads −1.</summary>
    /// <param name="pauli">It commutes with all those measured since the start.</param>
    /// <param name="coin">The result if it is not certain.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Measure(SparsePauli pauli, bool coin)
    {
        if (_terms.Length < _termsKept + _pending.Length)
            Array.Resize(ref _terms, 2 * (_termsKept + _pending.Length));

        Row row = Turned(pauli);
        if (row.Count > 0 && _kept[HighestClash(row)].Count > 0)
            row = Reduced(row);
        if (row.Count == 0)
            return (row.Turns & 2) != 0;

        // With its result's sign, the string now stabilizes the state.
        _kept[HighestClash(row)] = row with { Turns = row.Turns + (coin ? 2 : 0) };
        _termsKept += row.Count;
        return coin;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int HighestClash(int word, ulong clash) => 64 * word + BitOperations.Log2(clash);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int HighestClash(Row row)
    {
        Term last = _terms[row.First + row.Count - 1];
        return HighestClash(last.Index, last.Clash);
    }

    /// <summary>
    /// The string on the turned qubits. Each turn is a cycle of X, Y and Z, which changes no sign. Words above the
    /// highest clash are left out: their Z only ever meets |0⟩.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Row Turned(SparsePauli pauli)
    {
        int turns = pauli.Negative ? 2 : 0;
        int next = _termsKept;
        int end = next;
        foreach (var (index, x, z) in pauli.Words)
        {
            ulong offZ = _alongX[index] | _alongY[index];
            ulong clash = (x & ~_alongX[index]) ^ (z & offZ);
            ulong rest = (x & offZ) ^ (z & ~_alongY[index]);
            turns += BitOperations.PopCount(clash & rest) + 2 * BitOperations.PopCount(rest & _minus[index]);
            _terms[next++] = new Term(index, clash, rest);
            end = clash == 0 ? end : next;
        }

        return new Row(_termsKept, end - _termsKept, turns);
    }

    /// <summary>The string times kept ones, until it has no clash or its highest is new.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Row Reduced(Row row)
    {
        Letters[] pending = _pending;
        foreach (Term term in _terms.AsSpan(row.First, row.Count))
            pending[term.Index] = new Letters { Clash = term.Clash, Rest = term.Rest };

        int turns = row.Turns;
        int low = _terms[row.First].Index;
        int top = _terms[row.First + row.Count - 1].Index;
        while (top >= low)
        {
            if (pending[top].Clash == 0)
            {
                pending[top--].Rest = 0;
                continue;
            }

            Row earlier = _kept[HighestClash(top, pending[top].Clash)];
            if (earlier.Count == 0)
                break;

            // Moving this string's Z past the earlier one's X costs a sign for each qubit that they share.
            ulong shared = 0;
            foreach (ref readonly Term term in _terms.AsSpan(earlier.First, earlier.Count))
            {
                ref Letters letters = ref pending[term.Index];
                shared ^= letters.Rest & term.Clash;
                letters.Clash ^= term.Clash;
                letters.Rest ^= term.Rest;
            }

            turns = (turns + earlier.Turns + 2 * BitOperations.PopCount(shared)) & 3;
            low = Math.Min(low, _terms[earlier.First].Index);
        }

        int next = row.First;
        for (int index = low; index <= top; index++)
        {
            if ((pending[index].Clash | pending[index].Rest) != 0)
                _terms[next++] = new Term(index, pending[index].Clash, pending[index].Rest);
            pending[index] = default;
        }

        return new Row(row.First, next - row.First, turns);
    }

    /// <summary>One word of a string.</summary>
    private readonly record struct Term(int Index, ulong Clash, ulong Rest);

    /// <summary>A string as a stretch of terms, ascending, and its power of i. The last term has a clash.</summary>
    private readonly record struct Row(int First, int Count, int Turns);

    private struct Letters
    {
        public ulong Clash;
        public ulong Rest;
    }
}
