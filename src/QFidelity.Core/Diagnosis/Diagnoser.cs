namespace QFidelity.Diagnosis;

/// <summary>
/// What an estimate's counts say about a device beyond its fidelity, corrected for the same preparation error. Notes go
/// out as warnings.
/// </summary>
internal static class Diagnoser
{
    /// <summary>
    /// The strings of one block that are listed unless a number is asked for: all those of four qubits.
    /// </summary>
    private const int ListedStrings = 255;

    /// <summary>
    /// The preparations that an axis string needs for its own check to be listed, in a stabilizer group too large to
    /// list.
    /// </summary>
    private const int FrequentPreparations = 10;

    /// <summary>
    /// The whole matrix row by row, with no Bits. For a large target, each small block's matrix and the two error rates
    /// of each other bit.
    /// </summary>
    public static IReadOnlyList<ConfusionEntry> Confusion(FidelityEstimate estimate, Work work)
    {
        estimate = estimate.OutcomesOnly();
        return new ConfusionRows(estimate.Evidence.Target, Inference.For(estimate, work), work).Find();
    }

    /// <summary>
    /// The support without the identity, heaviest first. For a large target, each block's own strings, and generators
    /// before their products.
    /// </summary>
    /// <param name="estimate">The estimate.</param>
    /// <param name="work">Takes the notes.</param>
    /// <param name="top">The most strings to give.</param>
    public static IReadOnlyList<PauliRetention> Retention(FidelityEstimate estimate, Work work, int? top = null)
    {
        if (top < 0)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Top is {top}, which is no number of strings. Give 0 or more.")
            );

        estimate = estimate.OutcomesOnly();
        var (target, inference) = (estimate.Evidence.Target, Inference.For(estimate, work));
        IReadOnlyList<Part> parts = IsSmall(target.Form) ? [Part.Whole(target.Form.ToDense())] : target.Parts;
        Limits.Check(
            Math.Min(top ?? 0, parts.Sum(part => Math.Pow(4, part.Qubits.Length))),
            Limits.RetainedStrings,
            "The strings that -Top asks for",
            "Ask for fewer."
        );
        var strings = parts
            .SelectMany(part =>
                Strings(part, estimate.Evidence, top, work).Select(entry => (Part: part, entry.Letters, entry.Share))
            )
            .OrderByDescending(entry => Math.Round(entry.Share, 9))
            .Take(top ?? int.MaxValue)
            .ToList();

        var rows = new PauliRetention[strings.Count];
        work.InParallel(rows.Length, "Estimating each string's retention", at =>
        {
            var probe = Probe.Of(strings[at].Part, strings[at].Letters, work);
            rows[at] = new PauliRetention(probe.Letters(target.Qubits), inference.Retention(probe));
        });

        string[] missing = [.. rows.Where(row => row.Retention is null).Select(row => Excerpt.Of(row.Pauli))];
        if (missing.Length > 0)
        {
            work.Warn(
                $"The counts cannot give the retention of {Excerpt.List(missing)}: "
                    + (
                        inference is OwnStateInference
                            ? "the target's own states test a string only if they are its eigenstates, and several "
                                + "are needed. The other protocols test any string."
                            : "the preparations that test a string are its eigenstates, and those are missing or "
                                + "too few."
                    )
            );
        }

        return rows;
    }

    /// <summary>The same rows as <see cref="Confusion"/>, from the nearest real measurement.</summary>
    public static IReadOnlyList<ConfusionEntry> PhysicalConfusion(FidelityEstimate estimate, Work work)
    {
        // The frequencies on a target's own states are real chances as they stand.
        var inference = Inference.For(estimate, work);
        if (inference is not OwnStateInference)
            inference = new PhysicalInference(inference, estimate.Evidence, work);
        return new ConfusionRows(estimate.Evidence.Target, inference, work).Find();
    }

    /// <summary>Whether a block's whole confusion matrix is within the limits.</summary>
    public static bool IsSmall(Block block) =>
        block.Qubits <= Limits.ConfusionQubits && block.OutcomeBits <= Limits.UnplannedOutcomeBits;

    /// <summary>A block's strings, each with its weight relative to the identity's.</summary>
    private static IEnumerable<(string Letters, double Share)> Strings(
        Part part,
        Evidence evidence,
        int? top,
        Work work
    )
    {
        if (part.Block is StabilizerBlock block)
            return GroupElements(part, block, evidence.Counts, work)
                .Distinct()
                .Where(IsNoIdentity)
                .Select(letters => (letters, 1.0));

        double identity = part.Block.Weights(work).First().Weight;
        var heaviest = part
            .Block.Weights(work)
            .Where(weight => IsNoIdentity(weight.Pauli))
            .Take(top ?? ListedStrings + 1)
            .ToList();
        if (top is null && heaviest.Count > ListedStrings)
            work.Warn(
                Invariant(
                    $"Only the {ListedStrings} heaviest strings on qubits {string.Join(',', part.Qubits)} are "
                        + $"listed. -Top gives more."
                )
            );
        return heaviest.Take(top ?? ListedStrings).Select(weight => (weight.Pauli, weight.Weight / identity));

        static bool IsNoIdentity(string letters) => letters.AsSpan().ContainsAnyExcept('I');
    }

    /// <summary>
    /// The generators, then the rest of a small group, or of a large one the elements that a well-visited axis string
    /// checks.
    /// </summary>
    private static IEnumerable<string> GroupElements(Part part, StabilizerBlock block, CountSet counts, Work work)
    {
        Echelon group = block.Group(work);
        return block
            .Generators.Select(generator => generator.Letters())
            .Concat(
                Math.ScaleB(1, group.Rank) <= ListedStrings + 1
                    ? block.Weights(work).Select(weight => weight.Pauli)
                    : counts
                        .Keys.Select(key => key.Preparation)
                        .Where(preparation => !preparation.IsOwnState)
                        .GroupBy(
                            preparation => part.PreparationOf(preparation).Axes.Letters(),
                            (axes, preparations) => (Axes: axes, Count: preparations.Count())
                        )
                        .Where(entry => entry.Count >= FrequentPreparations)
                        .OrderByDescending(entry => entry.Count)
                        .ThenBy(entry => entry.Axes, StringComparer.Ordinal)
                        .Take(ListedStrings)
                        .Select(entry =>
                            AxisChecks.Find(group, PauliString.FromLetters(entry.Axes)).First?.Pauli.Letters()
                        )
                        .OfType<string>()
            );
    }
}
