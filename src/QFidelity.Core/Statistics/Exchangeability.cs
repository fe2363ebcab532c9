namespace QFidelity.Statistics;

/// <summary>
/// Tests whether a chosen group of scores differs from the rest by more than chance allows. The scores come in strata,
/// and within a stratum they are exchangeable if nothing has changed: the group is then a sample, without replacement,
/// of the stratum's scores.
/// </summary>
internal sealed class Exchangeability
{
    private double _variance;
    private double _largestStep;

    /// <summary>The group's sum, less what it should be.</summary>
    public double Excess { get; private set; }

    /// <summary>
    /// −ln of Bernstein's bound on the chance of an excess t this large: t² / (2 (v + b t / 3)), where v is its
    /// variance and b the most that one score can add to it. The term in b keeps rare scores from looking significant.
    /// </summary>
    public double Surprise
    {
        get
        {
            double size = Math.Abs(Excess);
            return _variance > 0 ? size * size / (2 * (_variance + _largestStep * size / 3)) : 0;
        }
    }

    /// <param name="group">The stratum's scores that are in the group.</param>
    /// <param name="all">All its scores, those included.</param>
    public void AddStratum(ScoreTally group, ScoreTally all)
    {
        double share = group.Total / all.Total;
        if (share is not (> 0 and < 1))
            return;

        // Scores that differ only by rounding, as a perfect device's do, would make the rounding look significant.
        double mean = all.Mean;
        double largestStep = all.Entries.Max(entry => Math.Abs(entry.Score - mean));
        if (largestStep < 1e-9)
            return;

        // The hypergeometric variance of the group's sum: n (1 − n/N) σ² N / (N − 1).
        Excess += group.Sum(score => score - mean);
        _variance += group.Total * (1 - share) * all.Variance * all.Total / (all.Total - 1);
        _largestStep = Math.Max(_largestStep, largestStep);
    }
}
