namespace QFidelity.Statistics;

/// <summary>The whole interval on one side of a threshold.</summary>
internal sealed class ThresholdGoal(double threshold) : Goal
{
    private const double FirstBatch = 32;

    public override string Description => Invariant($"the threshold {threshold} was decided");

    public override bool IsMet(Interval interval) => interval.Lower >= threshold || interval.Upper < threshold;

    public override Requirement Plan(Forecast nominal, double risk) => new(risk / 2, FirstBatch);

    /// <summary>
    /// Bets against the threshold itself, unless that is within a standard error of the mean and a stake for it would
    /// be next to nothing.
    /// </summary>
    protected override Step Next(Wagers wagers, Forecast forecast, double planned)
    {
        if (wagers.Batches.Count == 0)
            return new Step(FirstBatch, Math.Max(Math.Min(1 - threshold, threshold), 1e-9));

        double done = wagers.Draws;
        double gap = threshold - Math.Clamp(wagers.Mean, 0, 1);
        double draws = Math.Clamp(gap == 0 ? done : DrawsToRuleOut(gap, wagers, forecast), done / 3, 1.5 * done);
        double standardError = Math.Sqrt(forecast.Variance / (done + draws));
        return new Step(draws, Math.Max(Math.Abs(gap), standardError));
    }
}
