namespace QFidelity.Statistics.Version2;

/// <summary>
/// The betting interval for a number of scores that was fixed beforehand. They are dealt into blocks, and each block's
/// stake is aimed so that the wealth reaches its goal by the last one. Stored plans of version 2 are scored by it.
/// </summary>
internal static class AimedBets
{
    /// <summary>With fewer blocks than this, aiming gains less than insuring against a wrong forecast does.</summary>
    private const int FewestBlocks = 5;

    /// <summary>The forecast counts as this many scores when the spread of those to come is guessed.</summary>
    private const double ForecastWeight = 20;

    /// <summary>
    /// A forecast of a near-perfect device would make the first stakes so bold that a poorer one ruins them.
    /// </summary>
    private const double LeastForecastVariance = 0.05;

    /// <summary>The interval for the mean of all the scores.</summary>
    /// <param name="strata">
    /// Groups of independent scores, alike within each group: the shots of each setting, in an order that does not
    /// depend on their outcomes. Independent draws of settings are one group. </param>
    /// <param name="forecast">
    /// The scores' range, and a guess at their distribution that does not depend on the outcomes.
    /// </param>
    /// <param name="confidence">The chance of covering the mean.</param>
    /// <param name="seed">With the counts, it decides how they are dealt.</param>
    /// <param name="work">Cancellation.</param>
    public static Interval From(
        IEnumerable<IEnumerable<ScoreCount>> strata,
        Forecast forecast,
        double confidence,
        long seed,
        Work work
    )
    {
        var all = new Strata(strata.Select(Dealer.Pack));
        Interval Undealt() => FixedBets.From(all.Pooled(forecast), forecast, confidence, work);

        long thinnest = Cutoff.For(all.Sizes, forecast).Thinnest;
        if (thinnest < FewestBlocks)
            return Undealt();

        double risk = Accuracy.Risk(confidence);
        Interval aimed = Dealt(all, all.AtLeast(thinnest), forecast, risk, seed, work);

        // One group is a plan's random draws, whose guarantee is over the choice of the plan, and so of its seed.
        bool needsGuard = all.Sizes.Count > 1 && CommonCounts.Are(all.Counts, risk);
        return needsGuard ? aimed.Including(Undealt()) : aimed;
    }

    private static Interval Dealt(Strata all, Strata dealt, Forecast forecast, double risk, long seed, Work work)
    {
        double likelyWidth = 2 * Math.Sqrt(forecast.Variance / dealt.Total) + 3.0 / dealt.Total;
        double lowerRisk = AimedCost.LowerRisk(forecast, likelyWidth, risk);
        var below = new Bettor(lowerRisk, isAgainstLow: true);
        var above = new Bettor(risk - lowerRisk, isAgainstLow: false);

        var seen = new Moments();
        seen.Add(forecast.Mean, Math.Max(forecast.Variance, LeastForecastVariance), ForecastWeight);
        var layout = new BlockLayout(dealt.Sizes);
        ScoreBlock[] blocks = dealt.Deal(layout, forecast, seed, work);
        for (int at = 0; at < blocks.Length; at++)
        {
            ScoreBlock block = blocks[at];
            double pace = layout.Pace(at, seen.Variance);
            below.Add(new Turn(block.Scores, new Stake(new Bet(block.Lowest, Bet.Boldest), pace)));
            above.Add(new Turn(block.Scores, new Stake(new Bet(block.Highest, Bet.Boldest), pace)));

            seen.Add(block.Scores.Mean, block.Scores.Variance, layout.Size(at));
        }

        // The groups that were left out are taken at their worst. The dealt ones then need this mean to make up μ.
        double leftOut = (double)(all.Total - dealt.Total) / all.Total;
        double OfDealt(double candidate, double worst) => (candidate - leftOut * worst) / (1 - leftOut);

        return Interval.Between(
            all.Mean,
            all.StandardError(),
            new Side(lowerRisk, candidate => below.RulesOut(OfDealt(candidate, forecast.Lowest))),
            new Side(risk - lowerRisk, candidate => above.RulesOut(OfDealt(candidate, forecast.Highest)))
        );
    }

    /// <summary>The mean and variance of groups of scores taken together.</summary>
    private sealed class Moments
    {
        private double _weight;
        private double _mean;

        public double Variance { get; private set; }

        public void Add(double mean, double variance, double weight)
        {
            _weight += weight;
            double share = weight / _weight;
            double shift = mean - _mean;
            _mean += share * shift;
            Variance = (1 - share) * Variance + share * variance + share * (1 - share) * shift * shift;
        }
    }
}
