using System.Runtime.CompilerServices;

namespace QFidelity.Algebra;

/// <summary>An element of a stabilizer group, and the outcome bits whose parity is even where it reads +1.</summary>
internal sealed class ParityCheck(PauliString pauli, ulong[] outcomeBits)
{
    /// <summary>Null unless it is settled.</summary>
    private OutcomeWord[]? _outcomeWords;
    private SparsePauli _sparse;

    public PauliString Pauli => pauli;

    public ulong[] OutcomeBits => outcomeBits;

    public static ParityCheck Identity(int qubits, int bits) => new(new PauliString(qubits), Bits.Zeros(bits));

    public ParityCheck Clone() => new(pauli.Clone(), [.. outcomeBits]);

    /// <summary>
    /// Promises that it will not change again. From then on, work with it skips the words that it does not touch.
    /// </summary>
    public void Settle()
    {
        _sparse = SparsePauli.Of(pauli);
        _outcomeWords =
        [
            .. outcomeBits.Select((bits, index) => new OutcomeWord(index, bits)).Where(word => word.Bits != 0),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyBy(ParityCheck other)
    {
        if (other._outcomeWords is null)
        {
            pauli.MultiplyBy(other.Pauli);
            Bits.Xor(outcomeBits, other.OutcomeBits);
            return;
        }

        pauli.MultiplyBy(other._sparse);
        foreach (var (index, bits) in other._outcomeWords)
            outcomeBits[index] ^= bits;
    }

    /// <summary>The value, ±1, that an outcome gives the string without its sign.</summary>
    public int Reading(ulong[] outcome) => pauli.Negative ^ Bits.Dot(outcomeBits, outcome) ? -1 : 1;

    /// <summary>Whether an outcome gives the string the eigenvalue of a product state along its letters.</summary>
    /// <param name="signs">A 1 for each qubit in the −1 eigenstate.</param>
    /// <param name="outcome">The outcome.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Passes(ulong[] signs, ulong[] outcome)
    {
        if (_outcomeWords is null)
            return Bits.Dot(pauli.Support, signs) == Reading(outcome) < 0;

        ulong ones = _sparse.Negative ? 1UL : 0;
        foreach (var (index, x, z) in _sparse.Words)
            ones ^= (x | z) & signs[index];
        foreach (var (index, bits) in _outcomeWords)
            ones ^= bits & outcome[index];
        return ulong.IsEvenInteger(ulong.PopCount(ones));
    }

    private readonly record struct OutcomeWord(int Index, ulong Bits);
}
