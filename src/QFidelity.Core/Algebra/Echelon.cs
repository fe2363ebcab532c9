namespace QFidelity.Algebra;

/// <summary>Commuting generators in reduced row echelon form: no row but its own has a one in a row's pivot column.</summary>
internal sealed class Echelon
{
    private readonly List<(int Pivot, ParityCheck Check)> _xRows = [];
    private readonly List<(int Pivot, ParityCheck Check)> _zRows = [];
    private readonly List<ParityCheck> _dependencies = [];
    private readonly int _qubits;
    private readonly int _bits;

    public Echelon(int qubits, IReadOnlyList<PauliString> generators, Work work)
    {
        (_qubits, _bits) = (qubits, generators.Count);

        // Pivots in the emptiest columns keep a sparse code sparse: a GHZ group reduces with no row operation.
        int[] uses = new int[qubits];
        foreach (int qubit in generators.SelectMany(generator => Bits.Ones(generator.Support)))
            uses[qubit]++;

        for (int bit = 0; bit < _bits; bit++)
        {
            work.Check();
            var row = new ParityCheck(generators[bit].Clone(), Bits.Zeros(_bits));
            Bits.Flip(row.OutcomeBits, bit);
            MultiplyByPivotRows(row, generators[bit]);
            if (row.Pauli.IsIdentity)
            {
                _dependencies.Add(row);
                continue;
            }

            bool hasX = !Bits.IsZero(row.Pauli.X);
            int pivot = Bits.Ones(hasX ? row.Pauli.X : row.Pauli.Z).MinBy(qubit => uses[qubit]);
            foreach (var (_, other) in hasX ? _xRows : _xRows.Concat(_zRows))
            {
                if (Bits.Get(hasX ? other.Pauli.X : other.Pauli.Z, pivot))
                    other.MultiplyBy(row);
            }

            (hasX ? _xRows : _zRows).Add((pivot, row));
        }
    }

    /// <summary>The rows that hold X or Y somewhere, each with a pivot among the X bits.</summary>
    public IReadOnlyList<(int Pivot, ParityCheck Check)> XRows => _xRows;

    /// <summary>Generators of the elements that hold only I and Z, each with a pivot among the Z bits.</summary>
    public IReadOnlyList<(int Pivot, ParityCheck Check)> ZRows => _zRows;

    /// <summary>Products of generators that are ±I. An outcome that does not read them as +I never occurs.</summary>
    public IReadOnlyList<ParityCheck> Dependencies => _dependencies;

    public int Rank => _xRows.Count + _zRows.Count;

    /// <summary>Independent generators of the group.</summary>
    public IEnumerable<ParityCheck> Rows => _xRows.Concat(_zRows).Select(row => row.Check);

    /// <summary>The only element that agrees with this string in every pivot column. It is the string itself if that is in the group.</summary>
    public ParityCheck Match(PauliString pauli)
    {
        var product = ParityCheck.Identity(_qubits, _bits);
        MultiplyByPivotRows(product, pauli);
        return product;
    }

    private void MultiplyByPivotRows(ParityCheck product, PauliString pauli)
    {
        foreach (var (pivot, row) in _xRows)
        {
            if (Bits.Get(pauli.X, pivot))
                product.MultiplyBy(row);
        }

        foreach (var (pivot, row) in _zRows)
        {
            if (Bits.Get(pauli.Z, pivot))
                product.MultiplyBy(row);
        }
    }
}
