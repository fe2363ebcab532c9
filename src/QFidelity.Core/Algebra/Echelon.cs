namespace QFidelity.Algebra;

/// <summary>
/// Commuting generators in reduced row echelon form: no row but its own has a one in a row's pivot column.
/// </summary>
internal sealed class Echelon
{
    private readonly List<Row> _xRows = [];
    private readonly List<Row> _zRows = [];
    private readonly List<ParityCheck> _dependencies = [];
    private readonly int _qubits;
    private readonly int _bits;

    public Echelon(int qubits, IReadOnlyList<PauliString> generators, Work work)
    {
        _qubits = qubits;
        _bits = generators.Count;

        // Pivots in the emptiest columns keep a sparse code sparse: a GHZ group reduces with no row operation.
        int[] uses = new int[qubits];
        foreach (int qubit in generators.SelectMany(generator => Bits.Ones(generator.Support)))
            uses[qubit]++;

        for (int bit = 0; bit < _bits; bit++)
        {
            work.Check();
            var check = new ParityCheck(generators[bit].Clone(), Bits.Zeros(_bits));
            Bits.Flip(check.OutcomeBits, bit);
            MultiplyByPivotRows(check, generators[bit]);
            if (check.Pauli.IsIdentity)
                _dependencies.Add(check);
            else
                AddRow(check, uses);
        }

        foreach (ParityCheck check in Rows.Concat(_dependencies))
            check.Settle();
        ZOnly = [.. _dependencies, .. _zRows.Select(row => row.Check)];
    }

    /// <summary>The rows that hold X or Y somewhere, each with a pivot among the X bits.</summary>
    public IReadOnlyList<Row> XRows => _xRows;

    /// <summary>Generators of the elements that hold only I and Z, each with a pivot among the Z bits.</summary>
    public IReadOnlyList<Row> ZRows => _zRows;

    /// <summary>Products of generators that are ±I. An outcome that does not read them as +I never occurs.</summary>
    public IReadOnlyList<ParityCheck> Dependencies => _dependencies;

    /// <summary>The dependencies, and then the rows that hold only I and Z.</summary>
    public IReadOnlyList<ParityCheck> ZOnly { get; }

    public int Rank => _xRows.Count + _zRows.Count;

    /// <summary>Independent generators of the group.</summary>
    public IEnumerable<ParityCheck> Rows => _xRows.Concat(_zRows).Select(row => row.Check);

    /// <summary>The empty product.</summary>
    public ParityCheck Identity() => ParityCheck.Identity(_qubits, _bits);

    /// <summary>
    /// The only element that agrees with this string in every pivot column. It is the string itself if that is in the
    /// group.
    /// </summary>
    public ParityCheck Match(PauliString pauli)
    {
        ParityCheck product = Identity();
        MultiplyByPivotRows(product, pauli);
        return product;
    }

    /// <summary>Chooses a new row's pivot, and clears that column in the other rows.</summary>
    private void AddRow(ParityCheck check, int[] uses)
    {
        bool hasX = !Bits.IsZero(check.Pauli.X);
        int pivot = Bits.Ones(hasX ? check.Pauli.X : check.Pauli.Z).MinBy(qubit => uses[qubit]);
        ClearColumn(_xRows);
        if (!hasX)
            ClearColumn(_zRows);
        (hasX ? _xRows : _zRows).Add(new Row(pivot, check));

        void ClearColumn(List<Row> rows)
        {
            foreach (var (_, other) in rows)
            {
                if (Bits.Get(hasX ? other.Pauli.X : other.Pauli.Z, pivot))
                    other.MultiplyBy(check);
            }
        }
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

    /// <summary>A generator, and the qubit whose column is its own.</summary>
    internal readonly record struct Row(int Pivot, ParityCheck Check);
}
