namespace QFidelity.Estimation.Lossy;

/// <summary>Counts from a device that loses shots, with the effort that each setting was given.</summary>
/// <param name="Counts">The announced outcomes; and the lost trials too, if every trial is known.</param>
/// <param name="Efforts">
/// For every setting that was run, even one with no event: its trials, or else its exposure in any unit.
/// </param>
/// <param name="HasEveryTrial">Whether the efforts are trials.</param>
internal sealed record EventCounts(CountSet Counts, IReadOnlyDictionary<SettingKey, double> Efforts, bool HasEveryTrial)
{
    public long Events => Counts.Keys.Sum(Counts.EventsOf);

    /// <summary>Whether counts must be scored as the events of a device that loses shots.</summary>
    public static bool Applies(Pvm target, CountSet given, bool isPostSelected) =>
        isPostSelected || target.Announced is not null || given.HasLost;

    /// <summary>
    /// Works out what the counts hold. Events whose effort is unknown are refused, since nothing in them would show it.
    /// </summary>
    /// <param name="target">The target.</param>
    /// <param name="given">The counts, with the notes of their rows.</param>
    /// <param name="planned">The shots that a plan asked of each setting, if there is a plan.</param>
    /// <param name="isPostSelected">
    /// Whether the user says that these are events alone, from equal or planned efforts.
    /// </param>
    /// <param name="work">Cancellation.</param>
    public static EventCounts From(
        Pvm target,
        CountSet given,
        IReadOnlyDictionary<SettingKey, long>? planned,
        bool isPostSelected,
        Work work
    )
    {
        target.RefuseKeptState("Scoring with lost shots, exposures or -PostSelected");
        SettingKey[] listed = [.. given.Keys.Union(given.Notes.WithZeros)];
        CountSet counts = listed.Length > 0 && given.Shots == 0 ? given : given.ConformedTo(target, work);
        foreach (SettingKey key in listed)
            CountShape.CheckKey(key, target);

        if (!isPostSelected && (given.Notes.ListsLost || given.HasLost))
            return OfTrials(counts);

        if (given.Notes.Exposures.Count > 0)
            return new EventCounts(counts.WithoutLost(), Exposures(given, listed), HasEveryTrial: false);

        if (isPostSelected)
            return new EventCounts(
                counts.WithoutLost(),
                Summed(listed, key => planned?.GetValueOrDefault(key, 1) ?? 1),
                HasEveryTrial: false
            );

        bool hasPlannedShots = planned?.All(setting => counts.ShotsOf(setting.Key) == setting.Value) == true;
        if (hasPlannedShots)
            return OfTrials(counts);

        throw new QFidelityException(
            ErrorId.IncompleteCounts,
            $"{target.Name} announces only some outcomes, and the counts do not say how many trials gave none. If "
                + $"every input had the same effort, give -PostSelected. "
                + $"Otherwise add a column of trials or of time, or rows with the outcome 'lost'."
        );
    }

    public static EventCounts OfTrials(CountSet counts) =>
        new(counts, counts.Keys.ToDictionary(key => key, key => (double)counts.ShotsOf(key)), HasEveryTrial: true);

    /// <summary>The part of these on some of the settings.</summary>
    public EventCounts Where(Func<SettingKey, bool> isKept) =>
        this with
        {
            Counts = Counts.Where(isKept),
            Efforts = Efforts.Where(effort => isKept(effort.Key)).ToDictionary(),
        };

    private static Dictionary<SettingKey, double> Exposures(CountSet given, SettingKey[] listed)
    {
        foreach (SettingKey key in listed)
        {
            bool isStated = given.Notes.Exposures.TryGetValue(key, out double exposure);
            if (!isStated || !double.IsFinite(exposure) || exposure < 0 || (exposure == 0 && given.ShotsOf(key) > 0))
            {
                throw new QFidelityException(
                    ErrorId.InvalidCounts,
                    $"The counts of {Excerpt.Of($"{key}")} have no Exposure above 0, though other rows have one. "
                        + $"Give every row the time or effort of its preparation."
                );
            }
        }

        return Summed(listed.Where(key => given.Notes.Exposures[key] > 0), key => given.Notes.Exposures[key]);
    }

    /// <summary>Settings that differ only in a readout that is not scored are one preparation.</summary>
    private static Dictionary<SettingKey, double> Summed(
        IEnumerable<SettingKey> keys,
        Func<SettingKey, double> effort
    ) => keys.GroupBy(key => new SettingKey(key.Preparation)).ToDictionary(same => same.Key, same => same.Sum(effort));
}
