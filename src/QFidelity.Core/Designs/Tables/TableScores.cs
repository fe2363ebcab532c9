namespace QFidelity.Designs.Tables;

/// <summary>Scores whose mean over a table's shots is the fidelity of any device.</summary>
/// <param name="Counts">The rows that they score.</param>
/// <param name="Score">By preparation and outcome.</param>
/// <param name="Forecast">Their range over every outcome, and their chances on the nominal device.</param>
internal sealed record TableScores(CountSet Counts, Func<SettingKey, Outcome, double> Score, Forecast Forecast)
{
    /// <summary>Grid points for each unit of asinh(score).</summary>
    private const double Fineness = 256;

    /// <summary>The variance of the estimate on the nominal device.</summary>
    public double Variance => Forecast.Variance / Counts.Shots;

    /// <summary>
    /// Each score is divided between the grid points on either side, so that a large table leaves few distinct ones.
    /// That keeps the mean, and as the logarithm is concave it can only lower a bet's wealth, so the interval stays
    /// valid.
    /// </summary>
    public ScoreTally Tally(CountSet counts)
    {
        var tally = new ScoreTally();
        foreach (SettingKey key in counts.Keys.Order())
        {
            foreach (var (outcome, shots) in counts.Sorted(key))
            {
                double score = Score(key, outcome),
                    place = Math.Floor(Fineness * Math.Asinh(score));
                double below = Math.Max(Forecast.Lowest, Math.Sinh(place / Fineness)),
                    above = Math.Min(Forecast.Highest, Math.Sinh((place + 1) / Fineness));
                double upper = above > below ? Math.Clamp((score - below) / (above - below), 0, 1) : 0;
                tally.Add(below, shots * (1 - upper));
                tally.Add(above, shots * upper);
            }
        }

        return tally;
    }
}
