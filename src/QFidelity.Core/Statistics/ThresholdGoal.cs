namespace QFidelity.Statistics;

/// <summary>The whole interval on one side of a threshold.</summary>
internal sealed class ThresholdGoal(double threshold) : Goal
{
    private const double FirstBatch = 32;

    public override string Description => Invariant($"the threshold {threshold} was decided");

    public override bool IsMet(Interval interval) => interval.Lower >= threshold || interval.Upper < threshold;

    public override (double LowerRisk, double Draws) Plan(Forecast nominal, double risk) => (risk / 2, FirstBatch);

    /// <summary>
    /// Bets against the threshold itself, unless that is within a standard error of the mean and a stake for it would
    /// be next to nothing.
    /// </summary>
    public override (double Draws, double Offset) Next(Wagers wagers, Forecast forecast, double planned)
    {
        if (wagers.Batches.Count == 0)
            return (FirstBatch, Math.Max(Math.Min(1 - threshold, threshold), 1e-9));

        double done = wagers.Draws,
            gap = threshold - Math.Clamp(wagers.Mean, 0, 1);
        double draws = Math.Clamp(gap == 0 ? done : DrawsToRuleOut(gap, wagers, forecast), done / 3, 1.5 * done);
        return (draws, Math.Max(Math.Abs(gap), Math.Sqrt(forecast.Variance / (done + draws))));
    }
}
