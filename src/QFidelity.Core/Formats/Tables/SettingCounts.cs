using System.Runtime.InteropServices;

namespace QFidelity.Formats.Tables;

/// <summary>What a row says was done.</summary>
/// <param name="Preparation">In canonical form; null where the table is one circuit's counts.</param>
/// <param name="Readout">The axes along which the outputs were read, if they were.</param>
/// <param name="Pass">The visit of a plan that has several.</param>
internal readonly record struct SettingLabel(string? Preparation, string? Readout = null, int? Pass = null)
{
    public override string ToString() =>
        Preparation is null ? "the circuit" : Excerpt.Of(Readout is null ? Preparation : $"{Preparation} {Readout}");
}

/// <summary>What a file holds for one setting.</summary>
internal sealed class SettingCounts(SettingLabel label, int line = 0)
{
    public SettingLabel Label => label;

    /// <summary>Where a table first names it.</summary>
    public int Line => line;

    /// <summary>
    /// By outcome, as <see cref="TableOutcome"/> spells it. An outcome that is listed with no shots is kept.
    /// </summary>
    public Dictionary<string, long> Counts { get; private set; } = [];

    public long Shots { get; private set; }

    /// <summary>The seconds, or other effort, spent on it.</summary>
    public double? Exposure { get; set; }

    /// <summary>Whether the settings account for every trial, and not only for those with an outcome.</summary>
    public static bool ListLost(IEnumerable<SettingCounts> settings) =>
        settings.Any(setting => setting.Counts.ContainsKey(TableOutcome.Lost));

    /// <summary>Adds another run of the setting.</summary>
    public void Add(SettingCounts other)
    {
        if (Exposure is null != other.Exposure is null)
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"Some counts of {label} have an exposure and some have none. Give the exposure in every table."
            );
        Exposure += other.Exposure;
        foreach (var (outcome, count) in other.Counts)
            Add(outcome, count);
    }

    /// <summary>Adds to an outcome's count, and tells whether the outcome is new.</summary>
    public bool Add(string outcome, long count)
    {
        Shots = CountValue.Add(Shots, count);
        CollectionsMarshal.GetValueRefOrAddDefault(Counts, outcome, out bool known) += count;
        return !known;
    }

    /// <summary>
    /// Respells every outcome, adding up those that become alike and dropping those that become null.
    /// </summary>
    public void Respell(Func<string, string?> spell)
    {
        Dictionary<string, long> before = Counts;
        Counts = new(before.Count);
        Shots = 0;
        foreach (var (outcome, count) in before)
        {
            if (spell(outcome) is { } spelled)
                Add(spelled, count);
        }
    }

    /// <summary>
    /// A row for each outcome that occurred. Zeros are kept where they say something: that an input gave no event at
    /// all, that no trial was lost, or that an outcome was watched for through the whole exposure.
    /// </summary>
    public IEnumerable<CountRow> Rows()
    {
        foreach (var (outcome, count) in Counts)
        {
            if (count == 0 && Shots > 0 && outcome != TableOutcome.Lost && Exposure is null)
                continue;
            CountRow row = TableOutcome.Row(label.Preparation!, outcome, count);
            bool isPlain = label is { Readout: null, Pass: null } && Exposure is null;
            yield return isPlain ? row : row with { Readout = label.Readout, Pass = label.Pass, Exposure = Exposure };
        }
    }
}
