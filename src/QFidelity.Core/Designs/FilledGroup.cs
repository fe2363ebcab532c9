namespace QFidelity.Designs;

/// <summary>A group of parity checks, arranged to find the elements that a setting can have been drawn for.</summary>
internal sealed class FilledGroup
{
    private readonly IReadOnlyList<Fill> _fills;
    private readonly SparseEchelon[] _byFill;

    /// <param name="generators">They need not be independent.</param>
    /// <param name="bits">The number of outcome bits.</param>
    /// <param name="fills">What a setting may have where the element has I.</param>
    /// <param name="work">Cancellation.</param>
    public FilledGroup(IReadOnlyList<ParityCheck> generators, int bits, IReadOnlyList<Fill> fills, Work work)
    {
        _fills = fills;
        _byFill = [.. fills.Select(fill => new SparseEchelon(fill.Axes.Qubits, bits))];
        foreach ((Fill fill, SparseEchelon echelon) in fills.Zip(_byFill))
        {
            foreach (ParityCheck generator in generators)
            {
                work.Check();
                echelon.Add(new ParityCheck(fill.Cycled(generator.Pauli), generator.OutcomeBits));
            }
        }
    }

    /// <inheritdoc cref="SparseEchelon.Rank"/>
    public int Rank => _byFill[0].Rank;

    /// <inheritdoc cref="SparseEchelon.PauliRank"/>
    public int PauliRank => _byFill[0].PauliRank;

    /// <summary>Whether one setting's axes read every element.</summary>
    public bool HasOneSetting => _byFill is [{ HasX: false }];

    /// <summary>For each fill that has any, the elements that become these axes when filled.</summary>
    public List<Coset> Behind(PauliString axes)
    {
        List<Coset> cosets = [];
        foreach ((Fill fill, SparseEchelon echelon) in _fills.Zip(_byFill))
        {
            PauliString cycled = fill.Cycled(axes);
            if (echelon.Find(cycled) is { First: { } first } found)
                cosets.Add(new Coset(first, found.ZOnly, HasIdentity: Bits.IsZero(cycled.X)));
        }

        return cosets;
    }
}

/// <summary>
/// One element of a group, times any product of some others. Their letters are cycled: see <see cref="Fill.Cycled"/>.
/// </summary>
/// <param name="First">The one.</param>
/// <param name="Free">The others, which are independent and hold only I and Z.</param>
/// <param name="HasIdentity">Whether the first is the identity.</param>
internal sealed record Coset(ParityCheck First, IReadOnlyList<ParityCheck> Free, bool HasIdentity)
{
    /// <summary>The first element, times the free ones that these bits choose.</summary>
    public ParityCheck Element(ulong[] chosen)
    {
        ParityCheck product = First.Clone();
        foreach (int index in Bits.Ones(chosen))
            product.MultiplyBy(Free[index]);
        return product;
    }
}
