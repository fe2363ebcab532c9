using Tally = System.Collections.Generic.Dictionary<string, long>;

namespace QFidelity.Formats.Tables;

/// <summary>The counts of a table, split one way into groups that might be different experiments.</summary>
internal sealed class RowGroups
{
    /// <summary>Later groups are not compared.</summary>
    public const int MostGroups = 64;

    /// <summary>Beyond this, counts are too thinly spread to be compared, and would only take memory.</summary>
    private const int MostCells = 200_000;

    private readonly Dictionary<string, Dictionary<SettingCounts, Tally>> _groups = [];
    private int _cells;

    public bool IsGivenUp => _cells > MostCells;

    public bool Holds(string group, SettingCounts setting, string outcome) =>
        _groups.GetValueOrDefault(group)?.GetValueOrDefault(setting)?.ContainsKey(outcome) ?? false;

    public void Add(string group, SettingCounts setting, string outcome, long count)
    {
        if (IsGivenUp)
            return;
        if (!_groups.TryGetValue(group, out var settings))
        {
            if (_groups.Count == MostGroups)
                return;
            _groups[group] = settings = [];
        }

        if (!settings.TryGetValue(setting, out Tally? tally))
            settings[setting] = tally = [];
        _cells += tally.TryAdd(outcome, 0) ? 1 : 0;
        tally[outcome] += count;
    }

    public void Forget(SettingCounts setting)
    {
        foreach (var settings in _groups.Values)
            settings.Remove(setting);
    }

    /// <summary>The first group whose comparison with all those before it passes the test; null if none does.</summary>
    public string? First(Func<RunComparison, bool> test)
    {
        if (IsGivenUp || _groups.Count < 2)
            return null;
        var earlier = new Dictionary<SettingCounts, Tally>();
        foreach (var (group, settings) in _groups)
        {
            var comparison = new RunComparison();
            foreach (var (setting, tally) in settings)
            {
                earlier.TryAdd(setting, []);
                Tally pool = earlier[setting];
                if (ListsMostOf(pool, tally) && ListsMostOf(tally, pool))
                    comparison.Add(pool, tally);
                foreach (var (outcome, count) in tally)
                    pool[outcome] = pool.GetValueOrDefault(outcome) + count;
            }
            if (test(comparison))
                return group;
        }
        return null;
    }

    /// <summary>
    /// A column may part the outcomes of one run, and not two runs. Its groups then list different outcomes.
    /// </summary>
    private static bool ListsMostOf(Tally list, Tally counts) =>
        counts.Where(count => list.ContainsKey(count.Key)).Sum(count => count.Value) > 0.6 * counts.Values.Sum();
}
