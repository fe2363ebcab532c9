namespace QFidelity.Algebra;

/// <summary>An element of a stabilizer group, and the outcome bits whose parity is even where it reads +1.</summary>
internal sealed class ParityCheck(PauliString pauli, ulong[] outcomeBits)
{
    public PauliString Pauli => pauli;

    public ulong[] OutcomeBits => outcomeBits;

    public static ParityCheck Identity(int qubits, int bits) => new(new PauliString(qubits), Bits.Zeros(bits));

    public ParityCheck Clone() => new(pauli.Clone(), [.. outcomeBits]);

    public void MultiplyBy(ParityCheck other)
    {
        pauli.MultiplyBy(other.Pauli);
        Bits.Xor(outcomeBits, other.OutcomeBits);
    }

    /// <summary>The value, ±1, that an outcome gives the string without its sign.</summary>
    public int Reading(ulong[] outcome) => pauli.Negative ^ Bits.Dot(outcomeBits, outcome) ? -1 : 1;
}
