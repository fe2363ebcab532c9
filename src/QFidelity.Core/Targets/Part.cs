namespace QFidelity.Targets;

/// <summary>A block and its place in a larger target.</summary>
/// <param name="Block">The block.</param>
/// <param name="Qubits">For each of its qubits, the target's. Ascending.</param>
/// <param name="Bits">For each of its outcome bits, the target's. Ascending.</param>
internal sealed record Part(Block Block, int[] Qubits, int[] Bits)
{
    public static Part Whole(Block block) =>
        new(block, [.. Enumerable.Range(0, block.Qubits)], [.. Enumerable.Range(0, block.OutcomeBits)]);

    public string LettersOf(string letters) => Algebra.Bits.Select(letters, Qubits);

    public Preparation PreparationOf(Preparation whole) => whole.Select(Qubits);

    public Outcome OutcomeOf(Outcome whole) => whole.Select(Bits);

    /// <summary>The number of a small part's own outcome, from the whole target's.</summary>
    public int NumberOf(Outcome whole)
    {
        int number = 0;
        foreach (int bit in Bits)
            number = number << 1 | (whole.Bits[bit] ? 1 : 0);
        return number;
    }

    /// <summary>The whole target's letters, from each part's own.</summary>
    public static string Combine(IReadOnlyList<Part> parts, IEnumerable<string> letters)
    {
        char[] whole = new char[parts.Sum(part => part.Qubits.Length)];
        foreach (var (part, own) in parts.Zip(letters))
            Algebra.Bits.Place(own, part.Qubits, whole);
        return new string(whole);
    }
}
