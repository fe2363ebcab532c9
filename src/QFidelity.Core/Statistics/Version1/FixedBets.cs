namespace QFidelity.Statistics.Version1;

/// <summary>
/// The betting interval for counts that were all taken before any was scored. Its stakes come from a forecast alone, so
/// the order of the shots does not matter, and by the inequality of arithmetic and geometric means they need not share
/// a mean: it covers the average of their means. Stored plans of version 1 are scored by it, so none of its figures may
/// change.
/// </summary>
internal static class FixedBets
{
    /// <summary>
    /// The share of the wealth that is staked for the expected device. The rest insures against any other.
    /// </summary>
    public const double MainStakeShare = 0.7;

    /// <summary>
    /// The other stakes, relative to the main one. They keep the interval tight for a device unlike the forecast.
    /// </summary>
    private static readonly double[] Insurance = [1.0 / 16, 0.25, 0.5, 2, 4, 16];

    /// <param name="scores">Independent scores and their weights.</param>
    /// <param name="forecast">
    /// Their range, and a guess at their distribution that does not depend on the outcomes.
    /// </param>
    /// <param name="confidence">The chance of covering the mean.</param>
    /// <param name="work">Cancellation.</param>
    public static Interval From(ScoreTally scores, Forecast forecast, double confidence, Work work)
    {
        double risk = Accuracy.Risk(confidence);
        double reach = forecast.Reach(scores.Total, MainStakeShare * risk);
        double lowerRisk = forecast.Needs(reach, MainStakeShare * risk).LowerRisk / MainStakeShare;
        Stakes stakes = forecast.StakesFor(reach);

        return Interval.Excluding(
            scores.Mean,
            tooLow: candidate => LogWealth(stakes.Below, scores, candidate, work) >= -Math.Log(lowerRisk),
            tooHigh: candidate => LogWealth(stakes.Above, scores, candidate, work) >= -Math.Log(risk - lowerRisk)
        );
    }

    /// <summary>ln Σ share · wealth, over the main stake and its insurance.</summary>
    private static double LogWealth(Bet main, ScoreTally scores, double candidate, Work work)
    {
        work.Check();
        double total = Math.Log(MainStakeShare) + main.LogWealth(scores, candidate);
        double logShare = Math.Log((1 - MainStakeShare) / Insurance.Length);
        foreach (double factor in Insurance)
        {
            Bet insurance = main.Times(factor);
            total = Logarithms.Sum(total, logShare + insurance.LogWealth(scores, candidate));
        }

        return total;
    }
}
