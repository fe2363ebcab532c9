namespace QFidelity.Statistics;

/// <summary>Both ends within a distance of the estimate.</summary>
internal sealed class PrecisionGoal(double precision) : Goal
{
    public override string Description => Invariant($"the precision {precision} was reached");

    public override bool IsMet(Interval interval) => interval.HalfWidth <= precision;

    public override Requirement Plan(Forecast nominal, double risk) => nominal.Needs(precision, risk);

    /// <summary>
    /// Batches triple the shots while the variance is unsure, stop short of the predicted end, and creep up to it in
    /// steps that lengthen.
    /// </summary>
    public override Step Next(Wagers wagers, Forecast forecast, double planned)
    {
        if (wagers.Batches.Count == 0)
            return new Step(Math.Max(16, Math.Sqrt(planned)), precision);

        double done = wagers.Draws;
        double remaining = Math.Max(
            DrawsToRuleOut(-precision, wagers, forecast),
            DrawsToRuleOut(precision, wagers, forecast)
        );
        double cautious = remaining > 0.1 * done ? 0.85 * remaining : remaining;

        double least = Math.Max(6, done * 0.005 * Math.Pow(1.6, Math.Max(0, wagers.Batches.Count - 7)));
        double most = done * Math.Max(2, Math.Pow(remaining / done / 50, 0.4));
        return new Step(Math.Min(most, Math.Max(least, cautious)), precision);
    }
}
