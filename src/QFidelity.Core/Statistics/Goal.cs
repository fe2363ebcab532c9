namespace QFidelity.Statistics;

/// <summary>
/// When an Optimized run may stop, and how it bets and sizes its batches to get there. None of this affects validity.
/// </summary>
internal abstract class Goal
{
    /// <summary>What is still open, for a warning: "the precision 0.01 was reached".</summary>
    public abstract string Description { get; }

    public abstract bool IsMet(Interval interval);

    /// <summary>
    /// The lower end's part of the risk, and the draws that the run should take, for a nominal device.
    /// </summary>
    public abstract Requirement Plan(Forecast nominal, double risk);

    /// <summary>
    /// The draws of the next batch, and how far from the forecast's mean the fidelities lie that it bets against.
    /// </summary>
    public abstract Step Next(Wagers wagers, Forecast forecast, double planned);

    /// <summary>
    /// The draws that would rule out the fidelity this far from the mean so far. One outside [0, 1] needs none.
    /// </summary>
    protected static double DrawsToRuleOut(double offset, Wagers wagers, Forecast forecast)
    {
        double candidate = Math.Clamp(wagers.Mean, 0, 1) + offset;
        return candidate is <= 0 or >= 1
            ? 0
            : Math.Max(0, wagers.Shortfall(candidate, asTooLow: offset < 0))
                / Math.Max(forecast.Against(offset).Growth, 1e-300);
    }
}

/// <summary>
/// The size of a batch, and how far from the forecast's mean the candidates lie that it bets against.
/// </summary>
internal readonly record struct Step(double Draws, double Distance);
