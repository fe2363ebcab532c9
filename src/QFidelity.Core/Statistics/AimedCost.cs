namespace QFidelity.Statistics;

/// <summary>
/// How many scores aimed stakes take. A bet that grows by g for each score takes ln(1/α) / g of them with Kelly's
/// stakes, and the statistical limit is z² / 2g, where z is the normal quantile of the risk α. Aimed stakes lie between
/// the two, by figures fitted to simulations. None of this affects validity.
/// </summary>
internal static class AimedCost
{
    /// <summary>The scores that a fixed number takes at best, over the limit.</summary>
    private const double BestOverLimit = 1.12;

    /// <summary>
    /// The lower end's part of the risk. Skewed scores call for a less uneven division than Kelly's stakes need.
    /// </summary>
    public static double LowerRisk(Forecast forecast, double precision, double risk) =>
        risk / 2 + 2.0 / 3 * (forecast.Needs(precision, risk).LowerRisk - risk / 2);

    /// <summary>z² / 2g for the end that needs more.</summary>
    public static double Limit(Forecast forecast, double precision, double lowerRisk, double upperRisk) =>
        Math.Max(
            LimitInNats(lowerRisk) / forecast.GrowthAgainst(-precision),
            LimitInNats(upperRisk) / forecast.GrowthAgainst(precision)
        );

    /// <summary>The fixed number of scores that reaches a precision in about half of all trials.</summary>
    /// <param name="forecast">The scores.</param>
    /// <param name="precision">The half-width.</param>
    /// <param name="risk">The chance of missing, at both ends together.</param>
    /// <param name="thinnest">The size of the smallest stratum, which limits the number of blocks.</param>
    public static double Needs(
        Forecast forecast,
        double precision,
        double risk,
        double thinnest = double.PositiveInfinity
    )
    {
        double lowerRisk = LowerRisk(forecast, precision, risk);
        return Math.Max(1, Math.Max(ForEnd(-precision, lowerRisk), ForEnd(precision, risk - lowerRisk)));

        double ForEnd(double offset, double endRisk)
        {
            // Aiming needs many small steps. It gains nothing where one score can take most of the wealth, or blocks
            // are few.
            double stepsAreSmall = Math.Clamp((0.85 - forecast.Against(offset).Bet.Fraction) / 0.6, 0, 1);

            double kelly = -Math.Log(endRisk);
            double saving = kelly - BestOverLimit * LimitInNats(endRisk);
            return (kelly - stepsAreSmall * BlockGain(thinnest) * saving) / forecast.GrowthAgainst(offset);
        }
    }

    /// <summary>The precision, at most 1, that a fixed number of scores reaches in about half of all trials.</summary>
    public static double Reach(
        Forecast forecast,
        double count,
        double risk,
        double thinnest = double.PositiveInfinity
    ) =>
        Math.Exp(
            Bisect.Last(0, Math.Log(1e-10), steps: 16, log => Needs(forecast, Math.Exp(log), risk, thinnest) <= count)
        );

    /// <summary>The share of aiming's gain that is left when the smallest stratum has this size.</summary>
    public static double BlockGain(double thinnest) => Math.Max(0, 1 - 1.5 / Math.Sqrt(thinnest));

    /// <summary>z² / 2. A risk near one half still takes some scores.</summary>
    private static double LimitInNats(double risk)
    {
        double z = Math.Max(1, Side.NormalQuantile(risk));
        return z * z / 2;
    }
}
