namespace QFidelity.Estimation;

/// <summary>Scores the counts of a fixed plan, whatever number of shots each setting really had.</summary>
internal sealed class PlanEstimator(FidelityPlan plan, double confidence, PreparationError error, Work work)
{
    private readonly Pvm _target = plan.Pvm;

    public FidelityEstimate Estimate(CountSet given, IReadOnlyList<RunOption> options)
    {
        CheckCorrectable(plan.Protocol, _target, error);
        CountSet counts = Planned(given.ConformedTo(_target, work));

        Interval interval = Score(plan, counts);

        bool drifted = WarnOfDrift(counts);
        interval.CheckCorrection(error, work);
        double MeanOf(Func<CountSet, CountSet> change) => new Version1Rules(plan, error, work).Mean(change(counts));
        FinalBitOrder.Check(_target, interval, MeanOf, work);
        var check = new CountCheck(_target, counts, interval)
        {
            Planned = plan.Settings,
            ReversedFidelity = () => MeanOf(shots => shots.Reversed()),
        };

        var evidence = new Evidence(
            _target,
            counts,
            error,
            [new Milestone(counts.Shots, interval)],
            options,
            DateTimeOffset.Now
        )
        {
            Outcomes = OutcomeInterval(counts),
            Passes = counts.Passes.Count,
            Consistent = check.Run(work),
            Draws = _target.KeepsState ? (plan.Scoring as DrawScoring)?.Worth(counts) : null,
        };
        return new FidelityEstimate(evidence, plan.Protocol, confidence, plan.Seed, drifted);
    }

    /// <summary>Refuses, before any shot, a correction that the protocol cannot make.</summary>
    public static void CheckCorrectable(string protocol, Pvm target, PreparationError error)
    {
        if (protocol == nameof(Protocol.Global) && !error.IsNone)
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "-PreparationError describes product inputs, and the Global protocol prepares entangled ones. "
                    + "Use another protocol."
            );
        }

        if (protocol != nameof(Protocol.Optimized))
            Designer.CheckRange(error.LargestGain, target);
    }

    /// <summary>For a target that keeps its state, the same draws scored for its outcomes alone.</summary>
    private Interval? OutcomeInterval(CountSet counts)
    {
        if (
            _target.OutcomeTarget is null
            || plan.Scoring is not DrawScoring scoring
            || scoring.Design.ForOutcomes(work) is not { } design
        )
            return null;
        long units = scoring.IsEverySetting ? counts.Shots : scoring.Draws.Sum(draw => draw.Count);
        if (!design.Corrected(error, work).IsInformative(units))
            return null;
        return Score(plan.ScoredBy(scoring with { Design = design }), counts);
    }

    private bool WarnOfDrift(CountSet counts)
    {
        var random = new SeededRandom(plan.Seed, RandomStream.Model);
        string? drift = PassDrift.Find(counts, plan.Scoring.Ranking(_target, random, work), work);
        if (drift is not null)
            work.Warn(drift);
        return drift is not null;
    }

    /// <summary>A plan is scored by the rules of the version that made it.</summary>
    private Interval Score(FidelityPlan scored, CountSet counts) =>
        Version2Rules.Cover(scored)
            ? new Version2Rules(scored, error, work).Interval(counts, confidence)
            : new Version1Rules(scored, error, work).Interval(counts, confidence);

    /// <summary>The counts of the plan's settings, all of which must have some.</summary>
    private CountSet Planned(CountSet counts)
    {
        Dictionary<SettingKey, long> planned = Totals.Of(
            plan.Settings,
            setting => setting.Key,
            setting => setting.Shots,
            work
        );
        PlanCoverage.RefuseMissing(plan, key => counts[key].Count > 0);
        PlanCoverage.WarnOfMissingShots(counts, planned, work, () => WithoutAssuming(counts, planned));
        PlanCoverage.WarnOfForeign(counts.Keys, planned, work);
        return counts.Where(planned.ContainsKey);
    }

    private string WithoutAssuming(CountSet counts, Dictionary<SettingKey, long> planned) =>
        new MissingShots(plan, counts, planned, work).AtWorst(error, confidence) is { } worst
            ? Invariant(
                $" Without that assumption, the fidelity is only known to be in [{worst.Lower:F4}, {worst.Upper:F4}]."
            )
            : "";
}
