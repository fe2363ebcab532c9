namespace QFidelity.Protocols;

/// <summary>A fixed list of settings, and all that is needed to score their counts. Immutable.</summary>
public sealed class FidelityPlan
{
    /// <summary>The format version of new plans. Each version has its own rules for scoring.</summary>
    internal const int CurrentVersion = 2;

    internal FidelityPlan(
        Pvm target,
        Protocol protocol,
        Accuracy accuracy,
        long seed,
        IEnumerable<Allotment> settings,
        Scoring scoring
    )
    {
        Pvm = target;
        Protocol = protocol.ToString();
        Precision = accuracy.Precision;
        Confidence = accuracy.Confidence;
        Seed = seed;
        Scoring = scoring;
        Settings = Setting.Numbered(target, settings, firstId: 1).AsReadOnly();
        foreach (Setting setting in Settings)
            setting.Plan = this;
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
    /// The half-width to expect, once every limit on shots and settings is allowed for. The same figure as Precision.
    /// </summary>
    public double ExpectedPrecision => Precision;

    /// <summary>How many times it goes through its preparations.</summary>
    public int Passes => Settings[^1].Pass;

    /// <summary>
    /// The confidence that it was made for, and that its counts are scored at unless another is asked for.
    /// </summary>
    public double Confidence { get; }

    /// <summary>The seed that makes this plan again.</summary>
    public long Seed { get; }

    /// <summary>Whether it was made with -Complete, so that its counts give an error budget.</summary>
    public bool Complete { get; internal init; }

    /// <summary>The settings, in running order.</summary>
    public IReadOnlyList<Setting> Settings { get; }

    /// <summary>The format version that it was made in, and that it keeps wherever it is stored.</summary>
    internal int Version { get; init; } = CurrentVersion;

    /// <summary>What the names of its circuits start with.</summary>
    internal string Name => field ??= CircuitName.OfPlan(this);

    /// <summary>What was asked for. Null for a plan that was stored.</summary>
    internal PlanOptions? Options { get; init; }

    internal Pvm Pvm { get; }

    internal Scoring Scoring { get; private set; }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"{Protocol} plan for {Target}: {Shots:N0} shots in {SettingCount:N0} settings");

    /// <summary>A copy whose settings are scored in another way.</summary>
    internal FidelityPlan ScoredBy(Scoring scoring)
    {
        var copy = (FidelityPlan)MemberwiseClone();
        copy.Scoring = scoring;
        return copy;
    }
}
