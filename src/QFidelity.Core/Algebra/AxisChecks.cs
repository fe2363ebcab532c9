namespace QFidelity.Algebra;

/// <summary>
/// The elements of a stabilizer group that hold a preparation's X and Y axes where it has them, and I or Z on its other
/// qubits. They are a coset: one element, times the group's Z-only elements on those other qubits.
/// </summary>
/// <param name="First">One of them, or null if the group has none.</param>
/// <param name="ZOnly">Independent generators of the rest, the group's dependencies among them.</param>
internal sealed record AxisChecks(ParityCheck? First, IReadOnlyList<ParityCheck> ZOnly)
{
    public static AxisChecks Find(Echelon group, PauliString axes)
    {
        if (Bits.IsZero(axes.X))
            return new AxisChecks(group.Identity(), group.ZOnly);

        PauliString wanted = axes.Clone();
        for (int word = 0; word < wanted.Z.Length; word++)
            wanted.Z[word] &= wanted.X[word];
        ParityCheck first = group.Match(wanted);

        // Rows with a pivot under an X or Y axis are settled. The others are reduced on those qubits; any that vanish
        // there are free.
        List<ParityCheck> free = [.. group.Dependencies];
        List<Echelon.Row> reduced = [];
        foreach (var (pivot, row) in group.ZRows)
        {
            if (Bits.Get(axes.X, pivot))
                continue;

            ParityCheck rest = Reduced(row, reduced);
            int clash = Bits.FirstShared(rest.Pauli.Z, axes.X);
            if (clash < 0)
                free.Add(rest);
            else
                reduced.Add(new Echelon.Row(clash, rest));
        }

        foreach (var (column, row) in reduced)
        {
            if (Bits.Get(first.Pauli.Z, column) != Bits.Get(wanted.Z, column))
                first.MultiplyBy(row);
        }

        Bits.Xor(wanted.Z, first.Pauli.Z);
        bool matches = first.Pauli.X.AsSpan().SequenceEqual(axes.X) && Bits.FirstShared(wanted.Z, axes.X) < 0;
        return new AxisChecks(matches ? first : null, free);
    }

    /// <summary>
    /// A row times those earlier ones that clear its Z in their columns. It is copied only if there are any.
    /// </summary>
    private static ParityCheck Reduced(ParityCheck row, List<Echelon.Row> earlierRows)
    {
        ParityCheck rest = row;
        foreach (var (column, earlier) in earlierRows)
        {
            if (!Bits.Get(rest.Pauli.Z, column))
                continue;
            if (rest == row)
                rest = row.Clone();
            rest.MultiplyBy(earlier);
        }

        return rest;
    }
}
