namespace QFidelity.Runs;

/// <summary>
/// The fidelity of the outcomes alone, through a live run on a target that keeps its state. It has bets of its own on
/// the same draws, so its interval holds whenever the run stops. It decides nothing about the run.
/// </summary>
internal sealed class OutcomeTrack
{
    private readonly Design _design;
    private readonly Learner _learner;
    private readonly Wagers _wagers;
    private readonly double _risk;
    private readonly Work _work;

    private OutcomeTrack(Design design, double risk, long shotsPerDraw, Work work)
    {
        _design = design;
        _learner = new Learner(design, shotsPerDraw, work);
        _wagers = new Wagers(risk / 2, risk / 2, seed: 0);
        _risk = risk;
        _work = work;
    }

    /// <summary>Null where the draws were too few to say anything.</summary>
    public Interval? Interval(bool hasDrifted)
    {
        if (!_design.IsInformative(_wagers.Draws))
            return null;
        Interval steady = _wagers.ForSteadyMean();
        return hasDrifted ? steady.Including(_wagers.ForRunningMean()) : steady;
    }

    /// <summary>
    /// Null unless the target keeps its state, and its outcomes have a fidelity that the design can reach.
    /// </summary>
    public static OutcomeTrack? For(Pvm target, Design design, double risk, long shotsPerDraw, Work work) =>
        target.OutcomeTarget is not null
        && design.ForOutcomes(work) is { } scores
        && scores.IsInformative(Limits.BettingShots)
            ? new OutcomeTrack(scores, risk, shotsPerDraw, work)
            : null;

    /// <param name="batch">The batch.</param>
    /// <param name="counts">Its answers.</param>
    /// <param name="expectedDraws">How long the run will be, as guessed before these answers were seen.</param>
    /// <param name="seed">The run's seed.</param>
    public void Add(Batch batch, CountSet counts, double expectedDraws, long seed)
    {
        Forecast forecast = _learner.Forecast;
        Stakes stakes = forecast.StakesFor(forecast.Reach(expectedDraws, _risk));
        ScoreTally scores = (batch with { Design = _design }).Score(counts, seed, _work);
        _wagers.Add(scores, stakes);
        _learner.Observe(scores, counts);
    }
}
