namespace QFidelity.Statistics.Version1;

/// <summary>
/// The betting interval for counts that were all taken before any was scored. Its stakes come from a forecast alone, so
/// the order of the shots does not matter, and by the inequality of arithmetic and geometric means they need not share
/// a mean: it covers the average of their means.
/// </summary>
internal static class FixedBets
{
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
        double risk = Accuracy.Risk(confidence),
            main = OptimizedPlanner.MainStakeShare;
        double reach = forecast.Reach(scores.Total, main * risk);
        double lowerRisk = forecast.Needs(reach, main * risk).LowerRisk / main;
        return Interval.Excluding(
            scores.Mean,
            RulesOut(forecast.Against(-reach).Bet, lowerRisk),
            RulesOut(forecast.Against(reach).Bet, risk - lowerRisk)
        );

        Func<double, bool> RulesOut(Bet bet, double allowed) =>
            candidate =>
            {
                work.Check();
                return Insurance
                        .Select(factor =>
                            Math.Log((1 - main) / Insurance.Length)
                            + (bet with { Fraction = Math.Min(Bet.Boldest, factor * bet.Fraction) }).LogWealth(
                                scores,
                                candidate
                            )
                        )
                        .Aggregate(Math.Log(main) + bet.LogWealth(scores, candidate), Spectrum.LogSum)
                    >= -Math.Log(allowed);
            };
    }
}
