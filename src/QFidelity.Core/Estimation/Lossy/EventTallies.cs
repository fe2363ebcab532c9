namespace QFidelity.Estimation.Lossy;

/// <summary>The two ratios of a device that loses shots, ready to be bet on.</summary>
internal sealed class EventTallies
{
    /// <summary>F: the events' scores over their weights.</summary>
    private readonly RatioTally _fidelity = new();

    /// <summary>The chance of an announcement: the events' weights over the trials.</summary>
    private readonly RatioTally _success = new();

    private double _events;
    private double _spread;
    private double _successSpread = 1;

    /// <summary>
    /// The fidelity's interval at a confidence, where the trials are known well enough for aimed stakes.
    /// </summary>
    private Func<double, Work, Interval>? _aimed;

    public double Mean => _fidelity.Denominator > 0 ? _fidelity.Ratio : 0;

    /// <summary>For a table, in which every trial is a unit.</summary>
    public static EventTallies OfTable(EventScores scores, CountSet counts, bool hasEveryTrial, long seed)
    {
        var tallies = new EventTallies { _spread = scores.Spread };
        foreach (RatioScore score in scores.Possible)
            tallies.Allow(score);
        tallies._successSpread = Math.Sqrt(scores.Possible.Average(score => score.Denominator * score.Denominator));

        RatioCount[] Row(SettingKey key) =>
            [
                .. counts
                    .Sorted(key)
                    .Select(count => new RatioCount(
                        count.Outcome.IsLost ? default : scores.Score(key, count.Outcome),
                        count.Shots
                    )),
            ];

        SettingKey[] keys = [.. counts.Keys.Order()];
        foreach (SettingKey key in keys)
        {
            foreach (var (score, count) in Row(key))
                tallies.Add(score, count, events: 0);
            tallies._events += counts.EventsOf(key);
        }

        if (hasEveryTrial && AimedRatioBets.Suit([.. keys.Select(counts.ShotsOf)], scores.Possible.Count()))
            tallies._aimed = (confidence, work) => tallies.Aimed([.. keys.Select(Row)], confidence, seed, work);

        return tallies;
    }

    /// <summary>
    /// For independent draws of settings, each of which is a unit. As in <see cref="DrawScores"/>, a draw that has its
    /// trials to itself scores their mean, draws that share them take the geometric mean of their factors, and all are
    /// discounted if any has too few.
    /// </summary>
    public static EventTallies OfDraws(
        EventDesign design,
        IReadOnlyList<Draw> draws,
        EventCounts counts,
        long seed,
        Work work
    )
    {
        Forecast forecast = design.Forecast(Design.NominalNoise, work);
        var tallies = new EventTallies { _spread = Math.Sqrt(forecast.Variance) };
        tallies.Allow(new RatioScore(design.Lowest, 1));
        tallies.Allow(new RatioScore(design.Highest, 1));

        List<ScoreCount> allEvents = [];
        double coverage = Math.Min(1, draws.Min(draw => counts.Efforts[draw.Key] / draw.Count));
        foreach (var (draw, at) in draws.Select((draw, at) => (draw, at)))
        {
            work.Check();
            Scorer scorer = design.ScorerFor(draw.Key, new SeededRandom(seed, RandomStream.Scoring, at), work);
            ScoreCount[] events = [.. counts.Counts.Sorted(draw.Key).SelectMany(count => scorer(count))];
            tallies.AddDraws(events, counts.Efforts[draw.Key], draw.Count, coverage);
            allEvents.AddRange(events);
        }

        // With one trial for each draw, the events are independent and alike, however many there are.
        if (tallies._events > 0 && draws.All(draw => counts.Efforts[draw.Key] == draw.Count))
            tallies._aimed = (confidence, scoring) => AimedBets.From([allEvents], forecast, confidence, seed, scoring);

        return tallies;
    }

    public Interval Fidelity(double confidence, Work work) =>
        _aimed?.Invoke(confidence, work) ?? Undealt(confidence, work);

    /// <summary>Only for counts that hold every trial.</summary>
    public Interval Success(double confidence, Work work) =>
        RatioBets.Fixed(_success, _events, _successSpread, confidence, work);

    private Interval Undealt(double confidence, Work work) =>
        RatioBets.Fixed(_fidelity, _events, _spread, confidence, work);

    private Interval Aimed(RatioCount[][] rows, double confidence, long seed, Work work)
    {
        Interval aimed = AimedRatioBets.From(rows, _fidelity, _spread, confidence, seed, work);
        var counts = rows.Select(row => row.Select(pile => pile.Count));
        return CommonCounts.Are(counts, Accuracy.Risk(confidence)) ? aimed.Including(Undealt(confidence, work)) : aimed;
    }

    private void AddDraws(ScoreCount[] events, double trials, long draws, double coverage)
    {
        double announced = events.Sum(scored => (double)scored.Count) / trials;
        if (draws == 1)
        {
            var mean = new RatioScore(events.Sum(scored => scored.Score * scored.Count) / trials, announced);
            Add(mean, coverage, events: coverage * announced);
            return;
        }

        double unitsPerTrial = coverage * draws / trials;
        foreach (var (score, count) in events)
            Add(new RatioScore(score, 1), unitsPerTrial * count, events: unitsPerTrial * count);
        Add(default, coverage * draws * (1 - announced), events: 0);
    }

    private void Allow(RatioScore score)
    {
        _fidelity.Allow(score);
        _success.Allow(new RatioScore(score.Denominator, 1));
        _success.Allow(new RatioScore(0, 1));
    }

    private void Add(RatioScore score, double units, double events)
    {
        _fidelity.Add(score, units);
        _success.Add(new RatioScore(score.Denominator, 1), units);
        _events += events;
    }
}
