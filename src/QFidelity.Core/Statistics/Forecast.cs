namespace QFidelity.Statistics;

/// <summary>
/// A guess at how scores will fall, and the range that they are sure to lie in. A wrong guess costs shots, never
/// validity.
/// </summary>
internal sealed class Forecast(ScoreTally scores, double lowest, double highest)
{
    /// <summary>
    /// The most of the risk that goes to the lower end. Rare low scores make that end dearer, but a poor device has no
    /// such skew.
    /// </summary>
    private const double LargestLowerShare = 0.65;

    private readonly ScoreTally _scores = scores.Coarse();

    public double Lowest => lowest;

    public double Highest => highest;

    public double Mean => _scores.Mean;

    public double Variance => _scores.Variance;

    /// <summary>
    /// The best bet against a fidelity this far from the mean, negative for one below, and its growth in log wealth per
    /// score.
    /// </summary>
    public (Bet Bet, double Growth) Against(double offset)
    {
        // A fidelity outside the scores' range needs no bet, but the forecast may be wrong, so the bet is made for one
        // just inside it.
        double bound = offset < 0 ? lowest : highest,
            room = Math.Max(1e-12, Math.Abs(bound - Mean));
        double candidate = Math.Abs(offset) < 0.99 * room ? Mean + offset : bound - Math.CopySign(0.01 * room, offset);
        var bet = Bet.Kelly(_scores, candidate, bound);
        return (
            bet,
            Math.Abs(offset) >= room
                ? double.PositiveInfinity
                : Math.Max(0, bet.LogWealth(_scores, candidate) / _scores.Total)
        );
    }

    /// <summary>
    /// How to divide a risk between the two ends so that both reach a precision together, and how many scores that
    /// takes.
    /// </summary>
    /// <param name="precision">The half-width.</param>
    /// <param name="risk">The chance of missing, at both ends together.</param>
    public (double LowerRisk, double Scores) Needs(double precision, double risk)
    {
        // An end at 0 or 1 is reached for free.
        double below = Mean - precision > 0 ? Against(-precision).Growth : double.PositiveInfinity;
        double above = Mean + precision < 1 ? Against(precision).Growth : double.PositiveInfinity;
        double share = Bisect.Last(0.5, LargestLowerShare, steps: 12, share =>
            -Math.Log(share * risk) / below > -Math.Log((1 - share) * risk) / above
        );
        return (
            share * risk,
            Math.Max(1, Math.Max(-Math.Log(share * risk) / below, -Math.Log((1 - share) * risk) / above))
        );
    }

    /// <summary>The precision that this many scores reach, at most 1.</summary>
    public double Reach(double count, double risk) =>
        Math.Exp(Bisect.Last(0, Math.Log(1e-10), steps: 16, log => Needs(Math.Exp(log), risk).Scores <= count));
}
