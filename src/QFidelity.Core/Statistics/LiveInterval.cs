namespace QFidelity.Statistics;

/// <summary>
/// The interval of a live run after each batch, and whether it meets the goal. Batches that disagree are less evidence,
/// so once drift shows, the interval widens to hold the mean over the run, and the run goes on until that meets the
/// goal.
/// </summary>
/// <param name="wagers">The bets so far.</param>
/// <param name="goal">When to stop.</param>
/// <param name="isVersion1">Whether to end as a checkpoint of version 1 did, which only warns of drift.</param>
internal sealed class LiveInterval(Wagers wagers, Goal goal, bool isVersion1)
{
    /// <summary>
    /// Drift is looked for when a run would end, and in a run of more batches than this, as drift can prolong one.
    /// </summary>
    private const int UsualBatches = 16;

    private string? _drift;

    public Interval Current { get; private set; }

    public bool IsGoalMet { get; private set; }

    /// <summary>Null unless the batches disagree.</summary>
    public string? DriftWarning => _drift is null ? null : $"{_drift} {Consequence}";

    private string Consequence =>
        isVersion1
            ? "The estimate is the mean over the run, and the interval assumes a steady device."
            : "The estimate is the mean over the shots taken, and the interval was widened to hold that mean "
                + "however the device changed between batches. It says nothing of the device now, and may not hold "
                + "if the device also changed within a batch.";

    /// <param name="scores">The batch's scores.</param>
    /// <param name="stakes">The bets that were fixed before they were seen.</param>
    /// <param name="isLast">Whether the run's limit allows no further batch.</param>
    public void Add(ScoreTally scores, Stakes stakes, bool isLast)
    {
        wagers.Add(scores, stakes);
        Current = isVersion1 ? wagers.ForVersion1() : wagers.ForSteadyMean();
        IsGoalMet = goal.IsMet(Current);

        bool isLong = !isVersion1 && wagers.Batches.Count > UsualBatches;
        if (IsGoalMet || isLast || isLong || _drift is not null)
            _drift = Drift.Find(wagers) ?? _drift;
        if (_drift is null || isVersion1)
            return;

        // The steady interval stays inside, so that a false alarm can never cause a miss.
        wagers.HasDrifted = true;
        Interval running = wagers.ForRunningMean();
        IsGoalMet = goal.IsMet(running);
        Current = Current.Including(running);
    }
}
