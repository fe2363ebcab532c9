namespace QFidelity.Targets;

/// <summary>The stabilizer Rényi entropy of a target, or of one of its outcomes.</summary>
public sealed record StabilizerEntropy
{
    private StabilizerEntropy(string target, double alpha, double entropy, string? outcome) =>
        (Target, Alpha, Entropy, Outcome) = (target, alpha, entropy, outcome);

    /// <summary>The target's name.</summary>
    public string Target { get; }

    /// <summary>The order.</summary>
    public double Alpha { get; }

    /// <summary>The entropy in nats. It is 0 for a stabilizer measurement.</summary>
    public double Entropy { get; }

    /// <summary>The outcome, or null for the measurement as a whole.</summary>
    public string? Outcome { get; }

    internal static void CheckOrder(double alpha)
    {
        if (!(alpha >= 0))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Alpha is {alpha}. Give an order of 0 or more, or Infinity.")
            );
    }

    internal static StabilizerEntropy Of(Pvm target, double alpha, Work work) =>
        new(target.Name, alpha, target.Form.Entropy(alpha, work), outcome: null);

    /// <summary>A stream over the outcomes that can occur, ascending.</summary>
    internal static IEnumerable<StabilizerEntropy> PerOutcome(Pvm target, double alpha, Work work)
    {
        Limits.Check(
            target.OutcomeBits,
            Limits.ListedOutcomeBits,
            $"The outcome bits of {target.Name}",
            "Leave out -PerOutcome, or ask for each block by itself."
        );
        return target
            .Form.Outcomes()
            .Select(outcome =>
            {
                work.Check();
                return new StabilizerEntropy(
                    target.Name,
                    alpha,
                    target.Form.OutcomeEntropy(outcome, alpha),
                    $"{outcome}"
                );
            });
    }
}
