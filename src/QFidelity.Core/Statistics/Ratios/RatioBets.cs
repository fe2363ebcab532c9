namespace QFidelity.Statistics.Ratios;

/// <summary>
/// Betting intervals for a ratio of means that lies from 0 to 1. Each trial multiplies the wealth by 1 + λ (a − μ b).
/// At the true μ the excesses sum to 0 on average, so for a constant stake λ the wealth has a mean of at most 1,
/// whether or not the trials are alike. Stored plans of version 2 are scored by it. docs/interval.md has the argument.
/// </summary>
internal static class RatioBets
{
    /// <summary>The share of the risk that the number of events is far from its mean.</summary>
    private const double StrayShare = 0.04;

    /// <summary>
    /// The share of the wealth that is staked for the expected spread. The rest insures against any other.
    /// </summary>
    private const double MainShare = 0.7;

    /// <summary>The halvings of the boldest stake that a running interval tries.</summary>
    private const int Rungs = 24;

    private static readonly double[] Insurance = [1.0 / 16, 0.25, 0.5, 2, 4, 16];

    /// <summary>What is known without any event.</summary>
    public static Interval Unknown { get; } = new(0.5, 0, 1);

    /// <summary>
    /// For trials whose number was fixed beforehand, known or not. The best stake depends on the number N of events,
    /// which nobody knows in advance. But N is near its mean, so the stake for the N that was seen is at most 1/ρ times
    /// a stake that did not depend on it, and by concavity that one has won at least ρ times the log wealth.
    /// </summary>
    /// <param name="tally">The scores.</param>
    /// <param name="events">
    /// N: a sum of independent amounts from 0 to 1, such as the trials that gave an answer.
    /// </param>
    /// <param name="spread">
    /// A guess at the root mean square excess of an event. It must not depend on the outcomes.
    /// </param>
    /// <param name="confidence">The chance of covering the ratio.</param>
    /// <param name="work">Cancellation.</param>
    public static Interval Fixed(RatioTally tally, double events, double spread, double confidence, Work work)
    {
        double risk = Accuracy.Risk(confidence);
        double sideRisk = (1 - StrayShare) * risk / 2;
        double mostEvents = MostEvents(events, StrayShare * risk / 2);

        return From(
            tally,
            sideRisk,
            worst =>
                [
                    Staked(MainShare, 1, worst),
                    .. Insurance.Select(factor => Staked((1 - MainShare) / Insurance.Length, factor, worst)),
                ],
            work
        );

        Staking Staked(double share, double factor, double worst) =>
            new(share, Stake(events, factor, worst), Stake(mostEvents, factor, worst) / Stake(events, factor, worst));

        // The best stake for normal scores is √(2 ln(1/α) / N) / spread. It is eased so that the worst score cannot
        // ruin it.
        double Stake(double count, double factor, double worst) =>
            1 / (spread * Math.Sqrt(count / (-2 * Math.Log(sideRisk))) / factor + worst / Bet.Boldest);
    }

    /// <summary>
    /// For alike trials that may stop at any time. The wealth is spread over a ladder of stakes, and Ville's inequality
    /// holds.
    /// </summary>
    public static Interval Running(RatioTally tally, double confidence, Work work)
    {
        // The shares 3 / ((k + 3)(k + 4)) sum to less than 1.
        return From(
            tally,
            Accuracy.Risk(confidence) / 2,
            worst => [.. Enumerable.Range(0, Rungs).Select(rung => Rung(rung, worst))],
            work
        );

        static Staking Rung(int rung, double worst) =>
            new(3.0 / ((rung + 3) * (rung + 4)), Math.ScaleB(Bet.Boldest / worst, -rung), Discount: 1);
    }

    /// <summary>
    /// By Chernoff's bounds with t = ln(1/δ), each failing with a chance of at most δ: the mean of N is at most m =
    /// (√(N + t/2) + √(t/2))², and N stays below the value m + √(2 m t) + t for its mean.
    /// </summary>
    private static double MostEvents(double events, double stray)
    {
        double t = -Math.Log(stray);
        double mean = Math.Pow(Math.Sqrt(events + t / 2) + Math.Sqrt(t / 2), 2);
        return mean + Math.Sqrt(2 * mean * t) + t;
    }

    private static Interval From(RatioTally tally, double sideRisk, Func<double, Staking[]> stakingsFor, Work work)
    {
        if (!(tally.Denominator > 0))
            return Unknown;

        Side below = SideOf(stakingsFor(Math.Max(tally.WorstLoss, 1e-3 * tally.BestGain)), sign: 1, outerEnd: 0);
        Side above = SideOf(stakingsFor(Math.Max(tally.BestGain, 1e-3 * tally.WorstLoss)), sign: -1, outerEnd: 1);
        return Interval.Between(tally.Ratio, tally.StandardError, below, above);

        // A log wealth is concave in the candidate, so between the outer end and a candidate it is least at one of the
        // two.
        Side SideOf(Staking[] stakings, int sign, double outerEnd)
        {
            double[] atEnd = Array.ConvertAll(stakings, staking => staking.LogWealth(tally, sign, outerEnd));
            return new Side(sideRisk, candidate =>
            {
                work.Check();
                var least = stakings.Select(
                    (staking, at) => Math.Min(atEnd[at], staking.LogWealth(tally, sign, candidate))
                );
                return least.Aggregate(Logarithms.Sum) >= -Math.Log(sideRisk);
            });
        }
    }

    /// <summary>
    /// A share of the wealth, the size of its stake, and the factor ρ that its winnings are discounted by.
    /// </summary>
    private readonly record struct Staking(double Share, double Stake, double Discount)
    {
        public double LogWealth(RatioTally tally, int sign, double candidate)
        {
            double won = tally.LogWealth(sign * Stake, candidate);
            return Math.Log(Share) + Math.Min(won, Discount * won);
        }
    }
}
