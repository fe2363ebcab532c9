namespace QFidelity.Planning;

/// <summary>What a user asks of a plan or a run.</summary>
internal sealed record PlanOptions
{
    public const long DefaultMaxShots = 10_000_000;
    public const double DefaultExpectedFidelity = 0.9;

    public Protocol Protocol { get; init; }

    public Accuracy Accuracy { get; init; } = Accuracy.From(null, null);

    public long Seed { get; init; }

    /// <summary>Whether to prepare every axis string, so that the counts determine the whole device.</summary>
    public bool Complete { get; init; }

    public long MaxShots
    {
        get;
        init => field = Positive(value, "-MaxShots")!.Value;
    } = DefaultMaxShots;

    /// <summary>The shots to spend, in place of a precision.</summary>
    public long? Shots
    {
        get;
        init => field = Positive(value, "-Shots");
    }

    public int? MaxSettings
    {
        get;
        init => field = (int?)Positive(value, "-MaxSettings");
    }

    public long? ShotsPerSetting
    {
        get;
        init => field = Positive(value, "-ShotsPerSetting");
    }

    /// <summary>
    /// How many times a plan goes through its preparations. Null leaves that to <see cref="RunningOrder"/>.
    /// </summary>
    public int? Passes
    {
        get;
        init => field = (int?)Positive(value, "-Passes");
    }

    /// <summary>
    /// The format version of the plan to make. A checkpoint of version 1 needs the plan that its run had.
    /// </summary>
    public int Version { get; init; } = FidelityPlan.CurrentVersion;

    /// <summary>The fidelity of the device that an Optimized plan is sized for.</summary>
    public double ExpectedFidelity
    {
        get;
        init =>
            field = value is >= 0 and <= 1
                ? value
                : throw new QFidelityException(
                    ErrorId.InvalidArgument,
                    Invariant($"-ExpectedFidelity is {value}, but a fidelity is from 0 to 1.")
                );
    } = DefaultExpectedFidelity;

    /// <summary>
    /// For a target with announcements, the success probability to plan for. Null takes a perfect device's.
    /// </summary>
    public double? ExpectedSuccess
    {
        get;
        init =>
            field = value is null or (> 0 and <= 1)
                ? value
                : throw new QFidelityException(
                    ErrorId.InvalidArgument,
                    Invariant($"-ExpectedSuccess is {value}, but must be above 0 and at most 1.")
                );
    }

    /// <summary>The chance p of a random answer that gives the expected fidelity, F = 1 − p (1 − 1/outcomes).</summary>
    public double ExpectedNoise(Pvm target) =>
        Math.Clamp((1 - ExpectedFidelity) / (1 - Math.ScaleB(1, -target.OutcomeBits)), 0, 1);

    /// <summary>The success probability to plan for. A target that announces everything has 1.</summary>
    public double SuccessOf(Pvm target)
    {
        if (ExpectedSuccess is not null && target.Announced is null)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"-ExpectedSuccess is for a device that loses shots. List the outcomes of {target.Name} with "
                    + $"-Announces."
            );
        return ExpectedSuccess ?? target.IdealSuccess();
    }

    /// <summary>The Optimized protocol's design under these options.</summary>
    public Design DesignFor(Pvm target, Accuracy aim, int? maxSettings, Work work) =>
        Complete ? CompleteDesign.For(target, MaxSettings, work) : Designer.For(target, aim, maxSettings, work);

    private static long? Positive(long? value, string name) =>
        value is null or > 0
            ? value is > Limits.Shots
                ? Limits.Shots
                : value
            : throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"{name} is {value}, but must be at least 1.")
            );
}
