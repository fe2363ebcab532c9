namespace QFidelity.Runs;

/// <summary>
/// The Optimized protocol on a live device: batches until the goal is met. The seed and the answers decide every
/// setting, which is how a checkpoint resumes; a change to any of those decisions needs a new checkpoint version.
/// </summary>
internal sealed class OptimizedRun(
    Pvm target,
    Device device,
    Goal goal,
    PlanOptions options,
    PreparationError error,
    Work work
)
{
    private readonly CountSet _counts = new();
    private readonly List<(long Shots, Interval Interval)> _history = [];
    private readonly SeededRandom _random = new(options.Seed, RandomStream.Plan);
    private readonly List<(Design Design, List<(string, long)> Draws, CountSet Counts)> _rounds = [];
    private int _settings;

    public FidelityEstimate Run(IReadOnlyList<(string, string)> recorded)
    {
        Design design = Designer.Usable(
            Designer.For(target, options.Accuracy, options.MaxSettings, work).Corrected(error, work),
            target
        );
        double risk = Accuracy.Risk(options.Accuracy.Confidence);
        var (lowerRisk, planned) = goal.Plan(design.Forecast(Design.NominalNoise, work), risk);
        var (mostDraws, shotsPerDraw, limit) = Budget(design, planned);

        var wagers = new Wagers(lowerRisk, risk - lowerRisk);
        var learner = new Learner(design, shotsPerDraw, work);
        for (long done = 0; _history.Count == 0 || !goal.IsMet(_history[^1].Interval); )
        {
            if (done == mostDraws)
            {
                var (_, lower, upper) = _history[^1].Interval;
                work.Warn(
                    Invariant(
                        $"The run stopped at {limit} before {goal.Description}. "
                            + $"Its interval, [{lower:F4}, {upper:F4}], is valid all the same."
                    )
                );
                break;
            }

            Forecast forecast = learner.Forecast;
            var (wanted, offset) = goal.Next(wagers, forecast, Math.Min(planned, mostDraws));

            // Stakes for a width that the limit will not allow would be too timid to earn the width that it does.
            if (forecast.Needs(offset, risk).Scores > mostDraws)
                offset = forecast.Reach(mostDraws, risk);
            var (below, above) = (forecast.Against(-offset).Bet, forecast.Against(offset).Bet);
            long draws = (long)Math.Min(Math.Ceiling(wanted), mostDraws - done);
            ScoreTally scores = Batch(
                learner.Design,
                draws,
                shotsPerDraw,
                Math.Min(0.99, done / Math.Max(planned, done + draws))
            );
            wagers.Add(scores, below, above);
            _history.Add((_counts.Shots, wagers.Interval()));
            learner.Observe(scores, _counts);
            done += draws;
        }

        string? drift = Drift.Find(wagers);
        if (drift is not null)
            work.Warn(drift);
        _history[^1].Interval.CheckCorrection(error, work);
        if (device.SimulatedTarget is null && target.OutcomeBits > 1)
            _history[^1]
                .Interval.CheckBitOrder(
                    () =>
                        _rounds.Sum(round =>
                            DrawScores
                                .Tally(round.Design, round.Draws, round.Counts.Reversed(), options.Seed, 0, work)
                                .Sum(score => score)
                        ) / wagers.Draws,
                    work
                );
        var evidence = new Evidence(target, _counts, error, _history, recorded, DateTimeOffset.Now);
        return new FidelityEstimate(
            evidence,
            nameof(Protocol.Optimized),
            options.Accuracy.Confidence,
            options.Seed,
            drift is not null
        );
    }

    /// <summary>
    /// The most draws allowed, the shots that each gets, and the name of the limit. With too few settings, a
    /// preparation is repeated.
    /// </summary>
    private (long Draws, long ShotsPerDraw, string Limit) Budget(Design design, double planned)
    {
        long shots = Math.Min(options.MaxShots, Limits.BettingShots),
            capacity = Layout.Capacity(target);
        string shotLimit =
            shots == options.MaxShots
                ? Invariant($"-MaxShots {shots:N0}")
                : Invariant($"the limit of {shots:N0} shots");
        if (options.MaxSettings is int most && most < design.PreparationCount && most < shots && most <= capacity)
            return (
                most,
                (long)Math.Clamp(Math.Ceiling(planned / most), 1, shots / most),
                Invariant($"-MaxSettings {most:N0}")
            );
        if (design.PreparationCount <= capacity || shots <= capacity)
            return (shots, 1, shotLimit);

        Limits.Check(
            planned,
            capacity,
            $"The settings that {target.Name} should need",
            "Ask for a wider -Precision, give -MaxShots or -MaxSettings within the limit, or estimate its blocks "
                + "one at a time."
        );
        return (capacity, 1, Invariant($"the limit of {capacity:N0} settings"));
    }

    private ScoreTally Batch(Design design, long draws, long shotsPerDraw, double fraction)
    {
        string status = _history is [.., var (shots, last)]
            ? Invariant($"F = {last.Fidelity:F4} in [{last.Lower:F4}, {last.Upper:F4}] after {shots:N0} shots")
            : "First batch";
        work.Progress(status, fraction);

        var drawn = Layout.Merge(design.Draw(draws, _random, work), work);
        int first = _settings;
        Setting[] settings =
        [
            .. Layout
                .Shuffled(drawn.Select(draw => (draw.Preparation, draw.Count * shotsPerDraw)), null, _random)
                .Select(setting => new Setting(target, ++_settings, setting.Preparation, setting.Shots)),
        ];
        CountSet counts = Estimator.Ask(
            device,
            settings,
            options.Seed,
            work with
            {
                Progress = (_, _) => work.Progress(status, fraction),
            }
        );
        _counts.Add(counts.Rows);
        if (device.SimulatedTarget is null)
            _rounds.Add((design, drawn, counts));
        return DrawScores.Tally(design, drawn, counts, options.Seed, first, work);
    }
}
