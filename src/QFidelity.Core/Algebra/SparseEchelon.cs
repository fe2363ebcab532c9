using System.Numerics;
using System.Runtime.CompilerServices;

namespace QFidelity.Algebra;

/// <summary>
/// A group of parity checks in row echelon form: each row is filed under its first X or, if it has none, its first Z.
/// Unlike <see cref="Echelon"/> it clears nothing above the pivots, so the checks of a local code stay short and
/// <see cref="Find"/> takes a few steps for each.
/// </summary>
internal sealed class SparseEchelon(int qubits, int bits)
{
    private readonly ParityCheck?[] _byFirstX = new ParityCheck?[qubits];
    private readonly ParityCheck?[] _byFirstZ = new ParityCheck?[qubits];
    private readonly ParityCheck?[] _byFirstBit = new ParityCheck?[bits];
    private readonly List<ParityCheck> _dependencies = [];

    /// <summary>
    /// The rows without X again, each as its Z words, its outcome words and a word for its sign. Such rows multiply
    /// with no phase, so a product is one XOR.
    /// </summary>
    private readonly ulong[]?[] _packed = new ulong[qubits][];
    private readonly int _qubitWords = (qubits + 63) / 64;
    private readonly int _bitWords = (bits + 63) / 64;

    /// <summary>The group has 2^Rank elements.</summary>
    public int Rank => PauliRank + _dependencies.Count;

    /// <summary>The group has 2^PauliRank different Pauli strings.</summary>
    public int PauliRank { get; private set; }

    /// <summary>Whether any element holds an X or a Y.</summary>
    public bool HasX { get; private set; }

    /// <summary>Adds a generator, and says whether it was new. Signs mean nothing unless all of them commute.</summary>
    public bool Add(ParityCheck generator)
    {
        ParityCheck row = generator.Clone();
        if (ReduceOrFile(row, row.Pauli.X, _byFirstX))
        {
            HasX = true;
            PauliRank++;
        }
        else if (ReduceOrFile(row, row.Pauli.Z, _byFirstZ))
        {
            _packed[Bits.Ones(row.Pauli.Z).First()] =
            [
                .. row.Pauli.Z,
                .. row.OutcomeBits,
                row.Pauli.Negative ? 1UL : 0,
            ];
            PauliRank++;
        }
        else if (ReduceOrFile(row, row.OutcomeBits, _byFirstBit))
        {
            _dependencies.Add(row);
        }
        else
        {
            return false;
        }

        row.Settle();
        return true;
    }

    /// <summary>
    /// The elements that hold these axes wherever they are X or Y, and I or Z elsewhere. Null if there are none. Do not
    /// change them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AxisChecks? Find(PauliString axes)
    {
        if (WithXBits(axes.X) is not { } first)
            return null;

        // Under an X or a Y axis the Z bit is fixed too. A row that starts on such a qubit is a pivot as it stands.
        // Any other is reduced until it is one, or has no Z left on those qubits and is free.
        ulong[] fixedQubits = axes.X;
        var pivots = new ulong[]?[qubits];
        List<ParityCheck> free = [.. _dependencies];
        for (int qubit = qubits - 1; qubit >= 0; qubit--)
        {
            if (_packed[qubit] is not { } original)
                continue;

            ulong[] row = original;
            int pivot = Reduce(ref row, fixedQubits, pivots, firstWord: qubit / 64);
            if (pivot >= 0)
                pivots[pivot] = row;
            else
                free.Add(row == original ? _byFirstZ[qubit]! : Unpacked(row));
        }

        // The Z bits that are still wrong must be a product of pivots. Taking them away again leaves that product.
        ulong[] wrong = new ulong[_qubitWords + _bitWords + 1];
        for (int word = 0; word < _qubitWords; word++)
            wrong[word] = axes.Z[word] ^ first.Pauli.Z[word];
        ulong[] rest = [.. wrong];
        if (Reduce(ref rest, fixedQubits, pivots, firstWord: 0) >= 0)
            return null;

        Bits.Xor(rest, wrong);
        first.MultiplyBy(Unpacked(rest));
        return new AxisChecks(first, free);
    }

    /// <summary>
    /// Multiplies a row by earlier ones until a part of it is zero, or starts where no other row's does.
    /// </summary>
    /// <returns>Whether it was filed as a new row.</returns>
    private static bool ReduceOrFile(ParityCheck row, ulong[] part, ParityCheck?[] byFirst)
    {
        while (Bits.FirstShared(part, part) is >= 0 and int column)
        {
            if (byFirst[column] is not { } earlier)
            {
                row.Settle();
                byFirst[column] = row;
                return true;
            }

            row.MultiplyBy(earlier);
        }

        return false;
    }

    /// <summary>Multiplies a packed row by pivots, copying it first if it has to change.</summary>
    /// <returns>The first fixed qubit on which it has a Z and that has no pivot, or −1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Reduce(ref ulong[] row, ulong[] fixedQubits, ulong[]?[] pivots, int firstWord)
    {
        ulong[] original = row;
        for (int word = firstWord; word < fixedQubits.Length; word++)
        {
            while ((row[word] & fixedQubits[word]) is not 0 and ulong clashes)
            {
                int qubit = 64 * word + BitOperations.TrailingZeroCount(clashes);
                if (pivots[qubit] is not { } pivot)
                    return qubit;
                if (row == original)
                    row = original.AsSpan().ToArray();
                Bits.Xor(row, pivot);
            }
        }

        return -1;
    }

    private ParityCheck Unpacked(ulong[] packed)
    {
        var pauli = new PauliString(qubits) { Negative = packed[^1] != 0 };
        packed.AsSpan(0, _qubitWords).CopyTo(pauli.Z);
        return new ParityCheck(pauli, packed[_qubitWords..^1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ParityCheck? WithXBits(ulong[] wanted)
    {
        var product = ParityCheck.Identity(qubits, bits);
        ulong[] found = product.Pauli.X;
        for (int word = 0; word < wanted.Length; word++)
        {
            while ((found[word] ^ wanted[word]) is not 0 and ulong wrong)
            {
                if (_byFirstX[64 * word + BitOperations.TrailingZeroCount(wrong)] is not { } row)
                    return null;
                product.MultiplyBy(row);
            }
        }

        return product;
    }
}
