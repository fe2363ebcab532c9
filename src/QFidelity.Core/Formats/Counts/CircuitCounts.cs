namespace QFidelity.Formats.Counts;

/// <summary>The counts of one circuit, or of one setting in a table.</summary>
/// <param name="tally">What was prepared, and what came of it.</param>
/// <param name="setting">Its place among the settings; null where the file names the preparation itself.</param>
internal sealed class CircuitCounts(SettingCounts tally, int? setting)
{
    public SettingCounts Tally => tally;

    /// <summary>In canonical form.</summary>
    public string Preparation => tally.Label.Preparation!;

    public int? Setting => setting;

    /// <summary>An id that its SDK gives this result and no other.</summary>
    public string? Job { get; set; }

    /// <summary>The name of each bit of its outcomes, where their order is only that of those names.</summary>
    public IReadOnlyList<string>? BitNames { get; set; }

    /// <summary>By outcome: its bits, then a space and the final bits if there are any.</summary>
    public Dictionary<string, long> Counts => tally.Counts;

    public long Shots => tally.Shots;

    /// <summary>Adds to an outcome's count, and tells whether the outcome is new.</summary>
    public bool Add(string outcome, long count) => tally.Add(outcome, count);

    /// <summary>Respells every outcome, adding up those that become alike.</summary>
    public void Respell(Func<string, string> spell) => tally.Respell(spell);
}
