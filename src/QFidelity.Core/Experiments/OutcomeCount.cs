namespace QFidelity.Experiments;

/// <summary>How many shots of one setting gave an outcome.</summary>
internal readonly record struct OutcomeCount(Outcome Outcome, long Shots)
{
    /// <summary>Adds up the shots of equal outcomes, keeping the order in which they first appear.</summary>
    public static List<OutcomeCount> Merge(IEnumerable<OutcomeCount> counts, Work work)
    {
        var totals = Totals.Of(counts, count => count.Outcome, count => count.Shots, work);
        return [.. totals.Select(total => new OutcomeCount(total.Key, total.Value))];
    }
}
