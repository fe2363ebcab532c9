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
        {
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant(
                    $"-Shots {options.Shots:N0} is less than one setting of -ShotsPerSetting "
                        + $"{options.ShotsPerSetting:N0}. Raise the one or lower the other."
                )
            );
        }

        long affordable = options.Shots / (options.ShotsPerSetting ?? 1) ?? long.MaxValue;
        return Math.Min(options.MaxSettings ?? long.MaxValue, affordable);
    }

    /// <summary>
    /// Divides a total, of at least one for each weight, nearly in proportion and with no part left at zero.
    /// </summary>
    public static long[] Apportion(IReadOnlyList<double> weights, long total)
    {
        // From the lightest up, so that what the lightest take above their share comes out of the heavier ones.
        int[] order = [.. Enumerable.Range(0, weights.Count).OrderBy(index => weights[index])];
        double[] weightLeft = new double[order.Length + 1];
        for (int at = order.Length - 1; at >= 0; at--)
            weightLeft[at] = weightLeft[at + 1] + weights[order[at]];

        long[] parts = new long[order.Length];
        for (int at = 0; at < order.Length; at++)
        {
            int partsAfter = order.Length - 1 - at;
            long fair = (long)Math.Round(total * (weights[order[at]] / weightLeft[at]));
            parts[order[at]] = partsAfter == 0 ? total : Math.Clamp(fair, 1, total - partsAfter);
            total -= parts[order[at]];
        }

        return parts;
    }

    /// <summary>
    /// The settings in random order, so that a drift falls on all preparations alike. With a fixed size, a preparation
    /// repeats.
    /// </summary>
    public static Allotment[] Shuffled(IEnumerable<Allotment> shots, long? shotsPerSetting, SeededRandom random)
    {
        if (shotsPerSetting is long size)
            shots = shots.SelectMany(whole =>
                Enumerable.Repeat(whole with { Shots = size }, (int)(whole.Shots / size))
            );

        Allotment[] settings = [.. shots];
        for (int at = settings.Length - 1; at > 0; at--)
        {
            int other = random.Next(at + 1);
            (settings[at], settings[other]) = (settings[other], settings[at]);
        }

        return settings;
    }
}
