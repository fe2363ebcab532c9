namespace QFidelity.Protocols;

/// <summary>A fixed list of settings, and all that is needed to score their counts. Immutable.</summary>
public sealed class FidelityPlan
{
    internal FidelityPlan(
        Pvm target,
        Protocol protocol,
        Accuracy accuracy,
        long seed,
        IEnumerable<(string Preparation, long Shots)> settings,
        Scoring scoring
    )
    {
        (Pvm, Protocol, Precision, Confidence, Seed, Scoring) = (
            target,
            protocol.ToString(),
            accuracy.Precision,
            accuracy.Confidence,
            seed,
            scoring
        );
        Settings = settings
            .Select((setting, index) => new Setting(target, index + 1, setting.Preparation, setting.Shots))
            .ToList()
            .AsReadOnly();
        Shots = Settings.Aggregate(0L, (total, setting) => CountValue.Add(total, setting.Shots));
    }

    /// <summary>The target's name.</summary>
    public string Target => Pvm.Name;

    /// <summary>The protocol's name.</summary>
    public string Protocol { get; }

    /// <summary>The shots of all settings together.</summary>
    public long Shots { get; }

    /// <summary>The number of settings.</summary>
    public int SettingCount => Settings.Count;

    /// <summary>The half-width that it should reach; for Optimized, on a device of the expected fidelity.</summary>
    public double Precision { get; }

    /// <summary>
    /// The confidence that it was made for, and that its counts are scored at unless another is asked for.
    /// </summary>
    public double Confidence { get; }

    /// <summary>The seed that makes this plan again.</summary>
    public long Seed { get; }

    /// <summary>The settings, in running order.</summary>
    public IReadOnlyList<Setting> Settings { get; }

    internal Pvm Pvm { get; }

    internal Scoring Scoring { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Protocol} plan for {Target}: {Shots:N0} shots in {SettingCount:N0} settings");
}
