namespace QFidelity.Estimation.Checks;

/// <summary>
/// An interval is a theorem about counts that are what they claim to be. This tests the claim: whether one steady
/// measurement could have given the counts, and whether they fit the target far better under other labels.
/// </summary>
/// <param name="Target">The target.</param>
/// <param name="Counts">The shots that were scored. A lost shot is an outcome like any other.</param>
/// <param name="Interval">Their interval. A misfit counts only if it is large beside it.</param>
internal sealed record CountCheck(Pvm Target, CountSet Counts, Interval Interval)
{
    /// <summary>Where the counts are events from unknown trials: every setting's exposure, in any unit.</summary>
    public IReadOnlyDictionary<SettingKey, double>? Exposures { get; init; }

    /// <summary>For a target that announces only some of its outcomes, which.</summary>
    public Func<Outcome, bool>? IsAnnounced { get; init; }

    /// <summary>For the counts of a plan, its settings and their shots in running order.</summary>
    public IReadOnlyList<Setting>? Planned { get; init; }

    /// <summary>
    /// Whether the device was asked directly, so that the shots of each setting are as they were chosen.
    /// </summary>
    public bool IsLive { get; init; }

    /// <summary>Whether a simulator was asked directly, so that no label can be wrong.</summary>
    public bool IsSimulated { get; init; }

    /// <summary>Computes the estimate with every outcome read from its other end.</summary>
    public Func<double>? ReversedFidelity { get; init; }

    /// <summary>
    /// Warns of what it finds. Returns whether the counts are consistent, or null if they hold no test.
    /// </summary>
    public bool? Run(Work work)
    {
        FitRow[] rows = Exposures is null ? FitRow.OfTrials(Counts) : FitRow.OfEvents(Counts, Exposures);
        FitRow[] byPreparation = FitRow.ByPreparation(rows);
        Contradiction? contradiction = FindContradiction(rows, work, out bool isTested);
        string? failure = contradiction?.ToString() ?? FindNegativeChance(byPreparation);

        Predictor? predictor = IsSimulated ? null : Predictor.For(Target, IsAnnounced, work);
        bool mayBePostSelected = !IsSimulated && Exposures is null && IsAnnounced is null && !HasLostShots();
        string? postSelection =
            mayBePostSelected && predictor is DensePredictor dense && (!IsLive || failure is not null)
                ? PostSelection.Find(byPreparation, Planned, dense, fitsNoDevice: failure is not null)
                : null;
        LabelSearch? labels = IsSimulated ? null : new LabelSearch(this, Visits() ?? byPreparation, predictor, work);
        if (failure is null && postSelection is null)
        {
            if (labels?.Find() is string rearrangement)
                work.Warn(rearrangement);
            return isTested ? true : null;
        }

        string cause = postSelection
            ?? contradiction?.Swap(labels?.Swap)
            ?? labels?.Find()
            ?? contradiction?.Cause(mayBePostSelected)
            ?? "It looks like mislabelled rows, post-selection or faulty preparations.";
        string?[] sentences =
        [
            "No single measurement could have given these counts, so the interval may miss the true fidelity.",
            failure,
            cause,
        ];
        work.Warn(string.Join(' ', sentences.OfType<string>()));
        return false;
    }

    /// <summary>
    /// Results that are out of order show pass by pass, and are blurred once the passes are added up.
    /// </summary>
    private FitRow[]? Visits() => Exposures is null ? FitRow.OfPasses(Counts) : null;

    private bool HasLostShots() => Counts.Keys.Any(key => Counts[key].ContainsKey(Outcome.Lost));

    /// <summary>The family of identities that fails worst, if any fails.</summary>
    private Contradiction? FindContradiction(FitRow[] rows, Work work, out bool isTested)
    {
        isTested = false;
        double worstRatio = 0;
        Contradiction? worst = null;
        foreach (IdentityTest test in IdentityTest.All(rows, Target.Qubits))
        {
            Misfit misfit = test.Run(work);
            isTested |= misfit.IsTested;
            if (misfit.Ratio > worstRatio && misfit.Matters(Interval.HalfWidth))
            {
                worstRatio = misfit.Ratio;
                worst = new Contradiction(test, misfit, work);
            }
        }

        return worst;
    }

    private string? FindNegativeChance(FitRow[] byPreparation) =>
        Positivity.Find(byPreparation, Target.Qubits, Interval.HalfWidth) is { } negative
            ? Invariant(
                $"The device that fits them best would give the outcome {negative.Outcome} with a chance of "
                    + $"{negative.Chance:F2} on some input."
            )
            : null;
}
