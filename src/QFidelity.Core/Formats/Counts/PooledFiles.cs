namespace QFidelity.Formats.Counts;

/// <summary>Warns when a file answers the same preparations very differently from an earlier one.</summary>
internal sealed class PooledFiles(CountReading reading)
{
    private readonly Dictionary<SettingLabel, Answer> _first = [];
    private bool? _firstListsLost;

    private sealed record Answer(string Path, CircuitCounts Circuit);

    public void Check(string path, List<CircuitCounts> circuits)
    {
        bool listsLost = SettingCounts.ListLost(circuits.Select(circuit => circuit.Tally));
        if (listsLost != (_firstListsLost ??= listsLost))
            reading.WarnOnce("some lost", $"{path}: {TablePool.OnlySomeListLost}");

        var comparison = new RunComparison();
        string? other = null;
        foreach (CircuitCounts circuit in circuits.Where(circuit => circuit.Shots > 0))
        {
            _first.TryAdd(circuit.Tally.Label, new Answer(path, circuit));
            Answer first = _first[circuit.Tally.Label];
            if (first.Path == path)
                continue;
            other = first.Path;
            comparison.Add(first.Circuit.Counts, circuit.Counts);
        }

        if (comparison.Differs)
            reading.WarnOnce(
                "pooled",
                $"{path} and {other} answer the same preparations very differently. Their counts are added up; "
                    + $"check that both are of one target on one device."
            );
    }
}
