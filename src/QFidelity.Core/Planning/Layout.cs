namespace QFidelity.Planning;

/// <summary>Turns shots per preparation into settings.</summary>
internal static class Layout
{
    /// <summary>The most settings that a plan or a run may hold for this target.</summary>
    public static int Capacity(Pvm target) => Math.Min(Limits.Settings, Limits.SettingQubits / target.Qubits);

    public static void CheckCapacity(double settings, Pvm target) =>
        Limits.Check(
            settings,
            Capacity(target),
            Invariant($"The settings of this plan for {target.Qubits:N0} qubits"),
            "A wider -Precision, -MaxSettings or -Protocol Optimized takes fewer."
        );

    /// <summary>The most settings that the options allow.</summary>
    public static long Allowed(PlanOptions options)
    {
        if (options.Shots < options.ShotsPerSetting)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"-Shots {options.Shots:N0} is less than one setting of -ShotsPerSetting "
                        + $"{options.ShotsPerSetting:N0}. Raise the one or lower the other."
                )
            );
        return Math.Min(
            options.MaxSettings ?? long.MaxValue,
            options.Shots / (options.ShotsPerSetting ?? 1) ?? long.MaxValue
        );
    }

    /// <summary>
    /// Adds up the counts of equal preparations, or equal outcomes, keeping the order in which they first appear.
    /// </summary>
    public static List<(string Preparation, long Count)> Merge(
        IEnumerable<(string Preparation, long Count)> draws,
        Work work
    )
    {
        Dictionary<string, int> places = [];
        List<(string Preparation, long Count)> merged = [];
        foreach (var (preparation, count) in draws)
        {
            work.Check();
            if (places.TryAdd(preparation, merged.Count))
                merged.Add((preparation, count));
            else
                merged[places[preparation]] = (preparation, merged[places[preparation]].Count + count);
        }

        return merged;
    }

    /// <summary>
    /// Divides a total, of at least one for each weight, nearly in proportion and with no part left at zero.
    /// </summary>
    public static long[] Apportion(IReadOnlyList<double> weights, long total)
    {
        // From the lightest up, so that what the lightest take above their share comes out of the heavier ones.
        int[] order = [.. Enumerable.Range(0, weights.Count).OrderBy(index => weights[index])];
        double[] rest = new double[order.Length + 1];
        for (int at = order.Length - 1; at >= 0; at--)
            rest[at] = rest[at + 1] + weights[order[at]];

        long[] parts = new long[order.Length];
        for (int at = 0; at < order.Length; at++)
        {
            int after = order.Length - 1 - at;
            total -= parts[order[at]] =
                after == 0
                    ? total
                    : Math.Clamp((long)Math.Round(total * (weights[order[at]] / rest[at])), 1, total - after);
        }

        return parts;
    }

    /// <summary>
    /// The settings in random order, so that a drift falls on all preparations alike. With a fixed size, a preparation
    /// repeats.
    /// </summary>
    public static (string Preparation, long Shots)[] Shuffled(
        IEnumerable<(string Preparation, long Shots)> shots,
        long? shotsPerSetting,
        SeededRandom random
    )
    {
        (string, long)[] settings =
        [
            .. shotsPerSetting is long size
                ? shots.SelectMany(entry => Enumerable.Repeat((entry.Preparation, size), (int)(entry.Shots / size)))
                : shots,
        ];
        for (int at = settings.Length - 1; at > 0; at--)
        {
            int other = random.Next(at + 1);
            (settings[at], settings[other]) = (settings[other], settings[at]);
        }

        return settings;
    }
}
