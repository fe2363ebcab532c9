namespace QFidelity.Runs;

/// <summary>
/// The betting side of a live run: one design, one goal and one wealth. It says how large the next batch should be and
/// what to stake on it, and turns the answers into an interval. It counts in scores, of which a lost shot has none.
/// </summary>
internal sealed class Campaign
{
    private readonly RunRequest _request;
    private readonly Work _work;
    private readonly bool _isVersion1;
    private readonly double _risk;
    private readonly Goal _goal;
    private readonly Wagers _wagers;
    private readonly LiveInterval _live;
    private readonly Learner _learner;
    private readonly OutcomeTrack? _outcomes;
    private readonly SuccessTrack? _success;

    /// <summary>The draws that have been run, lost or not.</summary>
    private long _draws;

    /// <param name="request">What the user asked for.</param>
    /// <param name="design">Before any correction.</param>
    /// <param name="journal">Keeps the terms.</param>
    /// <param name="work">Cancellation.</param>
    public Campaign(RunRequest request, Design design, Journal journal, Work work)
    {
        _request = request;
        _work = work;
        _isVersion1 = journal.IsVersion1;
        _risk = Accuracy.Risk(Options.Accuracy.Confidence);

        design = Designer.Usable(design.Corrected(request.Error, work), request.Target);
        Terms = journal.Terms(() => DecideTerms(design));
        _goal = GoalFor(Budget);
        _wagers = new Wagers(Terms.LowerRisk, _risk - Terms.LowerRisk, Options.Seed);
        _live = new LiveInterval(_wagers, _goal, _isVersion1);
        _learner = new Learner(design, Budget.ShotsPerDraw, work) { KeepsDesign = Options.Complete };
        _outcomes = OutcomeTrack.For(request.Target, design, _risk, Budget.ShotsPerDraw, work);
        if (design is EventDesign)
            _success = new SuccessTrack(request.Target.IdealSuccess(), Options.Accuracy.Confidence, work);
    }

    public RunTerms Terms { get; }

    public RunBudget Budget => Terms.Budget;

    public Design Design => _learner.Design;

    public string GoalDescription => _live.IsGoalMet ? "the success probability was decided" : _goal.Description;

    public bool HasScores => _wagers.Batches.Count > 0;

    public Interval Interval => HasScores ? _live.Current : RatioBets.Unknown;

    /// <summary>Null unless the design allows for lost shots.</summary>
    public Interval? Success => _success?.Interval;

    public Interval? Outcomes => _outcomes?.Interval(_wagers.HasDrifted);

    public string? DriftWarning => _live.DriftWarning;

    /// <summary>With two thresholds, a run ends once both are passed or either is failed.</summary>
    public bool IsGoalMet
    {
        get
        {
            if (_request.SuccessThreshold is not double least || Success is not { } success)
                return _live.IsGoalMet;
            bool hasFailed = success.Upper < least || (_live.IsGoalMet && Interval.Upper < _request.Threshold);
            return hasFailed || (_live.IsGoalMet && success.Lower >= least);
        }
    }

    private PlanOptions Options => _request.Options;

    /// <summary>The scores to expect of one draw.</summary>
    private double Yield => _success?.Rate ?? 1;

    /// <summary>The draws of the next batch and the stakes on them, from the earlier batches alone.</summary>
    /// <param name="room">The draws that the budget has left.</param>
    public Move Decide(long room)
    {
        double mostScores = _success is null ? Budget.MostDraws : Math.Ceiling(_wagers.Draws + room * Yield);
        Move move = _goal.Decide(_wagers, _learner.Forecast, new Outlook(_risk, Terms.PlannedDraws, (long)mostScores));

        // Where only the success probability is still open, the draws double.
        double draws = _live.IsGoalMet ? _draws : Math.Ceiling(move.Draws / Yield);
        return move with { Draws = Math.Min(draws, room) };
    }

    /// <summary>The share of the run that is done before a batch, roughly.</summary>
    public double Progress(Batch next) =>
        Math.Min(0.99, _draws / Math.Max(Terms.PlannedDraws / Yield, _draws + next.DrawCount));

    /// <param name="round">A batch of this design, and its answers.</param>
    /// <param name="allCounts">Those of the whole run, these included.</param>
    /// <param name="isLast">Whether the budget allows no further batch.</param>
    public void Add(Round round, CountSet allCounts, bool isLast)
    {
        _outcomes?.Add(round.Batch, round.Counts, ExpectedDraws(round.Batch), Options.Seed);
        _success?.Add(round.Counts);
        _draws += round.Batch.DrawCount;

        ScoreTally scores = round.Batch.Score(round.Counts, Options.Seed, _work);
        if (scores.Total == 0)
            return;

        _live.Add(scores, round.Batch.Stakes, isLast);
        _learner.Observe(scores, allCounts);
    }

    private RunTerms DecideTerms(Design design)
    {
        Forecast nominal = design.Forecast(Design.NominalNoise, _work);
        var budget = RunBudget.For(_request.Target, design, Options, _request.Goal().Plan(nominal, _risk).Scores);
        Requirement plan = GoalFor(budget).Plan(nominal, _risk);
        return new RunTerms(plan.LowerRisk, plan.Scores, budget);
    }

    /// <summary>
    /// Draws that pool their shots cannot be dealt into blocks, and version 1 knew only Kelly's stakes.
    /// </summary>
    private Goal GoalFor(RunBudget budget) =>
        _isVersion1 || budget.ShotsPerDraw > 1 ? _request.Goal() : _request.Goal().Aimed;

    /// <summary>
    /// A guess at the length of the run, from the batches before this one. A verdict can come at any time.
    /// </summary>
    private double ExpectedDraws(Batch batch)
    {
        double soFar = _draws + batch.DrawCount;
        double needed = _request.Threshold is null
            ? _learner.Forecast.Needs(Options.Accuracy.Precision, _risk).Scores
            : 2 * soFar;
        return Math.Max(soFar, Math.Min(needed, Budget.MostDraws));
    }
}
