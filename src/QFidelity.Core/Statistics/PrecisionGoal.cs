namespace QFidelity.Statistics;

/// <summary>Both ends within a distance of the estimate.</summary>
internal class PrecisionGoal(double precision) : Goal
{
    public override string Description => Invariant($"the precision {precision} was reached");

    public override Goal Aimed => new AimedGoal(precision);

    protected double Precision => precision;

    public override bool IsMet(Interval interval) => interval.HalfWidth <= precision;

    public override Requirement Plan(Forecast nominal, double risk) => nominal.Needs(precision, risk);

    /// <summary>The first batch only shows what kind of device this is.</summary>
    protected static double FirstBatch(double planned) => Math.Max(16, Math.Sqrt(planned));

    /// <summary>Batches triple the shots while the variance is unsure, and grow faster if very many remain.</summary>
    protected static double LargestBatch(double done, double remaining) =>
        done * Math.Max(2, Math.Pow(remaining / done / 50, 0.4));

    /// <summary>Batches stop short of the predicted end, and creep up to it in steps that lengthen.</summary>
    protected override Step Next(Wagers wagers, Forecast forecast, double planned)
    {
        if (wagers.Batches.Count == 0)
            return new Step(FirstBatch(planned), precision);

        double done = wagers.Draws;
        if (wagers.HasDrifted)
        {
            // A width shrinks as one over the root of the draws.
            double factor = Math.Pow(wagers.ForRunningMean().HalfWidth / precision, 2);
            return new Step(done * Math.Clamp(factor - 1, 0.1, 1), precision);
        }

        double remaining = Math.Max(
            DrawsToRuleOut(-precision, wagers, forecast),
            DrawsToRuleOut(precision, wagers, forecast)
        );
        double cautious = remaining > 0.1 * done ? 0.85 * remaining : remaining;
        double least = Math.Max(6, done * 0.005 * Math.Pow(1.6, Math.Max(0, wagers.Batches.Count - 7)));
        return new Step(Math.Min(LargestBatch(done, remaining), Math.Max(least, cautious)), precision);
    }
}
