namespace QFidelity.Statistics;

/// <summary>
/// The bets of a run that goes batch by batch. At the true fidelity each side's wealth is a positive martingale, so by
/// Ville's inequality it ever reaches 1/risk with at most that chance, whenever the run stops.
/// </summary>
internal sealed class Wagers(double lowerRisk, double upperRisk)
{
    private readonly List<(ScoreTally Scores, Bet Below, Bet Above)> _batches = [];

    public IReadOnlyList<(ScoreTally Scores, Bet Below, Bet Above)> Batches => _batches;

    /// <summary>The independent units so far.</summary>
    public double Draws => _batches.Sum(batch => batch.Scores.Total);

    public double Mean => _batches.Sum(batch => batch.Scores.Sum(score => score)) / Draws;

    /// <summary>Adds a batch with the bets that were fixed before it was seen.</summary>
    public void Add(ScoreTally scores, Bet below, Bet above) => _batches.Add((scores, below, above));

    /// <summary>The log wealth still needed to rule a candidate out as too low, or as too high.</summary>
    public double Shortfall(double candidate, bool asTooLow) =>
        -Math.Log(asTooLow ? lowerRisk : upperRisk)
        - _batches.Sum(batch => (asTooLow ? batch.Below : batch.Above).LogWealth(batch.Scores, candidate));

    public Interval Interval() =>
        Statistics.Interval.Excluding(
            Mean,
            candidate => Shortfall(candidate, asTooLow: true) <= 0,
            candidate => Shortfall(candidate, asTooLow: false) <= 0
        );
}
