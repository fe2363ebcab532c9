using QFidelity.Protocols;

namespace QFidelity.Estimation.Unplanned;

/// <summary>Scores whose mean over a table's shots is the fidelity of any device.</summary>
/// <param name="Counts">The rows that they score.</param>
/// <param name="Score">By preparation and outcome.</param>
/// <param name="Forecast">Their range over every outcome, and their chances on the nominal device.</param>
internal sealed record TableScores(CountSet Counts, Func<string, string, double> Score, Forecast Forecast)
{
    /// <summary>The variance of the estimate on the nominal device.</summary>
    public double Variance => Forecast.Variance / Counts.Shots;

    public ScoreTally Tally(CountSet counts) => new(counts.Preparations.Order(StringComparer.Ordinal).SelectMany(preparation =>
        counts.Sorted(preparation).Select(count => (Score(preparation, count.Key), (double)count.Value))));
}
