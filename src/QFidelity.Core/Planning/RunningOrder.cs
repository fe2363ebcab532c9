namespace QFidelity.Planning;

/// <summary>
/// The order of a plan's settings. A preparation that is run all at once sees the device at one moment, so a drift
/// would bias the estimate, unseen. Each is therefore split over several passes.
/// </summary>
internal static class RunningOrder
{
    public const int DefaultPasses = 4;

    /// <summary>
    /// Unless passes are asked for, no preparation is split into settings smaller than this. Some machines take no
    /// fewer.
    /// </summary>
    private const long LeastShots = 100;

    public static Allotment[] Of(
        IReadOnlyList<Allotment> totals,
        Pvm target,
        PlanOptions options,
        SeededRandom random,
        Work work
    )
    {
        int passes = PassesAllowed(totals, target, options);
        long[] visits = [.. totals.Select(total => Visits(total.Shots, passes, options))];
        passes = (int)Math.Min(passes, visits.Max());
        if (passes < options.Passes)
        {
            work.Warn(
                Invariant(
                    $"The plan has {passes:N0} pass(es), not {options.Passes:N0}: "
                        + $"its shots, or the limit on its settings, allow no more."
                )
            );
        }

        if (passes == 1)
            return Layout.Shuffled(totals, options.ShotsPerSetting, random);

        var settings = totals.Zip(visits).SelectMany(entry => Spread(entry.First, entry.Second, random)).ToList();
        return
        [
            .. settings
                .OrderBy(visit => visit.Time)
                .Select(visit => visit.Setting with { Pass = 1 + Math.Min(passes - 1, (int)(visit.Time * passes)) }),
        ];
    }

    /// <summary>Settings of a fixed size are there already, so their passes cost no circuits.</summary>
    private static int PassesAllowed(IReadOnlyList<Allotment> totals, Pvm target, PlanOptions options)
    {
        int wanted = options.Passes ?? DefaultPasses;
        if (options.ShotsPerSetting is not null)
            return wanted;

        int allowed = Math.Min(options.MaxSettings ?? int.MaxValue, Layout.Capacity(target));
        return Math.Clamp(allowed / totals.Count, 1, wanted);
    }

    private static long Visits(long shots, int passes, PlanOptions options)
    {
        if (options.ShotsPerSetting is long size)
            return shots / size;
        return Math.Clamp(options.Passes is null ? shots / LeastShots : shots, 1, passes);
    }

    /// <summary>
    /// Visit j of n falls at the time (j + u) / n, for a random u. The next visit takes 1 − u, so that each pass
    /// mirrors the one before it, and a steady drift cancels within every pair.
    /// </summary>
    private static IEnumerable<Visit> Spread(Allotment total, long visits, SeededRandom random)
    {
        double offset = 0;
        for (long visit = 0; visit < visits; visit++)
        {
            offset = visit % 2 == 0 ? random.NextDouble() : 1 - offset;
            long shots = total.Shots / visits + (visit < total.Shots % visits ? 1 : 0);
            yield return new Visit(total with { Shots = shots }, (visit + offset) / visits);
        }
    }

    /// <summary>A setting, and when it runs, from 0 to 1.</summary>
    private readonly record struct Visit(Allotment Setting, double Time);
}
