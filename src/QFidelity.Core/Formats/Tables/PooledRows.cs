namespace QFidelity.Formats.Tables;

/// <summary>
/// Warns when the rows that one table adds up are of experiments that disagree. A column such as Date may part them,
/// or nothing but that the same rows come again.
/// </summary>
internal sealed class PooledRows(TableLayout layout, TableContext context)
{
    private const int MostColumns = 8;

    /// <summary>Runs are followed through this many counts, by when a difference has had ample room to show.</summary>
    private const int FollowedCounts = 1_000_000;

    private static readonly string[] RunNames =
    [
        .. Enumerable.Range(0, RowGroups.MostGroups).Select(run => Invariant($"{run}")),
    ];

    private readonly Splitter[] _splitters =
    [
        .. layout
            .Columns.Where(column => column.Role is ColumnRole.Label or ColumnRole.Unknown)
            .Take(MostColumns)
            .Select(column => new Splitter(column)),
    ];

    private readonly RowGroups _byRun = new();
    private readonly Dictionary<SettingCounts, Run> _runs = [];
    private int _followed;

    private sealed class Splitter(Column column)
    {
        public Column Column => column;

        public RowGroups Groups { get; } = new();

        public string Value { get; set; } = "";
    }

    /// <summary>How often a setting has started again, and its latest outcome.</summary>
    private sealed class Run
    {
        public int Number { get; set; }

        public string? LastOutcome { get; set; }
    }

    /// <param name="row">The row that holds the count.</param>
    /// <param name="setting">Its setting.</param>
    /// <param name="outcome">As it is spelled, since several patterns may give one outcome.</param>
    /// <param name="count">The shots.</param>
    public void Add(TableRow row, SettingCounts setting, string outcome, long count)
    {
        foreach (Splitter splitter in _splitters)
        {
            // An empty cell may be merged with the one above. Of a time stamp, the day is what parts experiments.
            string cell = row[splitter.Column.Index];
            bool isStamp =
                cell.Length > 11 && char.IsAsciiDigit(cell[0]) && cell[10] is ' ' or 'T' && cell.Contains(':');
            if (cell.Length > 0)
                splitter.Value = isStamp ? cell[..10] : cell;
            splitter.Groups.Add(splitter.Value, setting, outcome, count);
        }

        if (_followed < FollowedCounts && !layout.RowsAreShots && !_byRun.IsGivenUp)
            AddToRun(setting, outcome, count);
    }

    public void Check()
    {
        const string Advice = "Their counts are added up; check that all are of one target on one device.";
        foreach (Splitter splitter in _splitters)
        {
            if (splitter.Groups.First(comparison => comparison.Differs) is { } value)
                context.WarnOfWhole(
                    "pooled",
                    $"the rows where {splitter.Column} is {Excerpt.Of(value)} answer the same preparations very "
                        + $"differently from those before them. {Advice}"
                );
        }

        if (_byRun.First(comparison => comparison.Differs) is not null)
            context.WarnOfWhole("pooled", $"preparations recur, and are answered very differently each time. {Advice}");
        if (_byRun.First(comparison => comparison.IsCopy) is not null)
            context.WarnOfWhole(
                "twin",
                "the same rows come twice, with the same counts. Both are used; check that one is not a copy."
            );
    }

    private void AddToRun(SettingCounts setting, string outcome, long count)
    {
        _followed++;
        if (!_runs.TryGetValue(setting, out Run? run))
            _runs[setting] = run = new Run();
        if (run.Number == RunNames.Length)
            return;

        // One outcome twice in a row shows that the rows are sorted or shuffled, and no longer in runs.
        if (outcome == run.LastOutcome)
        {
            _byRun.Forget(setting);
            run.Number = RunNames.Length;
            return;
        }

        run.LastOutcome = outcome;
        if (_byRun.Holds(RunNames[run.Number], setting, outcome))
            run.Number++;
        if (run.Number < RunNames.Length)
            _byRun.Add(RunNames[run.Number], setting, outcome, count);
    }
}
