namespace QFidelity.Designs;

/// <summary>
/// A design's scores for a plan that runs every one of its settings, in shares of the shots other than their chances.
/// A score's distance from a central value is multiplied by chance / share, which keeps the mean.
/// </summary>
internal sealed class Reweighting
{
    private readonly double[] _factors;
    private readonly double _centre;

    /// <param name="design">The design.</param>
    /// <param name="settings">Every setting, with draws in proportion to its chance.</param>
    /// <param name="shots">The shots of each.</param>
    /// <param name="noise">The noise of the model device.</param>
    /// <param name="work">Cancellation.</param>
    public Reweighting(Design design, IReadOnlyList<Draw> settings, IReadOnlyList<long> shots, double noise, Work work)
    {
        double allDraws = settings.Sum(setting => (double)setting.Count);
        double allShots = shots.Sum(own => (double)own);
        _factors = [.. settings.Zip(shots, (setting, own) => setting.Count / allDraws / (own / allShots))];

        ScoreTally model = design.Model(noise, work).Coarse();
        _centre = model.Mean;
        ScoreTally factors = new ScoreTally(_factors.Zip(shots, (factor, own) => (factor, (double)own))).Coarse();
        var scores =
            from factor in factors.Entries
            from score in model.Entries
            select (Stretched(score.Score, factor.Score), factor.Weight * score.Weight);
        double largest = _factors.Max();
        Forecast = new Forecast(
            new ScoreTally(scores),
            Stretched(design.Lowest, largest),
            Stretched(design.Highest, largest)
        );
    }

    public Forecast Forecast { get; }

    /// <summary>The scores of the setting at this place in the list.</summary>
    public IEnumerable<ScoreCount> Of(int setting, IEnumerable<ScoreCount> scores) =>
        scores.Select(shots => shots with { Score = Stretched(shots.Score, _factors[setting]) });

    private double Stretched(double score, double factor) => _centre + factor * (score - _centre);
}
