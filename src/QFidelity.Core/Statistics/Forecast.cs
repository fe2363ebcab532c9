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
    private readonly Dictionary<double, KellyBet> _bets = [];

    public double Lowest => lowest;

    public double Highest => highest;

    public double Mean => _scores.Mean;

    public double Variance => _scores.Variance;

    /// <summary>The third central moment over the variance.</summary>
    public double Skew
    {
        get
        {
            double mean = Mean;
            return _scores.Sum(score => Math.Pow(score - mean, 3)) / _scores.Total / Variance;
        }
    }

    /// <summary>
    /// The growth of the best bet against a mean this far away. An end at 0 or 1 is reached for free.
    /// </summary>
    public double GrowthAgainst(double offset)
    {
        bool isFree = offset < 0 ? Mean + offset <= 0 : Mean + offset >= 1;
        return isFree ? double.PositiveInfinity : Against(offset).Growth;
    }

    /// <summary>The best bet against a mean this far from the forecast's, negative for one below.</summary>
    public KellyBet Against(double offset)
    {
        if (!_bets.TryGetValue(offset, out KellyBet bet))
            _bets[offset] = bet = Solve(offset);
        return bet;
    }

    /// <summary>The best bets against the two means this far from the forecast's.</summary>
    public Stakes StakesFor(double distance) => new(Against(-distance).Bet, Against(distance).Bet);

    /// <summary>
    /// How to divide a risk between the two ends so that both reach a precision together, and how many scores that
    /// takes.
    /// </summary>
    /// <param name="precision">The half-width.</param>
    /// <param name="risk">The chance of missing, at both ends together.</param>
    public Requirement Needs(double precision, double risk)
    {
        double growthBelow = GrowthAgainst(-precision);
        double growthAbove = GrowthAgainst(precision);

        // An end with the risk α is reached after ln(1/α) / growth scores.
        double ForLower(double share) => -Math.Log(share * risk) / growthBelow;
        double ForUpper(double share) => -Math.Log((1 - share) * risk) / growthAbove;

        double even = Bisect.Last(0.5, LargestLowerShare, steps: 12, share => ForLower(share) > ForUpper(share));
        return new Requirement(even * risk, Math.Max(1, Math.Max(ForLower(even), ForUpper(even))));
    }

    /// <summary>The precision that this many scores reach, at most 1.</summary>
    public double Reach(double count, double risk) =>
        Math.Exp(Bisect.Last(0, Math.Log(1e-10), steps: 16, log => Needs(Math.Exp(log), risk).Scores <= count));

    private KellyBet Solve(double offset)
    {
        double bound = offset < 0 ? lowest : highest;
        double room = Math.Max(1e-12, Math.Abs(bound - Mean));

        // A mean outside the scores' range needs no bet, but the forecast may be wrong, so the bet is made for one just
        // inside it.
        double candidate = Math.Abs(offset) < 0.99 * room ? Mean + offset : bound - Math.CopySign(0.01 * room, offset);
        var bet = Bet.Kelly(_scores, candidate, bound);
        if (Math.Abs(offset) >= room)
            return new KellyBet(bet, double.PositiveInfinity);
        return new KellyBet(bet, Math.Max(0, bet.LogWealth(_scores, candidate) / _scores.Total));
    }
}

/// <summary>A bet, and its expected growth in log wealth for each score.</summary>
internal readonly record struct KellyBet(Bet Bet, double Growth);

/// <summary>What a goal takes: the lower end's part of the risk, and the number of independent scores.</summary>
internal readonly record struct Requirement(double LowerRisk, double Scores);
