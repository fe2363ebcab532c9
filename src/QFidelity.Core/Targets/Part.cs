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

    public string PreparationOf(string preparation) => Algebra.Bits.Select(preparation, Qubits, width: 2);

    public string OutcomeOf(string outcome) => Algebra.Bits.Select(outcome, Bits);

    /// <summary>The whole target's letters, or with a width of 2 its preparation, from each part's own.</summary>
    public static string Combine(IReadOnlyList<Part> parts, IEnumerable<string> texts, int width = 1)
    {
        char[] whole = new char[width * parts.Sum(part => part.Qubits.Length)];
        foreach (var (part, text) in parts.Zip(texts))
            Algebra.Bits.Place(text, part.Qubits, whole, width);
        return new string(whole);
    }
}
