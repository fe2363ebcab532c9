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

        return true;
    }

    /// <summary>
    /// The elements that hold these axes wherever they are X or Y, and I or Z elsewhere. Null if there are none. Do not
    /// change them.
    /// </summary>
    public AxisChecks? Find(PauliString axes)
    {
        if (WithXBits(axes.X) is not { } first)
            return null;

        // Under an X or a Y axis the Z bit is settled too. Rows that are left with no Z there are free.
        ulong[] settled = axes.X;
        var pivots = new ParityCheck?[qubits];
        foreach (int qubit in Bits.Ones(settled))
            pivots[qubit] = _byFirstZ[qubit];
        List<ParityCheck> free = [.. _dependencies];
        for (int qubit = qubits - 1; qubit >= 0; qubit--)
        {
            if (_byFirstZ[qubit] is { } row && !Bits.Get(settled, qubit))
                Settle(row, settled, pivots, free);
        }

        var correction = ParityCheck.Identity(qubits, bits);
        ulong[] wrong = [.. axes.Z];
        Bits.Xor(wrong, first.Pauli.Z);
        while (Bits.FirstShared(wrong, settled) is >= 0 and int qubit)
        {
            if (pivots[qubit] is not { } pivot)
                return null;
            Bits.Xor(wrong, pivot.Pauli.Z);
            correction.MultiplyBy(pivot);
        }

        first.MultiplyBy(correction);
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

    /// <summary>Reduces a row of I and Z on the settled qubits, until it is a pivot there or is free.</summary>
    private static void Settle(ParityCheck original, ulong[] settled, ParityCheck?[] pivots, List<ParityCheck> free)
    {
        ParityCheck row = original;
        while (Bits.FirstShared(row.Pauli.Z, settled) is >= 0 and int qubit)
        {
            if (pivots[qubit] is not { } pivot)
            {
                pivots[qubit] = row;
                return;
            }

            if (row == original)
                row = original.Clone();
            row.MultiplyBy(pivot);
        }

        free.Add(row);
    }

    private ParityCheck? WithXBits(ulong[] wanted)
    {
        var product = ParityCheck.Identity(qubits, bits);
        while (Bits.FirstDifference(product.Pauli.X, wanted) is >= 0 and int qubit)
        {
            if (_byFirstX[qubit] is not { } row)
                return null;
            product.MultiplyBy(row);
        }

        return product;
    }
}
