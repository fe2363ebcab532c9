namespace QFidelity.Protocols;

/// <summary>What one protocol costs for one target, before any shot is spent.</summary>
public sealed record FidelityCost
{
    /// <param name="target">The target's name.</param>
    /// <param name="protocol">The protocol.</param>
    /// <param name="logShots">The natural logarithm of the expected shots.</param>
    /// <param name="logBounds">The same of the paper's bounds, where it has any.</param>
    internal FidelityCost(
        string target,
        Protocol protocol,
        double logShots,
        (double Support, double Lower, double Upper)? logBounds = null
    )
    {
        (Target, Protocol, ExpectedShots, Log10ExpectedShots) = (
            target,
            protocol.ToString(),
            FromLog(logShots),
            logShots / Math.Log(10)
        );
        if (logBounds is var (support, lower, upper))
            (SupportBound, EntropyLowerBound, EntropyUpperBound) = (FromLog(support), FromLog(lower), FromLog(upper));
    }

    /// <summary>The target's name.</summary>
    public string Target { get; }

    /// <summary>The protocol's name.</summary>
    public string Protocol { get; }

    /// <summary>
    /// The mean over runs for the paper's protocols, and for Optimized a typical run at depolarizing 0.1. Infinity
    /// beyond a double.
    /// </summary>
    public double ExpectedShots { get; }

    /// <summary>For a target with -Announces, how many of those shots must be announced. Otherwise null.</summary>
    public double? ExpectedEvents { get; internal init; }

    /// <summary>
    /// The paper's bound on the expected shots from the support: from below for Efficient, from above for Direct.
    /// </summary>
    public double? SupportBound { get; }

    /// <summary>The paper's lower bound from the stabilizer entropy.</summary>
    public double? EntropyLowerBound { get; }

    /// <summary>The paper's upper bound from the stabilizer entropy.</summary>
    public double? EntropyUpperBound { get; }

    /// <summary>The decimal logarithm of ExpectedShots, which stays finite where that does not.</summary>
    public double Log10ExpectedShots { get; }

    /// <summary>A number of shots for a message, from its decimal logarithm.</summary>
    internal static string Describe(double log10Shots) =>
        log10Shots switch
        {
            < 12 => Invariant($"{Math.Pow(10, log10Shots):N0}"),
            < double.PositiveInfinity => Invariant($"{Math.Pow(10, log10Shots % 1):F1}e{Math.Floor(log10Shots)}"),
            _ => "more than 1e100",
        };

    /// <summary>A whole number stays whole through its logarithm.</summary>
    private static double FromLog(double log) =>
        Math.Exp(log) is var value && Math.Abs(value - Math.Round(value)) < 1e-13 * value ? Math.Round(value) : value;
}
