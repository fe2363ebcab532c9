namespace QFidelity.Estimation;

/// <summary>
/// Estimates the fidelity given an announcement, and the chance of one, from counts that were all taken beforehand.
/// </summary>
/// <param name="target">The target.</param>
/// <param name="plan">The plan that the counts answer, if any.</param>
/// <param name="error">The preparation error to correct for.</param>
/// <param name="work">Warnings and cancellation.</param>
internal sealed class LossyEstimator(Pvm target, FidelityPlan? plan, PreparationError error, Work work)
{
    private const string ZerosAreData = "An input that gave no event needs its row too, with zeros.";

    public static string NoEventWarning(Pvm target) =>
        $"The counts hold no announcement, so they say nothing of the fidelity of {target.Name}: its interval is "
        + $"[0, 1], and 0.5 is only the middle of that. Check -Announces and the detectors, or take more trials.";

    public FidelityEstimate Estimate(
        CountSet given,
        bool isPostSelected,
        double confidence,
        IReadOnlyList<RunOption> options
    )
    {
        if (plan?.Scoring is PaperScoring)
            throw PaperProtocol.NeedsEveryAnswer(plan.Protocol, target);

        var planned = plan is null
            ? null
            : Totals.Of(plan.Settings, setting => setting.Key, setting => setting.Shots, work);
        EventCounts counts = EventCounts.From(target, given, planned, isPostSelected, work);
        if (planned is not null)
            counts = Planned(counts, planned);
        Limits.Check(counts.Events, Limits.BettingShots, "The announced events", "Score fewer.");

        Func<CountSet, EventTallies> score = plan?.Scoring is DrawScoring draws
            ? ByDraws(draws, counts, planned!)
            : ByTable(counts);
        EventTallies tallies = score(counts.Counts);
        Interval interval = tallies.Fidelity(confidence, work);

        if (counts.Events == 0)
            work.Warn(NoEventWarning(target));
        MissingAnnouncements.Check(target, given, counts, work);
        if (plan is null && OmittedRows.AreLikely(counts))
            work.Warn(OmittedRows.Warning);
        interval.CheckCorrection(error, work);
        bool drifted = WarnOfDrift(counts.Counts);

        var exposures = counts.HasEveryTrial ? null : counts.Efforts;
        var check = new CountCheck(target, counts.Counts, interval)
        {
            Exposures = exposures,
            IsAnnounced = outcome => target.IsAnnounced(outcome),
            Planned = plan?.Settings,
        };
        var evidence = new Evidence(
            target,
            counts.Counts,
            error,
            [new Milestone(counts.Counts.Shots, interval)],
            options,
            DateTimeOffset.Now
        )
        {
            Success = counts.HasEveryTrial ? tallies.Success(confidence, work) : null,
            Exposures = exposures,
            Passes = counts.Counts.Passes.Count,
            Consistent = counts.Events > 0 ? check.Run(work) : null,
        };
        return new FidelityEstimate(
            evidence,
            plan?.Protocol ?? FidelityEstimate.Unplanned,
            confidence,
            plan?.Seed,
            drifted
        );
    }

    private Func<CountSet, EventTallies> ByTable(EventCounts counts)
    {
        EventScores scores = counts.Efforts.Keys.Any(key => key.Preparation.IsOwnState)
            ? OwnStateScores(counts)
            : ProductScores(counts);
        return shots => EventTallies.OfTable(scores, shots, counts.HasEveryTrial, plan?.Seed ?? 0);
    }

    private EventScores ProductScores(EventCounts counts)
    {
        if (counts.Efforts.Count == 0)
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                "The counts hold no trial and no exposure. Check that the run finished and was saved."
            );

        var table = new EventTable(target, counts.Efforts, error, work);
        if (table.Scores() is { } scores)
            return scores;

        string missing = Excerpt.List([.. table.Missing().Select(preparation => Excerpt.Of($"{preparation}"))]);
        throw new QFidelityException(
            ErrorId.IncompleteCounts,
            $"The counts cannot determine the fidelity of {target.Name}. Counts for {missing} would complete them. "
                + $"{ZerosAreData}"
        );
    }

    private EventScores OwnStateScores(EventCounts counts)
    {
        PlanEstimator.CheckCorrectable(nameof(Protocol.Global), target, error);
        bool isWhole =
            counts.Efforts.Count == Math.ScaleB(1, target.Qubits)
            && counts.Efforts.Keys.All(key => key.Preparation.IsOwnState);
        if (target.IsRankOne && isWhole)
            return EventScores.OfOwnStates(counts.Efforts);

        throw new QFidelityException(
            ErrorId.IncompleteCounts,
            $"A table with psi: states and lost shots needs every state of {target.Name}, and no product input. "
                + $"{ZerosAreData}"
        );
    }

    private Func<CountSet, EventTallies> ByDraws(
        DrawScoring scoring,
        EventCounts counts,
        Dictionary<SettingKey, long> planned
    )
    {
        if (scoring.Design is TableDesign)
        {
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                "The plan samples its preparations for a device that always answers, and cannot score lost shots. "
                    + "Make the plan from a target with -Announces, or allow it every preparation."
            );
        }

        Design corrected = Designer.Usable(scoring.Design.Corrected(error, work), target);
        EventDesign design = corrected as EventDesign ?? new EventDesign(target, corrected);
        EventCounts trials = counts.HasEveryTrial ? counts : counts with { Efforts = AsTrials(counts, planned) };
        return shots => EventTallies.OfDraws(design, scoring.Draws, trials with { Counts = shots }, plan!.Seed, work);
    }

    /// <summary>
    /// A draw's score is bounded only if its trials are known, so events alone are taken to come from the planned ones.
    /// </summary>
    private static Dictionary<SettingKey, double> AsTrials(EventCounts counts, Dictionary<SettingKey, long> planned)
    {
        double[] perShot = [.. planned.Select(setting => counts.Efforts[setting.Key] / setting.Value)];
        if (
            perShot.Max() > (1 + 1e-9) * perShot.Min()
            || planned.Any(setting => counts.Counts.ShotsOf(setting.Key) > setting.Value)
        )
        {
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                "This plan samples its preparations, so each must get the trials that it asks for, and these "
                    + "events cannot have come from those. Give each row's trials."
            );
        }

        return planned.ToDictionary(setting => setting.Key, setting => (double)setting.Value);
    }

    private EventCounts Planned(EventCounts counts, Dictionary<SettingKey, long> planned)
    {
        PlanCoverage.RefuseMissing(plan!, counts.Efforts.ContainsKey, ZerosAreData);
        if (counts.HasEveryTrial)
            PlanCoverage.WarnOfMissingShots(counts.Counts, planned, work);
        PlanCoverage.WarnOfForeign(counts.Efforts.Keys, planned, work);
        return counts.Where(planned.ContainsKey);
    }

    private bool WarnOfDrift(CountSet counts)
    {
        string? drift = PassDrift.Find(counts.WithoutLost(), key => IdealAnswers.Ranking(target, key, work), work);
        if (drift is not null)
            work.Warn(drift);
        return drift is not null;
    }
}
