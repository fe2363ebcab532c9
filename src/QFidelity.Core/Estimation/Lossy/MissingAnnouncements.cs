namespace QFidelity.Estimation.Lossy;

/// <summary>Looks for counts whose outcomes are not those that the target is said to announce.</summary>
internal static class MissingAnnouncements
{
    /// <summary>
    /// With this many events for each announced outcome, one that is even a fifth as likely as its share is absent in
    /// fewer than 1 of 20,000 tables.
    /// </summary>
    private const int EventsPerOutcome = 50;

    /// <param name="target">The target.</param>
    /// <param name="given">The counts as they came.</param>
    /// <param name="counts">The same, with every outcome that is not announced turned into a loss.</param>
    /// <param name="work">Takes the warnings.</param>
    public static void Check(Pvm target, CountSet given, EventCounts counts, Work work)
    {
        if (target.Announced is not { } announced)
            return;

        long events = counts.Events;
        long unannounced = given.Keys.Sum(given.EventsOf) - events;
        if (events == 0 && unannounced > 0)
            work.Warn(Invariant($"All {unannounced:N0} events have outcomes that {target.Name} does not announce."));
        if (events < (double)EventsPerOutcome * announced.Count)
            return;

        var seen = counts.Counts.Keys.SelectMany(key => counts.Counts[key].Keys);
        string[] absent = [.. announced.Except(seen).Order().Select(target.NameOf)];
        if (absent.Length > 0)
        {
            work.Warn(
                $"No event has the outcome {Excerpt.List(absent)}, which {target.Name} announces. The fidelity is "
                    + $"that of the others alone. Check -Announces, and that the counts have every column."
            );
        }
    }
}
