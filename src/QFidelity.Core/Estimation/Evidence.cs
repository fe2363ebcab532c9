namespace QFidelity.Estimation;

/// <summary>What an estimate rests on, kept for diagnosis and reports.</summary>
/// <param name="Target">The target.</param>
/// <param name="Counts">Every shot that was used.</param>
/// <param name="Error">The preparation error that was corrected for.</param>
/// <param name="History">The interval after each batch. Counts that were scored at once have one entry.</param>
/// <param name="Options">
/// The parameters that repeat the run, besides target, device, protocol, confidence and seed.
/// </param>
/// <param name="Time">When it was made.</param>
internal sealed record Evidence(
    Pvm Target,
    CountSet Counts,
    PreparationError Error,
    IReadOnlyList<Milestone> History,
    IReadOnlyList<RunOption> Options,
    DateTimeOffset Time
)
{
    /// <summary>For a target that keeps its state, the fidelity of its outcomes alone, if the counts give it.</summary>
    public Interval? Outcomes { get; init; }

    /// <summary>
    /// For a plan on a target that keeps its state, the independent draws that each setting stands for. Null for a run,
    /// where the shots say that.
    /// </summary>
    public IReadOnlyDictionary<SettingKey, double>? Draws { get; init; }

    /// <summary>For a device that loses shots, the chance of an announcement, if the counts hold every trial.</summary>
    public Interval? Success { get; init; }

    /// <summary>
    /// For counts of events from unknown trials, the effort that each setting was given, in any unit.
    /// </summary>
    public IReadOnlyDictionary<SettingKey, double>? Exposures { get; init; }

    /// <summary>Whether the fidelity is that given an announcement.</summary>
    public bool IsLossy => Success is not null || Exposures is not null;

    /// <summary>The passes of a fixed plan that were compared for drift.</summary>
    public int Passes { get; init; }

    /// <summary>Where the counts came from.</summary>
    public Origin Origin { get; init; } = Origin.Unknown;

    /// <summary>Whether one steady measurement could have given the counts. Null where they hold no test.</summary>
    public bool? Consistent { get; init; }

    /// <summary>Every warning that was raised while the estimate was made.</summary>
    public WarningLog Warnings { get; init; } = WarningLog.None;
}

/// <summary>The interval after so many shots.</summary>
internal readonly record struct Milestone(long Shots, Interval Interval);

/// <summary>A parameter of a run, as a user would give it: Precision and 0.01, say.</summary>
internal readonly record struct RunOption(string Name, string Value);
