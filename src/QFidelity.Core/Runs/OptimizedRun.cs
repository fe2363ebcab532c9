namespace QFidelity.Runs;

/// <summary>The Optimized protocol on a live device: batches until the goal is met.</summary>
internal sealed class OptimizedRun
{
    private readonly RunRequest _request;
    private readonly Journal _journal;
    private readonly Work _work;
    private readonly Goal _goal;
    private readonly double _risk;
    private readonly RunTerms _terms;
    private readonly Wagers _wagers;
    private readonly LiveInterval _live;
    private readonly Learner _learner;
    private readonly OutcomeTrack? _outcomes;
    private readonly SeededRandom _random;
    private readonly CountSet _counts = new();
    private readonly List<Round> _rounds = [];
    private readonly List<Milestone> _history = [];
    private long _draws;
    private int _settings;

    public OptimizedRun(RunRequest request, Journal journal, Work work)
    {
        _request = request;
        _journal = journal;
        _work = work;
        _risk = Accuracy.Risk(Options.Accuracy.Confidence);
        _random = new SeededRandom(Options.Seed, RandomStream.Plan);

        Design design = Options
            .DesignFor(Target, Options.Accuracy, Options.MaxSettings, work)
            .Corrected(request.Error, work);
        Designer.Usable(design, Target);
        _terms = journal.Terms(() => DecideTerms(design));
        _goal = GoalFor(Budget);
        _wagers = new Wagers(_terms.LowerRisk, _risk - _terms.LowerRisk, Options.Seed);
        _live = new LiveInterval(_wagers, _goal, journal.IsVersion1);
        _learner = new Learner(design, Budget.ShotsPerDraw, work) { KeepsDesign = Options.Complete };
        _outcomes = OutcomeTrack.For(Target, design, _risk, Budget.ShotsPerDraw, work);
    }

    private Pvm Target => _request.Target;

    private PlanOptions Options => _request.Options;

    private RunBudget Budget => _terms.Budget;

    private Interval Interval => _live.Current;

    public FidelityEstimate Run()
    {
        while (_journal.HasRecordedBatch || (!_live.IsGoalMet && _draws < Budget.MostDraws))
        {
            Batch batch = _journal.Batch(_request, PlanBatch, _work);
            CountSet counts = Ask(batch);
            Score(batch, counts);
        }

        return Conclude();
    }

    private RunTerms DecideTerms(Design design)
    {
        Forecast nominal = design.Forecast(Design.NominalNoise, _work);
        var budget = RunBudget.For(Target, design, Options, _request.Goal().Plan(nominal, _risk).Scores);
        Requirement plan = GoalFor(budget).Plan(nominal, _risk);
        return new RunTerms(plan.LowerRisk, plan.Scores, budget);
    }

    /// <summary>
    /// Draws that pool their shots cannot be dealt into blocks, and version 1 knew only Kelly's stakes.
    /// </summary>
    private Goal GoalFor(RunBudget budget) =>
        _journal.IsVersion1 || budget.ShotsPerDraw > 1 ? _request.Goal() : _request.Goal().Aimed;

    /// <summary>Fixes the size, the stakes and the settings of the next batch, from the earlier ones alone.</summary>
    private Batch PlanBatch()
    {
        var outlook = new Outlook(_risk, _terms.PlannedDraws, Budget.MostDraws);
        Move move = _goal.Decide(_wagers, _learner.Forecast, outlook);

        long size = (long)Math.Min(Math.Ceiling(move.Draws), Budget.MostDraws - _draws);
        List<Draw> draws = Draw.Merge(_learner.Design.Draw(size, _random, _work), _work);
        var shots = draws.Select(draw => new Allotment(draw.Key, draw.Count * Budget.ShotsPerDraw));
        Setting[] settings = Setting.Numbered(Target, Layout.Shuffled(shots, null, _random), firstId: _settings + 1);
        return new Batch(_learner.Design, draws, settings, move.Stakes, _random.State);
    }

    private CountSet Ask(Batch batch)
    {
        string status =
            _history.Count == 0
                ? "First batch"
                : Invariant(
                    $"F = {Interval.Fidelity:F4} in [{Interval.Lower:F4}, {Interval.Upper:F4}] after "
                        + $"{_counts.Shots:N0} shots"
                );
        double fraction = Math.Min(0.99, _draws / Math.Max(_terms.PlannedDraws, _draws + batch.DrawCount));
        _work.Progress(status, fraction);

        Work wholeRun = _work with { Progress = (_, _) => _work.Progress(status, fraction) };
        return _journal.Ask(_request.Device, batch.Settings, wholeRun);
    }

    private void Score(Batch batch, CountSet counts)
    {
        _outcomes?.Add(batch, counts, ExpectedDraws(batch), Options.Seed);
        ScoreTally scores = batch.Score(counts, Options.Seed, _work);
        _counts.Add(counts);
        _draws += batch.DrawCount;
        _live.Add(scores, batch.Stakes, isLast: _draws >= Budget.MostDraws);
        _history.Add(new Milestone(_counts.Shots, Interval));
        _learner.Observe(scores, _counts);

        _settings += batch.Settings.Count;
        _random.State = batch.RandomState;

        // Only hardware can have its bits in the wrong order, and only that check looks at a round again.
        if (_request.Device.SimulatedTarget is null)
            _rounds.Add(new Round(batch, counts));
    }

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

    private FidelityEstimate Conclude()
    {
        if (!_live.IsGoalMet)
        {
            string validity = _live.DriftWarning is null
                ? "is valid all the same"
                : "is subject to the warning of drift";
            _work.Warn(
                Invariant(
                    $"The run stopped at {Budget.Limit} before {_goal.Description}. "
                        + $"Its interval, [{Interval.Lower:F4}, {Interval.Upper:F4}], {validity}."
                )
            );
        }

        string? drift = _live.DriftWarning;
        if (drift is not null)
            _work.Warn(drift);

        Interval.CheckCorrection(_request.Error, _work);
        var check = new CountCheck(Target, _counts, Interval)
        {
            IsLive = true,
            IsSimulated = _request.Device.SimulatedTarget is not null,
            ReversedFidelity = ReversedMean,
        };

        var evidence = new Evidence(Target, _counts, _request.Error, _history, _request.Describe(), DateTimeOffset.Now)
        {
            Consistent = check.Run(_work),
            Outcomes = _outcomes?.Interval(_wagers.HasDrifted),
        };
        return new FidelityEstimate(
            evidence,
            nameof(Protocol.Optimized),
            Options.Accuracy.Confidence,
            Options.Seed,
            drifted: drift is not null
        );
    }

    /// <summary>The estimate if every outcome were read from its other end.</summary>
    private double ReversedMean()
    {
        var tallies = _rounds.Select(round => round.Batch.Score(round.Counts.Reversed(), Options.Seed, _work));
        return tallies.Sum(tally => tally.Sum(score => score)) / _wagers.Draws;
    }
}
