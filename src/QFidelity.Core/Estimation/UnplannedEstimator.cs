namespace QFidelity.Estimation;

/// <summary>Estimates the fidelity from counts that were taken without a plan.</summary>
internal static class UnplannedEstimator
{
    private const int NamedPreparations = 12;

    public static FidelityEstimate Estimate(
        Pvm target,
        CountSet given,
        double confidence,
        PreparationError error,
        Work work
    )
    {
        CountSet counts = given.ConformedTo(target, work);
        Limits.Check(counts.Shots, Limits.BettingShots, "The shots of counts taken without a plan", "Score fewer.");
        TableScores scores = target.KeepsState
            ? Joint(target, counts, error, work)
            : Choose(target, counts, error, work);
        Interval interval = scores.Interval(confidence, work);
        interval.CheckCorrection(error, work);
        var check = new CountCheck(target, HasSpareReadouts(given, target) ? given : scores.Counts, interval)
        {
            ReversedFidelity = () => scores.Mean(scores.Counts.Reversed()),
        };
        var evidence = new Evidence(
            target,
            scores.Counts,
            error,
            [new Milestone(scores.Counts.Shots, interval)],
            [],
            DateTimeOffset.Now
        )
        {
            Outcomes = OutcomeInterval(target, counts, confidence, error, work),
            Consistent = check.Run(work),
        };
        return new FidelityEstimate(evidence, FidelityEstimate.Unplanned, confidence, seed: null);
    }

    /// <summary>Final bits that the estimate does not need still test the counts.</summary>
    private static bool HasSpareReadouts(CountSet given, Pvm target) =>
        !target.KeepsState
        && given.Keys.All(key => key.Readout is not null && !key.Preparation.IsOwnState)
        && given.Keys.All(key => given[key].Keys.All(outcome => outcome.Bits.Length == target.OutcomeBits));

    private static TableScores Joint(Pvm target, CountSet counts, PreparationError error, Work work)
    {
        var table = new JointTable(target, counts, error, work);
        if (table.Scores() is { } scores)
            return scores;

        SettingKey[] missing = table.Missing();
        throw Incomplete(target, missing, missing.Length, forCorrection: false);
    }

    /// <summary>
    /// For a target that keeps its state, the counts summed over their readouts and scored for the outcomes alone.
    /// </summary>
    private static Interval? OutcomeInterval(
        Pvm target,
        CountSet counts,
        double confidence,
        PreparationError error,
        Work work
    )
    {
        if (!target.KeepsState || target.OutcomeTarget is not { Qubits: <= Limits.UnplannedQubits } outcomes)
            return null;
        TableScores? scores = new ProductTable(outcomes, counts.OutcomesOnly(), error.WithoutFinal(), work).Scores();
        return scores?.Interval(confidence, work);
    }

    /// <summary>
    /// Of a table with both product inputs and the target's own states, the part that promises the tighter interval is
    /// used.
    /// </summary>
    private static TableScores Choose(Pvm target, CountSet counts, PreparationError error, Work work)
    {
        CountSet own = counts.Where(key => key.Preparation.IsOwnState);
        CountSet product = counts.Where(key => !key.Preparation.IsOwnState);
        if (own.Shots > 0 && !target.IsRankOne)
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"The counts hold {Excerpt.Of(own.Keys.First().ToString())}, but an outcome of {target.Name} stands "
                    + $"for a subspace, not for one state. Give product preparations."
            );
        if (product.Shots == 0)
            PlanEstimator.CheckCorrectable(nameof(Protocol.Global), target, error);

        TableScores? global = error.IsNone ? OwnStateTable.Scores(target, own) : null;
        if (product.Shots == 0)
            return global
                ?? throw Incomplete(
                    target,
                    OwnStateTable.Missing(target, own),
                    Math.ScaleB(1, target.Qubits) - own.Keys.Count,
                    forCorrection: false
                );

        var table =
            global is not null && target.Qubits > Limits.UnplannedQubits
                ? null
                : new ProductTable(target, product, error, work);
        if (new[] { global, table?.Scores() }.OfType<TableScores>().MinBy(scores => scores.Variance) is not { } best)
        {
            var (missing, forCorrection) = table!.Missing();
            throw Incomplete(target, missing, missing.Length, forCorrection);
        }

        if (own.Shots > 0)
        {
            work.Warn(
                Invariant(
                    $"The counts mix product inputs with the target's own states, and an estimate uses one kind. "
                        + $"The {counts.Shots - best.Counts.Shots:N0} shots on "
                        + $"{(best == global ? "product inputs" : "psi: states")} are left out."
                )
            );
        }

        return best;
    }

    private static QFidelityException Incomplete<T>(
        Pvm target,
        IEnumerable<T> missing,
        double count,
        bool forCorrection
    )
    {
        string problem = forCorrection
            ? $"The counts determine the fidelity of {target.Name}, but lack what -PreparationError needs to "
                + $"correct it."
            : $"The counts cannot determine the fidelity of {target.Name}.";
        var names = missing.Select(setting => Excerpt.Of($"{setting}"));
        string named = Excerpt.List(names, count < 1e9 ? count : NamedPreparations, NamedPreparations);
        string advice = count switch
        {
            0 => "Take counts with a plan from New-FidelityPlan.",
            <= NamedPreparations => $"Counts for {named} would complete them.",
            < 1e9 => $"Counts for {named} would complete them; New-FidelityPlan gives a whole list.",
            _ => $"They lack {named} and far more; a plan from New-FidelityPlan needs only a sample.",
        };
        return new QFidelityException(ErrorId.IncompleteCounts, $"{problem} {advice}");
    }
}
