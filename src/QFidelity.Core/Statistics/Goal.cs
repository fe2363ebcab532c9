namespace QFidelity.Statistics;

/// <summary>
/// When an Optimized run may stop, and how it bets and sizes its batches to get there. None of this affects validity.
/// </summary>
internal abstract class Goal
{
    /// <summary>What is still open, for a warning: "the precision 0.01 was reached".</summary>
    public abstract string Description { get; }

    /// <summary>
    /// The same goal, pursued with aimed stakes where they do better. Each score must be one whole draw's.
    /// </summary>
    public virtual Goal Aimed => this;

    public abstract bool IsMet(Interval interval);

    /// <summary>
    /// The lower end's part of the risk, and the draws that the run should take, for a nominal device.
    /// </summary>
    public abstract Requirement Plan(Forecast nominal, double risk);

    /// <summary>The size and the stakes of the next batch. These are Kelly's, which grow the wealth fastest.</summary>
    public virtual Move Decide(Wagers wagers, Forecast forecast, Outlook outlook)
    {
        Step step = Next(wagers, forecast, Math.Min(outlook.PlannedDraws, outlook.MostDraws));

        // Stakes for a width that the limit will not allow would be too timid to earn the width that it does.
        bool isOutOfReach = forecast.Needs(step.Distance, outlook.Risk).Scores > outlook.MostDraws;
        double distance = isOutOfReach ? forecast.Reach(outlook.MostDraws, outlook.Risk) : step.Distance;
        return new Move(step.Draws, forecast.StakesFor(distance));
    }

    /// <summary>
    /// The draws that would rule out the fidelity this far from the mean so far. One outside [0, 1] needs none.
    /// </summary>
    protected static double DrawsToRuleOut(double offset, Wagers wagers, Forecast forecast)
    {
        double candidate = Math.Clamp(wagers.Mean, 0, 1) + offset;
        if (candidate is <= 0 or >= 1)
            return 0;

        double shortfall = Math.Max(0, wagers.Shortfall(candidate, asTooLow: offset < 0));
        return shortfall / Math.Max(forecast.Against(offset).Growth, 1e-300);
    }

    /// <summary>
    /// The draws of the next batch, and how far from the forecast's mean the fidelities lie that it bets against.
    /// </summary>
    protected abstract Step Next(Wagers wagers, Forecast forecast, double planned);

    /// <summary>
    /// The size of a batch, and how far from the forecast's mean the candidates lie that it bets against.
    /// </summary>
    protected readonly record struct Step(double Draws, double Distance);
}

/// <summary>The draws of a batch, and the bets on them.</summary>
internal readonly record struct Move(double Draws, Stakes Stakes);

/// <summary>The terms of a run.</summary>
/// <param name="Risk">The chance of missing, at both ends together.</param>
/// <param name="PlannedDraws">The draws that a nominal device should need.</param>
/// <param name="MostDraws">The draws allowed.</param>
internal readonly record struct Outlook(double Risk, double PlannedDraws, long MostDraws);
