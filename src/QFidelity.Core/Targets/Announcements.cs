namespace QFidelity.Targets;

/// <summary>
/// Targets that announce only some of their outcomes, as a Bell analyser of linear optics does. Every other result is
/// the outcome lost.
/// </summary>
internal static class Announcements
{
    /// <summary>
    /// The target that announces the outcomes with these names or bits. Without any, the target itself.
    /// </summary>
    public static Pvm Announcing(this Pvm target, IEnumerable<string>? outcomes)
    {
        if (outcomes is null)
            return target;
        target.RefuseKeptState("-Announces");

        HashSet<Outcome> announced =
        [
            .. outcomes.SelectMany(text => text.Split(',')).Select(text => Parse(text, target)),
        ];
        if (announced.Count == 0)
            throw Invalid("-Announces names no outcome. Give those that the device can tell, such as Psi+, Psi-.");
        return target.With(announced);
    }

    /// <summary>
    /// What a joined target announces: the outcomes in which every operand announces. Null if all of them announce
    /// everything.
    /// </summary>
    public static HashSet<Outcome>? Joined(IReadOnlyList<Pvm> targets)
    {
        if (targets.All(target => target.Announced is null))
            return null;

        double count = targets.Aggregate(1.0, (product, target) =>
            product * (target.Announced?.Count ?? Math.ScaleB(1, target.OutcomeBits))
        );
        Limits.Check(
            count,
            1 << Limits.ListedOutcomeBits,
            "The outcomes that the joined target could announce",
            "Estimate its blocks one at a time."
        );

        IEnumerable<string> joined = [""];
        foreach (Pvm target in targets)
        {
            string[] own = [.. (target.Announced ?? target.Form.Outcomes()).Select(outcome => $"{outcome}")];
            joined = joined.SelectMany(earlier => own.Select(bits => earlier + bits));
        }

        return [.. joined.Select(Outcome.Parse)];
    }

    /// <summary>Whether the outcome counts as an answer. If not, it counts as lost.</summary>
    public static bool IsAnnounced(this Pvm target, Outcome outcome) =>
        !outcome.IsLost && (target.Announced?.Contains(outcome) ?? true);

    /// <summary>Σ_{k∈A} tr P_k / d: the chance that a perfect device announces, on a random input.</summary>
    public static double IdealSuccess(this Pvm target) =>
        target.Announced?.Sum(outcome =>
            target.Parts.Aggregate(1.0, (share, part) => share * Share(part.Block, part.OutcomeOf(outcome)))
        )
        ?? 1;

    /// <summary>An outcome as a reader would know it: by its Bell state if it is one, and else by its bits.</summary>
    public static string NameOf(this Pvm target, Outcome outcome)
    {
        var bell = Enumerable.Range(0, 4).Select(number => Outcome.FromNumber(number, 2));
        return bell.Where(state => BellOutcomes.Find(target, state) == outcome).Select(BellNames.Of).FirstOrDefault()
            ?? $"{outcome}";
    }

    /// <summary>The target's outcome that text names by its Bell state. Null if the text is no such name.</summary>
    /// <param name="target">The target.</param>
    /// <param name="text">Such as Psi-.</param>
    /// <param name="id">The error if no outcome of the target has that state.</param>
    public static Outcome? Named(this Pvm target, string text, ErrorId id)
    {
        if (BellNames.Find(text) is not { } bell)
            return null;
        return BellOutcomes.Find(target, bell)
            ?? throw new QFidelityException(
                id,
                $"No outcome of {target.Name} is the Bell state {BellNames.Of(bell)}. "
                    + $"Give its outcomes as bits, in quotes."
            );
    }

    private static double Share(Block block, Outcome outcome) =>
        block is DenseBlock dense
            ? Math.ScaleB(dense.Projectors[outcome.Number].Length, -block.Qubits)
            : Math.Exp(-block.LogOutcomes);

    private static Outcome Parse(string text, Pvm target)
    {
        if (target.Named(text, ErrorId.InvalidArgument) is { } named)
            return named;

        string bits = text.Trim();
        if (bits.Length != target.OutcomeBits || bits.AsSpan().ContainsAnyExcept('0', '1'))
        {
            throw Invalid(
                Invariant(
                    $"-Announces holds {Excerpt.Of(text)}, which is no outcome of {target.Name}. Give "
                        + $"{target.OutcomeBits} bits, in quotes so that leading zeros stay, or the name of a Bell "
                        + $"state, such as Psi-."
                )
            );
        }

        var outcome = Outcome.Parse(bits);
        return target.Form.CanOccur(outcome)
            ? outcome
            : throw Invalid($"-Announces holds {bits}, which {target.Name} never gives. Leave it out.");
    }

    private static QFidelityException Invalid(string message) => new(ErrorId.InvalidArgument, message);
}
