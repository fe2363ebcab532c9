namespace QFidelity.Statistics;

/// <summary>
/// The same counts always get the same deal, so the luck of the deal evens out only over many different counts. Where a
/// few sets of counts hold most of the chance, as when errors are few, a few lucky deals could add up to more than the
/// risk. Such counts are common, and their interval must also hold one that deals nothing.
/// </summary>
internal static class CommonCounts
{
    /// <summary>
    /// If no counts have a chance above ε α, the luck of the deals moves the risk α by a standard deviation of at most
    /// √ε α. This ε makes that 3% of the risk.
    /// </summary>
    private const double ShareOfRisk = 1e-3;

    /// <summary>Whether some device would often give exactly these counts.</summary>
    /// <param name="strata">For each setting, how often each of its scores came up.</param>
    /// <param name="risk">The chance of a miss that is allowed.</param>
    public static bool Are(IEnumerable<IEnumerable<long>> strata, double risk) =>
        strata.Sum(Logarithms.LargestChance) > Math.Log(ShareOfRisk * risk);
}
