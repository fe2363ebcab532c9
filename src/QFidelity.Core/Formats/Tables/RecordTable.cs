using System.Globalization;

namespace QFidelity.Formats.Tables;

/// <summary>
/// Collects objects with named values, and reads them as the table that Export-Csv would make of them.
/// </summary>
/// <param name="name">The start of a message.</param>
internal sealed class RecordTable(string name)
{
    private readonly Dictionary<string, int> _columns = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<TableRow> _rows = [];

    /// <param name="fields">The object's values by name.</param>
    /// <param name="number">Its place among the objects, from 1.</param>
    public void Add(IReadOnlyDictionary<string, object?> fields, int number)
    {
        foreach (string field in fields.Keys)
            _columns.TryAdd(field, _columns.Count);
        if ((_rows.Count + 1.0) * _columns.Count > Limits.JsonTokens)
            Limits.Check(
                (_rows.Count + 1.0) * _columns.Count,
                Limits.JsonTokens,
                "The piped values",
                "Save them as a table, and use Import-MeasurementCount."
            );

        string[] cells = new string[_columns.Count];
        foreach (var (field, column) in _columns)
            cells[column] = Text(fields.GetValueOrDefault(field));
        _rows.Add(new TableRow(cells, number));
    }

    public List<CountRow> Rows(Work work)
    {
        if (_rows.Count == 0)
            return [];
        var warned = new HashSet<string>();
        void WarnOnce(string kind, string message)
        {
            if (warned.Add(kind))
                work.Warn(message);
        }

        var header = new TableRow([.. _columns.Keys], _rows[0].Line);
        var source = new TableSource(name, _rows.Select(Widened).Prepend(header)) { RowWord = "row" };
        try
        {
            List<SettingCounts> settings = new TableFile(new TableOptions(), WarnOnce, work.Cancellation).Read(source);
            if (settings.Exists(setting => setting.Label.Preparation is null))
                throw new QFidelityException(ErrorId.InvalidCounts, $"{name} have no Preparation. Give each row one.");
            return [.. settings.SelectMany(setting => setting.Rows())];
        }
        catch (QFidelityException error) when (error.Id == ErrorId.InvalidFile)
        {
            throw new QFidelityException(ErrorId.InvalidCounts, error.Message, error);
        }
    }

    private static string Text(object? value) =>
        value switch
        {
            DateTime time => time.ToString("s", CultureInfo.InvariantCulture),
            _ => Invariant($"{value}").Trim(),
        };

    private TableRow Widened(TableRow row) =>
        row with
        {
            Cells = [.. Enumerable.Range(0, _columns.Count).Select(column => row[column])],
        };
}
