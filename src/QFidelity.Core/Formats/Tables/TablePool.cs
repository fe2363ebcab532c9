namespace QFidelity.Formats.Tables;

/// <summary>Adds up the tables of one file, and warns if one is at odds with those before it.</summary>
internal sealed class TablePool(Action<string, string> warnOnce)
{
    /// <summary>Counts of every trial and counts of events alone make no sum.</summary>
    public const string OnlySomeListLost =
        "only some of the tables list lost trials, so the others are taken to have lost none. "
        + "If they hold events only, leave them out.";

    /// <summary>Each comparison takes time that follows the size of the pool.</summary>
    private const int ComparedTables = 1000;

    private readonly Dictionary<SettingLabel, SettingCounts> _settings = [];
    private int _tables;
    private long _rows;

    public List<SettingCounts> Settings => [.. _settings.Values];

    /// <summary>Adds a table.</summary>
    /// <param name="table">Its settings, which the pool takes over.</param>
    /// <param name="where">The start of a message about it.</param>
    public void Add(IReadOnlyCollection<SettingCounts> table, string where)
    {
        var comparison = new RunComparison();
        bool isCompared = ++_tables <= ComparedTables && table.Count > 0 && _settings.Count > 0;
        if (isCompared && SettingCounts.ListLost(_settings.Values) != SettingCounts.ListLost(table))
            warnOnce("some lost", $"{where}: {OnlySomeListLost}");
        foreach (SettingCounts setting in table)
        {
            if (_settings.TryAdd(setting.Label, setting))
            {
                _rows += setting.Counts.Count;
                continue;
            }

            SettingCounts pooled = _settings[setting.Label];
            if (isCompared)
                comparison.Add(pooled.Counts, setting.Counts);
            _rows -= pooled.Counts.Count;
            pooled.Add(setting);
            _rows += pooled.Counts.Count;
        }

        Limits.Check(_rows, Limits.CountRows, "The distinct rows of counts", "Use fewer settings or shots.");
        if (comparison.Differs)
            warnOnce(
                "pooled",
                $"{where}: this table answers the same preparations very differently from the one before it. "
                    + $"Their counts are added up; check that both are of one target on one device."
            );
        if (comparison.IsCopy)
            warnOnce(
                "twin",
                $"{where}: this table has the same counts as the one before it. Both are used; "
                    + $"check that one is not a copy."
            );
    }
}
