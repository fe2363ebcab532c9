namespace QFidelity.Runs;

/// <summary>The Optimized protocol on a live device: batches until the goal is met.</summary>
internal sealed class OptimizedRun(RunRequest request, Journal journal, Work work)
{
    private readonly SeededRandom _random = new(request.Options.Seed, RandomStream.Plan);
    private readonly CountSet _counts = new();
    private readonly List<Round> _rounds = [];
    private readonly List<Milestone> _history = [];
    private Campaign _campaign = new(request, request.FirstDesign(work), journal, work);
    private long _draws;
    private int _settings;

    private Pvm Target => request.Target;

    private PlanOptions Options => request.Options;

    private Interval Interval => _campaign.Interval;

    /// <summary>The draws that the budget has left.</summary>
    private long Room => _campaign.Budget.MostDraws - _draws;

    public FidelityEstimate Run()
    {
        while (journal.HasRecordedBatch || (!_campaign.IsGoalMet && Room > 0))
        {
            Batch batch = journal.Batch(request, PlanBatch, work);
            CountSet counts = Ask(batch);
            Score(new Round(batch, counts));
        }

        return Conclude();
    }

    /// <summary>Fixes the size, the stakes and the settings of the next batch, from the earlier ones alone.</summary>
    private Batch PlanBatch()
    {
        Move move = _campaign.Decide(Room);
        List<Draw> draws = Draw.Merge(_campaign.Design.Draw((long)move.Draws, _random, work), work);

        var shots = draws.Select(draw => new Allotment(draw.Key, draw.Count * _campaign.Budget.ShotsPerDraw));
        Setting[] settings = Setting.Numbered(Target, Layout.Shuffled(shots, null, _random), firstId: _settings + 1);
        return new Batch(_campaign.Design, draws, settings, move.Stakes, _random.State);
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
        double fraction = _campaign.Progress(batch);
        work.Progress(status, fraction);

        Work wholeRun = work with { Progress = (_, _) => work.Progress(status, fraction) };
        return journal.Ask(request.Device, batch.Settings, wholeRun);
    }

    private void Score(Round round)
    {
        _counts.Add(round.Counts);
        _draws += round.Batch.DrawCount;
        _settings += round.Batch.Settings.Count;
        _random.State = round.Batch.RandomState;

        if (round.Batch.Design is not EventDesign && round.Counts.HasLost)
            StartAgainForLostShots();
        else
            Bet(round);
        _history.Add(new Milestone(_counts.Shots, Interval));
    }

    private void Bet(Round round)
    {
        _campaign.Add(round, _counts, isLast: Room <= 0);

        // Only hardware can have its bits in the wrong order, and only that check looks at a round again.
        if (request.Device.SimulatedTarget is null)
            _rounds.Add(round);
    }

    /// <summary>The scores of a design for a device that always answers mean nothing once a shot is lost.</summary>
    private void StartAgainForLostShots()
    {
        _campaign = new Campaign(request, EventDesign.For(Target, work), journal, work);
        _rounds.Clear();
        if (_history.Count > 0)
        {
            work.Warn(
                Invariant(
                    $"The device lost a shot, so the estimate started again after {_counts.Shots:N0} shots. "
                        + $"To use them all, list the target's outcomes with -Announces."
                )
            );
        }
    }

    private FidelityEstimate Conclude()
    {
        WarnOfShortcomings();
        var check = new CountCheck(Target, _counts, Interval)
        {
            IsLive = true,
            IsSimulated = request.Device.SimulatedTarget is not null,
            IsAnnounced = Target.Announced is null ? null : outcome => Target.IsAnnounced(outcome),
            ReversedFidelity = Target.Announced is null && _rounds.Count > 0 ? ReversedMean : null,
        };
        var evidence = new Evidence(Target, _counts, request.Error, _history, request.Describe(), DateTimeOffset.Now)
        {
            Consistent = check.Run(work),
            Outcomes = _campaign.Outcomes,
            Success = _campaign.Success,
        };

        bool drifted = _campaign.DriftWarning is not null;
        return new FidelityEstimate(
            evidence,
            nameof(Protocol.Optimized),
            Options.Accuracy.Confidence,
            Options.Seed,
            drifted
        );
    }

    private void WarnOfShortcomings()
    {
        if (!_campaign.IsGoalMet)
        {
            string validity = _campaign.DriftWarning is null
                ? "is valid all the same"
                : "is subject to the warning of drift";
            work.Warn(
                Invariant(
                    $"The run stopped at {_campaign.Budget.Limit} before {_campaign.GoalDescription}. "
                        + $"Its interval, [{Interval.Lower:F4}, {Interval.Upper:F4}], {validity}."
                )
            );
        }

        if (!_campaign.HasScores)
            work.Warn(LossyEstimator.NoEventWarning(Target));
        if (_campaign.DriftWarning is string drift)
            work.Warn(drift);
        Interval.CheckCorrection(request.Error, work);
        if (_rounds.Count > 0)
            FinalBitOrder.Check(Target, Interval, MeanOf, work);
    }

    /// <summary>The estimate if every outcome were read from its other end.</summary>
    private double ReversedMean() => MeanOf(counts => counts.Reversed());

    private double MeanOf(Func<CountSet, CountSet> change)
    {
        var tallies = _rounds.Select(round => round.Batch.Score(change(round.Counts), Options.Seed, work));
        return new ScoreTally(tallies.SelectMany(tally => tally.Entries)).Mean;
    }
}
