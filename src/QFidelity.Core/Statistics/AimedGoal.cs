namespace QFidelity.Statistics;

/// <summary>
/// A precision, pursued with stakes that aim to reach it by a horizon a little above the statistical limit. Before each
/// batch the horizon is set afresh, and Kelly's stakes are used wherever aiming would not pay.
/// </summary>
internal sealed class AimedGoal(double precision) : PrecisionGoal(precision)
{
    /// <summary>A shorter run would save few shots for the extra round trips that aiming takes.</summary>
    private const double ShortestRun = 600;

    /// <summary>
    /// Aiming needs many small steps. Above this Kelly fraction errors are so few that each moves the horizon.
    /// </summary>
    private const double LargestFraction = 0.3;

    /// <summary>The horizon over the limit, where errors are many. Fewer make it unsure, and add to it.</summary>
    private const double Margin = 1.27;

    /// <summary>Past so many horizons the stakes are Kelly's, with which every run ends.</summary>
    private const double LastHorizon = 2.5;

    /// <summary>The share of the horizon at which a run may first be finished.</summary>
    private const double EarliestEnd = 0.95;

    public override Requirement Plan(Forecast nominal, double risk)
    {
        double lowerRisk = AimedCost.LowerRisk(nominal, Precision, risk);
        double horizon = Horizon(nominal, Precision, lowerRisk, risk - lowerRisk);
        return IsWorthAiming(nominal, Precision, horizon)
            ? new Requirement(lowerRisk, horizon)
            : base.Plan(nominal, risk);
    }

    public override Move Decide(Wagers wagers, Forecast forecast, Outlook outlook)
    {
        double done = wagers.Draws;
        double horizon = Horizon(forecast, Precision, wagers.LowerRisk, wagers.UpperRisk);

        // A run that its limit will cut short aims at the width that the limit allows.
        bool isOutOfReach = horizon > outlook.MostDraws;
        double distance = isOutOfReach ? AimedCost.Reach(forecast, outlook.MostDraws, outlook.Risk) : Precision;
        horizon = Math.Min(horizon, outlook.MostDraws);

        if (wagers.HasDrifted || !IsWorthAiming(forecast, distance, horizon))
            return base.Decide(wagers, forecast, outlook);
        if (done > LastHorizon * horizon)
            return base.Decide(wagers, forecast, outlook) with { Draws = done / 6 };

        var aim = new Aim(horizon, forecast.Mean, forecast.Variance, forecast.Skew);
        Stakes stakes = forecast.StakesFor(distance) with { Aim = aim };

        if (done == 0)
            return new Move(FirstBatch(Math.Min(outlook.PlannedDraws, outlook.MostDraws)), stakes);

        double end = isOutOfReach ? horizon : EarliestEnd * horizon;
        return new Move(BatchSize(done, end, Fraction(forecast, distance)), stakes);
    }

    /// <summary>
    /// Batches stop short of the earliest end by as much as it is unsure, and then go on in steps that lengthen. The
    /// Kelly fraction is about 2 / √errors of a whole run, so it measures that doubt.
    /// </summary>
    private static double BatchSize(double done, double end, double fraction)
    {
        double remaining = end - done;
        if (remaining > 0.1 * done)
        {
            double doubt = Math.Min(0.25, 3 * fraction * Math.Sqrt(end / done));
            return Math.Min((1 - doubt) * remaining, LargestBatch(done, remaining));
        }

        double least = done * Math.Max(0.025, fraction / 5);
        return Math.Max(least, Math.Max(remaining, Math.Min(-0.6 * remaining, done / 4)));
    }

    private static double Horizon(Forecast forecast, double distance, double lowerRisk, double upperRisk) =>
        (Margin + 0.6 * Fraction(forecast, distance)) * AimedCost.Limit(forecast, distance, lowerRisk, upperRisk);

    private static bool IsWorthAiming(Forecast forecast, double distance, double horizon) =>
        horizon >= ShortestRun && forecast.Variance > 0 && Fraction(forecast, distance) <= LargestFraction;

    /// <summary>
    /// The share of the wealth that the worst score costs Kelly's bet, at the end where it is larger.
    /// </summary>
    private static double Fraction(Forecast forecast, double distance) =>
        Math.Max(forecast.Against(-distance).Bet.Fraction, forecast.Against(distance).Bet.Fraction);
}
