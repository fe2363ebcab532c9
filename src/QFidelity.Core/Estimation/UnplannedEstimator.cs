namespace QFidelity.Estimation;

/// <summary>Estimates the fidelity from counts that were taken without a plan.</summary>
internal static class UnplannedEstimator
{
    private const int NamedPreparations = 12;

    public static FidelityEstimate Estimate(
        Pvm target,
        CountSet counts,
        double confidence,
        PreparationError error,
        Work work
    )
    {
        counts = counts.ConformedTo(target, work);
        Limits.Check(counts.Shots, Limits.BettingShots, "The shots of counts taken without a plan", "Score fewer.");
        TableScores scores = Choose(target, counts, error, work);
        Interval interval = FixedBets.From(scores.Tally(scores.Counts), scores.Forecast, confidence, work);
        interval.CheckCorrection(error, work);
        if (target.OutcomeBits > 1)
            interval.CheckBitOrder(() => scores.Tally(scores.Counts.Reversed()).Mean, work);
        var evidence = new Evidence(
            target,
            scores.Counts,
            error,
            [(scores.Counts.Shots, interval)],
            [],
            DateTimeOffset.Now
        );
        return new FidelityEstimate(evidence, FidelityEstimate.Unplanned, confidence, seed: null);
    }

    /// <summary>
    /// Of a table with both product inputs and the target's own states, the part that promises the tighter interval is
    /// used.
    /// </summary>
    private static TableScores Choose(Pvm target, CountSet counts, PreparationError error, Work work)
    {
        CountSet own = Rows(counts, ownStates: true),
            product = Rows(counts, ownStates: false);
        if (own.Shots > 0 && !target.IsRankOne)
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"The counts hold {Excerpt.Of(own.Preparations.First())}, but an outcome of {target.Name} stands "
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
                    Math.ScaleB(1, target.Qubits) - own.Preparations.Count,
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

    private static CountSet Rows(CountSet counts, bool ownStates)
    {
        if (counts.Preparations.All(preparation => PreparationText.IsOwnState(preparation) == ownStates))
            return counts;
        var kept = new CountSet();
        kept.Add(counts.Rows.Where(row => PreparationText.IsOwnState(row.Preparation) == ownStates));
        return kept;
    }

    private static QFidelityException Incomplete(
        Pvm target,
        IEnumerable<string> missing,
        double count,
        bool forCorrection
    )
    {
        string problem = forCorrection
            ? $"The counts determine the fidelity of {target.Name}, but lack what -PreparationError needs to "
                + $"correct it."
            : $"The counts cannot determine the fidelity of {target.Name}.";
        string named = string.Join(
            ", ",
            missing.Take(NamedPreparations).Select(preparation => Excerpt.Of(preparation))
        );
        return new(
            ErrorId.IncompleteCounts,
            count switch
            {
                0 => $"{problem} Take counts with a plan from New-FidelityPlan.",
                <= NamedPreparations => $"{problem} Counts for {named} would complete them.",
                < 1e9 => Invariant(
                    $"{problem} Counts for {named} and {count - NamedPreparations:N0} more would complete them; "
                        + $"New-FidelityPlan gives a whole list."
                ),
                _ => $"{problem} They lack {named} and far more; a plan from New-FidelityPlan needs only a sample.",
            }
        );
    }
}
