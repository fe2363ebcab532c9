namespace QFidelity.Runs;

/// <summary>A script's answer to one setting, before it is checked.</summary>
/// <param name="Counts">From outcome to count, as the script gave them.</param>
/// <param name="Id">The id of its setting, if it says.</param>
/// <param name="Key">The preparation of its setting, and any readout, if it says.</param>
internal sealed record GivenAnswer(
    IReadOnlyList<(object? Outcome, object? Shots)> Counts,
    long? Id = null,
    SettingKey? Key = null
)
{
    public bool IsNamed => Id is not null || Key is not null;

    /// <summary>The sum of its counts, or null if one of them is no count.</summary>
    public double? Total =>
        Counts.Aggregate((double?)0, (sum, entry) =>
            CountValue.TryFrom(entry.Shots, out long shots, out _) ? sum + shots : null
        );

    /// <summary>Whether all that it says of its setting is true of this one.</summary>
    public bool Names(Setting setting) =>
        (Id is null || Id == setting.Id)
        && (
            Key is not { } key
            || (
                key.Preparation == setting.Key.Preparation
                && (key.Readout is null || key.Readout == setting.Key.Readout)
            )
        );
}

/// <summary>An answer that has been checked, and the setting that it belongs to.</summary>
internal sealed record MatchedAnswer(Setting Setting, IReadOnlyList<OutcomeCount> Counts);
