namespace QFidelity.Statistics;

/// <summary>
/// A bet against a candidate fidelity μ. Each score h multiplies the wealth by 1 + Fraction · (h − μ) / (μ − Bound),
/// whose mean is 1 if μ is true. With the lowest score as Bound it wins where μ is too low, and with the highest where
/// μ is too high.
/// </summary>
/// <param name="Bound">The worst score that can occur.</param>
/// <param name="Fraction">
/// The share of the wealth that this score would lose. Below 1, so every factor is positive.
/// </param>
internal readonly record struct Bet(double Bound, double Fraction)
{
    public const double Boldest = 0.95;

    /// <summary>The bet under which the wealth grows fastest, if scores are as forecast.</summary>
    public static Bet Kelly(ScoreTally forecast, double candidate, double bound)
    {
        // The growth is concave in the fraction, and a wide range of scores can make the best one tiny, so bisect its
        // logarithm.
        double gap = candidate - bound;
        double logFraction = Bisect.Last(-400, Math.Log(Boldest), steps: 20, log =>
        {
            double fraction = Math.Exp(log);
            return forecast.Sum(score => (score - candidate) / (gap + fraction * (score - candidate))) > 0;
        });
        return new Bet(bound, Math.Exp(logFraction));
    }

    /// <summary>The same bet, this many times as bold if that is allowed.</summary>
    public Bet Times(double factor) => this with { Fraction = Math.Min(Boldest, factor * Fraction) };

    public double LogWealth(ScoreTally scores, double candidate) =>
        scores.LogGrowth(Fraction / (candidate - Bound), candidate);
}
