namespace QFidelity.Estimation;

/// <summary>Scores the counts of a fixed plan, whatever number of shots each setting really had.</summary>
internal sealed class PlanEstimator(FidelityPlan plan, double confidence, PreparationError error, Work work)
{
    private readonly Pvm _target = plan.Pvm;

    public FidelityEstimate Estimate(CountSet given, IReadOnlyList<(string, string)> options)
    {
        CountSet counts = Planned(given.ConformedTo(_target, work));
        Interval interval = Score(counts);
        interval.CheckCorrection(error, work);
        if (_target.OutcomeBits > 1)
            interval.CheckBitOrder(() => Score(counts.Reversed()).Raw, work);
        return new FidelityEstimate(
            new Evidence(_target, counts, error, [(counts.Shots, interval)], options, DateTimeOffset.Now),
            plan.Protocol,
            confidence,
            plan.Seed
        );
    }

    /// <summary>Refuses, before any shot, a correction that the protocol cannot make.</summary>
    public static void CheckCorrectable(string protocol, Pvm target, PreparationError error)
    {
        if (protocol == nameof(Protocol.Global) && !error.IsNone)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "-PreparationError describes product inputs, and the Global protocol prepares entangled ones. "
                    + "Use another protocol."
            );
        if (protocol != nameof(Protocol.Optimized))
            Designer.CheckRange(error.LargestGain, target);
    }

    private static string List(IEnumerable<string> items, int count) =>
        string.Join(", ", items.Take(5)) + (count > 5 ? Invariant($" and {count - 5:N0} more") : "");

    /// <summary>The counts of the plan's preparations, all of which must have some.</summary>
    private CountSet Planned(CountSet counts)
    {
        var planned = Layout
            .Merge(plan.Settings.Select(setting => (setting.Preparation, setting.Shots)), work)
            .ToDictionary();
        Setting[] missing = [.. plan.Settings.Where(setting => counts[setting.Preparation].Count == 0)];
        if (missing.Length > 0)
        {
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                Invariant(
                    $"There are no counts for "
                        + $"{List(missing.Select(setting => setting.ToString()), missing.Length)}, of the plan's "
                        + $"{plan.SettingCount:N0}. Run what is missing, and check that the counts belong to this plan."
                )
            );
        }

        string[] lacking = [.. planned.Keys.Where(preparation => counts.ShotsOf(preparation) < planned[preparation])];
        if (lacking.Length > 0)
        {
            var details = lacking.Select(preparation =>
                Invariant($"{Excerpt.Of(preparation)} ({counts.ShotsOf(preparation):N0} of {planned[preparation]:N0})")
            );
            work.Warn(
                $"There are fewer shots than planned for {List(details, lacking.Length)}. "
                    + $"The interval is widened to stay true."
            );
        }

        string[] foreign = [.. counts.Preparations.Where(preparation => !planned.ContainsKey(preparation))];
        if (foreign.Length == 0)
            return counts;

        work.Warn(
            $"The plan has no setting for "
                + $"{List(foreign.Select(preparation => Excerpt.Of(preparation)), foreign.Length)}, so those "
                + $"counts are left out."
        );
        var kept = new CountSet();
        kept.Add(counts.Rows.Where(row => planned.ContainsKey(row.Preparation)));
        return kept;
    }

    private Interval Score(CountSet counts) =>
        plan.Scoring switch
        {
            TableScoring table => Score(table, counts),
            DrawScoring draws => Score(draws, counts),
            _ => Score((PaperScoring)plan.Scoring, counts),
        };

    private Interval Score(TableScoring scoring, CountSet counts)
    {
        Limits.Check(counts.Shots, Limits.BettingShots, "The shots of an Optimized plan", "Score fewer.");
        TableDesign design = scoring
            .Design.Corrected(error, work)
            .Reweighted([
                .. scoring.Design.Preparations.Select(preparation =>
                    (double)counts.ShotsOf(preparation) / counts.Shots
                ),
            ]);
        var tally = new ScoreTally(
            design.Preparations.SelectMany(
                (preparation, row) =>
                    counts
                        .Sorted(preparation)
                        .Select(count => (design.Scores[row][Bits.Number(count.Key)], (double)count.Value))
            )
        );
        return FixedBets.From(tally, Designer.Usable(design, _target).Forecast(scoring.Noise, work), confidence, work);
    }

    private Interval Score(DrawScoring scoring, CountSet counts)
    {
        Design design = Designer.Usable(scoring.Design.Corrected(error, work), _target);
        ScoreTally tally = DrawScores.Tally(design, scoring.Draws, counts, plan.Seed, 0, work);
        return FixedBets.From(
            DrawScores.Discounted(tally, scoring.Draws, counts),
            design.Forecast(scoring.Noise, work, plan.Shots / tally.Total),
            confidence,
            work
        );
    }

    private Interval Score(PaperScoring scoring, CountSet counts)
    {
        CheckCorrectable(plan.Protocol, _target, error);
        var required = Layout
            .Merge(scoring.Shares.Select(share => (share.Preparation, share.Shots)), work)
            .ToDictionary();
        var entries = required.Select(entry => (entry.Key, entry.Value));
        (double raw, double largestGain, var tally) = (0, error.LargestGain, new ScoreTally());
        foreach (var shares in scoring.Shares.GroupBy(share => share.Term))
        {
            var (score, pauli) = (
                scoring.Protocol.Score(_target, shares.Key, work),
                shares.Key.Pauli is { } letters ? PauliString.FromLetters(letters) : null
            );
            foreach (Share share in shares)
            {
                work.Check();
                double factor = pauli is null
                    ? 1
                    : Eigenstate.Parse(share.Preparation).Eigenvalue(pauli) * error.Gain([pauli]);
                (double Score, long Count)[] shots =
                [
                    .. counts.Sorted(share.Preparation).Select(count => (factor * score(count.Key), count.Value)),
                ];
                raw +=
                    share.Weight * shots.Sum(shot => shot.Score * shot.Count) / shots.Sum(shot => (double)shot.Count);
                if (scoring.Accuracy is null)
                    DrawScores.Add(tally, shots, share.Shots, isAlone: required[share.Preparation] == 1);
            }
        }

        return scoring.Accuracy is { } accuracy
            ? Interval.Around(
                raw,
                scoring.Protocol.HalfWidth(
                    accuracy,
                    Accuracy.Risk(confidence),
                    largestGain / Math.Sqrt(DrawScores.Coverage(entries, counts))
                )
            )
            : FixedBets.From(
                DrawScores.Discounted(tally, entries, counts),
                PaperPlanner.ThinForecast(scoring.Protocol, _target, largestGain, work),
                confidence,
                work
            );
    }
}
