namespace QFidelity.Designs.Tables;

/// <summary>
/// Scores for the events of a table. Over all its trials, the mean of the denominators is the chance of an
/// announcement, and that of the numerators is F times as much.
/// </summary>
/// <param name="Score">By setting and announced outcome.</param>
/// <param name="Possible">Every score that could occur.</param>
/// <param name="Spread">The root mean square of an event's a − F b on the nominal device.</param>
internal sealed record EventScores(
    Func<SettingKey, Outcome, RatioScore> Score,
    IEnumerable<RatioScore> Possible,
    double Spread
)
{
    /// <summary>
    /// For a table of all the target's own states: an event counts by how little effort its state had, and scores if it
    /// is right.
    /// </summary>
    public static EventScores OfOwnStates(IReadOnlyDictionary<SettingKey, double> efforts)
    {
        double even = efforts.Values.Average();
        double[] weights = [.. efforts.Values.Select(effort => even / effort)];
        double nominalError = Design.NominalNoise * (1 - 1.0 / efforts.Count);
        return new EventScores(
            (key, outcome) =>
                new RatioScore(key.Preparation.State == outcome ? even / efforts[key] : 0, even / efforts[key]),
            weights.SelectMany(weight => (RatioScore[])[new(0, weight), new(weight, weight)]),
            Math.Sqrt(nominalError * (1 - nominalError) * weights.Average())
        );
    }
}
