namespace QFidelity.Estimation;

/// <summary>Looks for passes of a fixed plan that disagree by more than chance allows.</summary>
internal static class PassDrift
{
    /// <summary>A steady device is accused in about this share of plans, or fewer.</summary>
    private const double FalseAlarms = 1e-3;

    /// <summary>
    /// Compares the passes before each point with those after it, and each pass with the rest. Returns a warning or
    /// null.
    /// </summary>
    /// <param name="counts">With their passes.</param>
    /// <param name="scorerFor">
    /// Scores that are higher for better answers. Only their changes within one setting matter.
    /// </param>
    /// <param name="work">Cancellation.</param>
    public static string? Find(CountSet counts, Func<SettingKey, Scorer> scorerFor, Work work)
    {
        int[] passes = [.. counts.Passes.Keys];
        if (passes.Length < 2)
            return null;

        PassRange[] ranges =
        [
            .. passes.SkipLast(1).Select(last => new PassRange(passes[0], last)),
            .. passes.Skip(1).SkipLast(1).Select(only => new PassRange(only, only)),
        ];
        foreach (SettingKey key in counts.Keys)
        {
            work.Check();
            AddSetting(key, counts, scorerFor, ranges);
        }

        PassRange worst = ranges.MaxBy(range => range.Test.Surprise)!;
        if (worst.Test.Surprise < Math.Log(2 * ranges.Length / FalseAlarms))
            return null;

        return Invariant(
            $"The device drifted: {worst} of {passes[^1]} scored {(worst.Test.Excess > 0 ? "higher" : "lower")} "
                + $"than the others, by more than chance allows. The passes spread a drift over all preparations, "
                + $"so the estimate is near the mean over the run, but the interval may miss that mean."
        );
    }

    private static void AddSetting(
        SettingKey key,
        CountSet counts,
        Func<SettingKey, Scorer> scorerFor,
        PassRange[] ranges
    )
    {
        var visits = counts.Passes.Where(pass => pass.Value[key].Count > 0).ToList();
        if (visits.Count < 2)
            return;

        Scorer scorer = scorerFor(key);
        var byPass = visits.ToDictionary(
            pass => pass.Key,
            pass => Tally(pass.Value.Sorted(key).SelectMany(count => scorer(count)))
        );
        ScoreTally all = Pooled(byPass.Values);
        if (all.Total == 0)
            return;

        foreach (PassRange range in ranges)
        {
            ScoreTally group = Pooled(byPass.Where(pass => range.Holds(pass.Key)).Select(pass => pass.Value));
            range.Test.AddStratum(group, all);
        }
    }

    private static ScoreTally Tally(IEnumerable<ScoreCount> scores) =>
        new(scores.Select(scored => (scored.Score, (double)scored.Count)));

    private static ScoreTally Pooled(IEnumerable<ScoreTally> tallies) =>
        new(tallies.SelectMany(tally => tally.Entries));

    private sealed class PassRange(int first, int last)
    {
        public Exchangeability Test { get; } = new();

        public bool Holds(int pass) => pass >= first && pass <= last;

        public override string ToString() =>
            first == last ? Invariant($"pass {first}") : Invariant($"passes {first} to {last}");
    }
}
