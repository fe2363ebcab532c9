namespace QFidelity.Experiments;

/// <summary>
/// What rows of counts say besides their shots. For a device that loses shots, a row of zeros is data.
/// </summary>
internal sealed class RowNotes
{
    private readonly HashSet<SettingKey> _withZeros = [];
    private readonly Dictionary<SettingKey, double> _exposures = [];
    private readonly Dictionary<(SettingKey Key, int? Pass), double> _visits = [];

    /// <summary>The settings that have a row of no shots.</summary>
    public IReadOnlySet<SettingKey> WithZeros => _withZeros;

    /// <summary>The time or effort of each setting that states one, summed over its passes.</summary>
    public IReadOnlyDictionary<SettingKey, double> Exposures => _exposures;

    /// <summary>Whether any row is of lost trials, even of none. The counts then hold every trial.</summary>
    public bool ListsLost { get; private set; }

    public void Add(SettingKey key, Outcome outcome, CountRow row)
    {
        ListsLost |= outcome.IsLost;
        if (row.Shots == 0)
            _withZeros.Add(key);
        if (row.Exposure is not double exposure)
            return;

        if (_visits.TryAdd((key, row.Pass), exposure))
        {
            _exposures[key] = _exposures.GetValueOrDefault(key) + exposure;
        }
        else if (_visits[(key, row.Pass)] is double stated && stated != exposure)
        {
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                Invariant(
                    $"The rows of {Excerpt.Of($"{key}")} have the exposures {stated} and {exposure}. "
                        + $"Give each of them that preparation's whole exposure."
                )
            );
        }
    }
}
