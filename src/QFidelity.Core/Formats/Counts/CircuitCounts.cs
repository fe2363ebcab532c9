using System.Runtime.InteropServices;

namespace QFidelity.Formats.Counts;

/// <summary>The counts of one circuit, or of one preparation in a table.</summary>
/// <param name="preparation">In canonical form.</param>
/// <param name="setting">Its place among the settings; null where the file names the preparation itself.</param>
internal sealed class CircuitCounts(string preparation, int? setting)
{
    public string Preparation => preparation;

    public int? Setting => setting;

    /// <summary>An id that its SDK gives this result and no other.</summary>
    public string? Job { get; set; }

    public Dictionary<string, long> Counts { get; private set; } = [];

    public long Shots { get; private set; }

    /// <summary>Adds to an outcome's count, and tells whether the outcome is new.</summary>
    public bool Add(string outcome, long count)
    {
        Shots = CountValue.Add(Shots, count);
        CollectionsMarshal.GetValueRefOrAddDefault(Counts, outcome, out bool known) += count;
        return !known;
    }

    /// <summary>Respells every outcome, adding up those that become alike.</summary>
    public void Respell(Func<string, string> spell)
    {
        var before = Counts;
        (Counts, Shots) = (new(before.Count), 0);
        foreach (var (outcome, count) in before)
            Add(spell(outcome), count);
    }
}
