namespace QFidelity.Designs.Tables;

/// <summary>Scores whose mean over a table's shots is the fidelity of any device.</summary>
/// <param name="Counts">The rows that they score.</param>
/// <param name="Score">By preparation and outcome.</param>
/// <param name="Forecast">Their range over every outcome, and their chances on the nominal device.</param>
internal sealed record TableScores(CountSet Counts, Func<SettingKey, Outcome, double> Score, Forecast Forecast)
{
    /// <summary>The variance of the estimate on the nominal device.</summary>
    public double Variance => Forecast.Variance / Counts.Shots;

    /// <summary>A table has no seed, so its counts alone decide how they are dealt.</summary>
    public Interval Interval(double confidence, Work work) =>
        AimedBets.From(Rows(Counts), Forecast, confidence, seed: 0, work);

    /// <summary>
    /// The scores of each setting's shots, in an order that does not depend on how the counts were given.
    /// </summary>
    public IEnumerable<IEnumerable<ScoreCount>> Rows(CountSet counts) =>
        counts
            .Keys.Order()
            .Select(key => counts.Sorted(key).Select(count => new ScoreCount(Score(key, count.Outcome), count.Shots)));

    public double Mean(CountSet counts) => Rows(counts).Sum(ScoreCount.Sum) / counts.Shots;
}
