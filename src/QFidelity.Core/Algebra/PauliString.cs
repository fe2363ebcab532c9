using System.Numerics;
using System.Runtime.CompilerServices;

namespace QFidelity.Algebra;

/// <summary>A signed Hermitian Pauli string, bit-packed. A qubit with both bits set holds Y.</summary>
internal sealed class PauliString(int qubits)
{
    public int Qubits => qubits;

    public ulong[] X { get; private init; } = Bits.Zeros(qubits);

    public ulong[] Z { get; private init; } = Bits.Zeros(qubits);

    public bool Negative { get; set; }

    public bool IsIdentity => Bits.IsZero(X) && Bits.IsZero(Z);

    /// <summary>The qubits that do not hold I, packed.</summary>
    public ulong[] Support
    {
        get
        {
            ulong[] support = [.. X];
            Bits.Or(support, Z);
            return support;
        }
    }

    /// <summary>
    /// The place in a table of all 4^n strings: the X mask, then the Z mask, qubit 0 highest in each.
    /// </summary>
    public int Index => new BitString(X, qubits).Number << qubits | new BitString(Z, qubits).Number;

    public char this[int qubit]
    {
        get => "IXZY"[(Bits.Get(X, qubit) ? 1 : 0) + (Bits.Get(Z, qubit) ? 2 : 0)];
        set
        {
            Bits.Set(X, qubit, value is 'X' or 'Y');
            Bits.Set(Z, qubit, value is 'Z' or 'Y');
        }
    }

    /// <summary>The positive string with these letters, each one of I, X, Y and Z.</summary>
    public static PauliString FromLetters(ReadOnlySpan<char> letters)
    {
        var pauli = new PauliString(letters.Length);
        for (int qubit = 0; qubit < letters.Length; qubit++)
        {
            if (letters[qubit] != 'I')
                pauli[qubit] = letters[qubit];
        }

        return pauli;
    }

    /// <summary>The positive string at this <see cref="Index"/>.</summary>
    public static PauliString FromIndex(int index, int qubits) => FromLetters(Letters(index, qubits));

    /// <summary>The letters of the string at this <see cref="Index"/>.</summary>
    public static string Letters(int index, int qubits) => string.Create(qubits, index, static (letters, place) =>
        {
            for (int qubit = 0, shift = letters.Length - 1; shift >= 0; qubit++, shift--)
                letters[qubit] = "IXZY"[(place >> (letters.Length + shift) & 1) + 2 * (place >> shift & 1)];
        });

    /// <summary>The place in alphabetical order of the string at this <see cref="Index"/>.</summary>
    public static int AlphabeticalRank(int index, int qubits)
    {
        int rank = 0;
        for (int shift = qubits - 1; shift >= 0; shift--)
            rank = rank << 2 | (index >> shift & 1) << 1 | ((index >> (qubits + shift)) ^ (index >> shift)) & 1;
        return rank;
    }

    /// <summary>The letters, without the sign.</summary>
    public string Letters() => string.Create(qubits, this, static (letters, pauli) =>
        {
            letters.Fill('I');
            for (int word = 0; word < pauli.X.Length; word++)
            {
                ulong x = pauli.X[word],
                    z = pauli.Z[word];
                for (ulong rest = x | z; rest != 0; rest &= rest - 1)
                {
                    int bit = BitOperations.TrailingZeroCount(rest);
                    letters[(word << 6) + bit] = "IXZY"[(int)(x >> bit & 1 | (z >> bit & 1) << 1)];
                }
            }
        });

    public override string ToString() => (Negative ? "-" : "") + Letters();

    public PauliString Clone() =>
        new(qubits)
        {
            X = [.. X],
            Z = [.. Z],
            Negative = Negative,
        };

    /// <summary>The sign, with the letters on these qubits alone.</summary>
    public PauliString Within(int[] kept) =>
        new(kept.Length)
        {
            X = Bits.Select(X, kept),
            Z = Bits.Select(Z, kept),
            Negative = Negative,
        };

    /// <summary>The positive string that has Z wherever this one has I.</summary>
    public PauliString FilledWithZ()
    {
        var filled = new PauliString(qubits) { X = [.. X] };
        for (int word = 0; word < X.Length; word++)
        {
            ulong inUse = ulong.MaxValue >> Math.Max(0, 64 * (word + 1) - qubits);
            filled.Z[word] = (Z[word] | ~X[word]) & inUse;
        }

        return filled;
    }

    /// <summary>The first qubit where another string of this size has another letter, or −1.</summary>
    public int FirstDifference(PauliString other)
    {
        int inX = Bits.FirstDifference(X, other.X);
        int inZ = Bits.FirstDifference(Z, other.Z);
        return inX < 0 || inZ < 0 ? Math.Max(inX, inZ) : Math.Min(inX, inZ);
    }

    /// <summary>Multiplies in place. If the two anticommute, their product is divided by i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyBy(PauliString other)
    {
        // Row reduction spends most of its time on strings of I and Z, which multiply with no phase.
        if (Bits.IsZero(X) && Bits.IsZero(other.X))
        {
            Bits.Xor(Z, other.Z);
            Negative ^= other.Negative;
            return;
        }

        int quarterTurns = 0;
        for (int word = 0; word < X.Length; word++)
            quarterTurns += MultiplyWord(ref X[word], ref Z[word], other.X[word], other.Z[word]);
        Negative ^= other.Negative ^ ((quarterTurns & 2) != 0);
    }

    /// <inheritdoc cref="MultiplyBy(PauliString)"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyBy(SparsePauli other)
    {
        int quarterTurns = 0;
        foreach (var (word, x, z) in other.Words)
            quarterTurns += MultiplyWord(ref X[word], ref Z[word], x, z);
        Negative ^= other.Negative ^ ((quarterTurns & 2) != 0);
    }

    /// <summary>
    /// Multiplies the letters of one word, and gives the power of i that this costs. A string is i^|x∧z| X^x Z^z, and
    /// moving Z^z past X^x' costs (−1)^(z·x').
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MultiplyWord(ref ulong x, ref ulong z, ulong otherX, ulong otherZ)
    {
        int before = BitOperations.PopCount(x & z) + BitOperations.PopCount(otherX & otherZ);
        int crossings = BitOperations.PopCount(z & otherX);
        x ^= otherX;
        z ^= otherZ;
        return before + 2 * crossings - BitOperations.PopCount(x & z);
    }
}
