namespace QFidelity.Formats.Tables;

/// <summary>
/// Adds up a column that speaks of a whole setting: its total, its trials or its exposure. A long table repeats the
/// amount on each outcome's row, so it counts once for each run, and a new run shows where an outcome recurs.
/// </summary>
internal sealed class StatedAmounts(Column column, TableLayout layout, TableContext context)
{
    private readonly Dictionary<SettingCounts, Statements> _bySetting = [];
    private SettingCounts? _lastSetting;
    private double _lastAmount;
    private int? _firstEmptyLine;

    private sealed class Statements
    {
        /// <summary>For each amount, how often each outcome's row has stated it.</summary>
        public Dictionary<double, Dictionary<string, int>> Rows { get; } = [];

        public double SumOverRows { get; set; }
    }

    public Column Column => column;

    /// <summary>Whether any row has stated an amount. Export-Csv writes columns that are empty throughout.</summary>
    public bool IsUsed => _bySetting.Count > 0;

    /// <summary>Notes the row's amount, and gives it back; null where it has none.</summary>
    /// <param name="row">The row.</param>
    /// <param name="setting">Its setting.</param>
    /// <param name="outcome">Its outcome as spelled; empty if it holds them all.</param>
    public double? Read(TableRow row, SettingCounts setting, string outcome)
    {
        string cell = row[column.Index];
        bool isMerged = cell.Length == 0 && outcome.Length > 0 && setting == _lastSetting;
        if (cell.Length == 0 && !isMerged)
        {
            _firstEmptyLine ??= row.Line;
            _lastSetting = null;
            return null;
        }

        _lastSetting = setting;
        _lastAmount = isMerged ? _lastAmount : Parse(cell);
        if (!_bySetting.TryGetValue(setting, out Statements? statements))
            _bySetting[setting] = statements = new Statements();
        if (!statements.Rows.TryGetValue(_lastAmount, out Dictionary<string, int>? rows))
            statements.Rows[_lastAmount] = rows = [];
        if (layout.RowsAreShots)
            rows[cell] = 1;
        else
            rows[outcome] = rows.GetValueOrDefault(outcome) + 1;
        statements.SumOverRows += _lastAmount;
        return _lastAmount;
    }

    /// <summary>The amount over all the setting's runs; null if no row states one.</summary>
    public double? Of(SettingCounts setting) =>
        _bySetting.GetValueOrDefault(setting)?.Rows.Sum(stated => stated.Key * stated.Value.Values.Max());

    /// <summary>The amount if each row's were its own, and not the setting's.</summary>
    public double SumOverRows(SettingCounts setting) => _bySetting.GetValueOrDefault(setting)?.SumOverRows ?? 0;

    /// <summary>
    /// Refuses a column that leaves some row without an amount, or gives one run's outcomes different ones.
    /// </summary>
    public void CheckComplete()
    {
        if (_firstEmptyLine is { } line)
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{context.Source.At(line)}: the column {column} is empty here and filled elsewhere. "
                    + $"Fill it in on every row."
            );

        foreach (var (setting, statements) in _bySetting)
        {
            var outcomes = statements.Rows.Values.SelectMany(rows => rows.Keys).ToList();
            if (statements.Rows.Count > 1 && outcomes.Distinct().Count() == outcomes.Count)
                throw new QFidelityException(
                    ErrorId.InvalidFile,
                    $"{context.Source.At(setting.Line)}: the column {column} differs among the outcomes of "
                        + $"{setting.Label}. "
                        + $"Give all the outcomes of one run the same value, and list those with no counts too."
                );
        }
    }

    private double Parse(string cell)
    {
        if (column.Role != ColumnRole.Exposure)
            return context.Numbers.Read(cell);

        // Export-Csv never groups digits, and is known by the names of its columns.
        bool isExported =
            column.Header == nameof(CountRow.Exposure) && layout.Counts is [{ Header: nameof(CountRow.Shots) }];
        if (!isExported && context.Numbers.MayBeThousands(cell))
            throw context.Source.Invalid(
                $"the exposure {Excerpt.Of(cell)} has either a thousands separator or a decimal mark. "
                    + $"Write it without separators."
            );
        return TableNumbers.Seconds(cell, column.Seconds) is > 0 and < 1e100 and double seconds
            ? seconds
            : throw context.Source.Invalid(
                $"the exposure {Excerpt.Of(cell)} is not a positive time, such as 2.5 or 300 ms."
            );
    }
}
