namespace QFidelity.Diagnosis;

/// <summary>Chooses the Pauli strings whose retention is listed.</summary>
/// <param name="evidence">The target and its counts.</param>
/// <param name="top">The most strings to give, if a number was asked for.</param>
/// <param name="work">Takes the notes.</param>
internal sealed class RetainedStrings(Evidence evidence, int? top, Work work)
{
    /// <summary>
    /// The strings of one block that are listed unless a number is asked for: all those of four qubits.
    /// </summary>
    public const int ListedStrings = 255;

    /// <summary>
    /// The preparations that an axis string needs for its own check to be listed, in a stabilizer group too large to
    /// list.
    /// </summary>
    private const int FrequentPreparations = 10;

    /// <summary>
    /// The support without the identity, heaviest first. For a large target, each block's own strings, and generators
    /// before their products.
    /// </summary>
    public List<BlockString> Choose()
    {
        if (top < 0)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Top is {top}, which is no number of strings. Give 0 or more.")
            );

        Pvm target = evidence.Target;
        IReadOnlyList<Part> parts = Diagnoser.IsSmall(target.Form) ? [Part.Whole(target.Form.ToDense())] : target.Parts;
        double available = parts.Sum(part => Math.Pow(4, part.Qubits.Length));
        Limits.Check(
            Math.Min(top ?? 0, available),
            Limits.RetainedStrings,
            "The strings that -Top asks for",
            "Ask for fewer."
        );

        var all = parts.SelectMany(part => part.Block is StabilizerBlock block ? OfGroup(part, block) : Heaviest(part));
        return [.. all.OrderByDescending(each => Math.Round(each.Share, 9)).Take(top ?? int.MaxValue)];
    }

    private static bool IsNoIdentity(string letters) => letters.AsSpan().ContainsAnyExcept('I');

    private IEnumerable<BlockString> Heaviest(Part part)
    {
        double identity = part.Block.Weights(work).First().Weight;
        var others = part.Block.Weights(work).Where(weight => IsNoIdentity(weight.Pauli));

        // One more than is listed tells whether any is left out.
        PauliWeight[] heaviest = [.. others.Take(top ?? ListedStrings + 1)];
        if (top is null && heaviest.Length > ListedStrings)
        {
            string qubits = string.Join(',', part.Qubits);
            work.Warn(
                Invariant($"Only the {ListedStrings} heaviest strings on qubits {qubits} are listed. -Top gives more.")
            );
        }

        return heaviest
            .Take(top ?? ListedStrings)
            .Select(weight => new BlockString(part, weight.Pauli, weight.Weight / identity));
    }

    /// <summary>The generators, then the rest of a small group, or the well-tested elements of a large one.</summary>
    private IEnumerable<BlockString> OfGroup(Part part, StabilizerBlock block)
    {
        Echelon group = block.Group(work);
        bool isSmall = Math.ScaleB(1, group.Rank) <= ListedStrings + 1;
        var generators = block.Generators.Select(generator => generator.Letters());
        var products = isSmall ? block.Weights(work).Select(weight => weight.Pauli) : WellTested(part, group);
        return generators
            .Union(products)
            .Where(IsNoIdentity)
            .Select(letters => new BlockString(part, letters, Share: 1));
    }

    /// <summary>The element that each frequent axis string checks, the most frequent first.</summary>
    private IEnumerable<string> WellTested(Part part, Echelon group)
    {
        var products = evidence
            .Counts.Keys.Select(key => key.Preparation)
            .Where(preparation => !preparation.IsOwnState);
        var frequent = products
            .GroupBy(preparation => part.PreparationOf(preparation).Axes.Letters())
            .Where(sameAxes => sameAxes.Count() >= FrequentPreparations)
            .OrderByDescending(sameAxes => sameAxes.Count())
            .ThenBy(sameAxes => sameAxes.Key, StringComparer.Ordinal);

        foreach (var sameAxes in frequent.Take(ListedStrings))
        {
            if (AxisChecks.Find(group, PauliString.FromLetters(sameAxes.Key)).First is { } check)
                yield return check.Pauli.Letters();
        }
    }
}

/// <summary>A string of one block.</summary>
/// <param name="Part">The block and its place.</param>
/// <param name="Letters">On the block's own qubits.</param>
/// <param name="Share">Its weight, relative to the identity's.</param>
internal sealed record BlockString(Part Part, string Letters, double Share);
