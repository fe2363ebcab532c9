namespace QFidelity.Statistics;

/// <summary>
/// The bets of a run that goes batch by batch. At the true mean each side's wealth is a positive martingale, so by
/// Ville's inequality it ever reaches 1/risk with at most that chance, whenever the run stops.
/// </summary>
internal sealed class Wagers(double lowerRisk, double upperRisk)
{
    private readonly List<Wager> _batches = [];

    public IReadOnlyList<Wager> Batches => _batches;

    /// <summary>The independent units so far.</summary>
    public double Draws => _batches.Sum(batch => batch.Scores.Total);

    public double Mean => _batches.Sum(batch => batch.Scores.Sum(score => score)) / Draws;

    /// <summary>Adds a batch with the bets that were fixed before it was seen.</summary>
    public void Add(ScoreTally scores, Stakes stakes) => _batches.Add(new Wager(scores, stakes.Below, stakes.Above));

    /// <summary>The log wealth still needed to rule a candidate out as too low, or as too high.</summary>
    public double Shortfall(double candidate, bool asTooLow)
    {
        double needed = -Math.Log(asTooLow ? lowerRisk : upperRisk);
        double won = _batches.Sum(batch => (asTooLow ? batch.Below : batch.Above).LogWealth(batch.Scores, candidate));
        return needed - won;
    }

    public Interval Interval() =>
        Statistics.Interval.Excluding(
            Mean,
            tooLow: candidate => Shortfall(candidate, asTooLow: true) <= 0,
            tooHigh: candidate => Shortfall(candidate, asTooLow: false) <= 0
        );
}

/// <summary>One batch's scores, and the two bets that were made on them.</summary>
internal sealed record Wager(ScoreTally Scores, Bet Below, Bet Above);
