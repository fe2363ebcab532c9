using System.Collections;

namespace QFidelity.Cmdlets;

/// <summary>
/// Turns piped objects into rows of counts. Plain rows pass straight through. Objects with other properties are held
/// back and read as a table, so that a column means the same in a pipeline as in a file.
/// </summary>
internal sealed class PipedRows
{
    private static readonly HashSet<string> PlainNames = new(
        typeof(CountRow).GetProperties().Select(property => property.Name).Concat(RowDetails.Names),
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>What a job or a remote session adds to every object.</summary>
    private static readonly string[] RemotingNames =
    [
        "PSComputerName",
        "RunspaceId",
        "PSShowComputerName",
        "PSSourceJobInstanceId",
    ];

    private readonly RecordTable _table = new("The counts");

    /// <summary>Their bits depend on the target, which may come later in the pipeline.</summary>
    private readonly List<CountRow> _named = [];

    /// <summary>The same holds for rows whose bits have names. They are kept by those names.</summary>
    private readonly Dictionary<IReadOnlyList<string>, List<CountRow>> _byBitNames = [];
    private readonly HashSet<IReadOnlyList<string>> _importWarnings = [];
    private int _number;

    /// <summary>The warnings that were raised when these rows were imported.</summary>
    public IEnumerable<string> Warnings => _importWarnings.SelectMany(warnings => warnings).Distinct();

    /// <summary>The row in canonical form; null if it is held back for <see cref="Finish"/>.</summary>
    public CountRow? Read(PSObject item)
    {
        string where = Invariant($"Row {++_number} of the counts");
        if (item.BaseObject is CountRow imported)
            _importWarnings.Add(ImportWarnings.Of(imported));

        CountRow row;
        if (item.BaseObject is CountRow known && !RowDetails.AreOn(item))
        {
            row = CountRows.Checked(known, where);
            if (NamedOutcomes.NamesOf(known) is { } names)
            {
                _byBitNames.TryAdd(names, []);
                _byBitNames[names].Add(row);
                return null;
            }
        }
        else
        {
            Dictionary<string, object?> fields = Fields(item);

            // An exposure stands on every row of its setting, and must be counted once for each run.
            if (
                !fields.Keys.All(PlainNames.Contains)
                || fields.GetValueOrDefault(nameof(CountRow.Exposure)) is not (null or "")
            )
            {
                CountRows.CheckIsText(fields, where);
                _table.Add(fields, _number);
                return null;
            }
            row = CountRows.Checked(fields, where);
        }

        if (row.OutcomeName is null)
            return row;
        _named.Add(row);
        return null;
    }

    /// <summary>The rows that were held back.</summary>
    public IEnumerable<CountRow> Finish(Pvm target, Work work)
    {
        var byBitNames = _byBitNames.SelectMany(group => NamedOutcomes.Matched(group.Value, group.Key, target, work));
        return _named.Concat(_table.Rows(work)).Select(row => BellOutcomes.Matched(row, target)).Concat(byBitNames);
    }

    private static Dictionary<string, object?> Fields(PSObject item)
    {
        var fields = new Dictionary<string, object?>(StringComparer.OrdinalIgnoreCase);
        if (item.BaseObject is IDictionary table)
        {
            foreach (DictionaryEntry entry in table)
                fields[Invariant($"{entry.Key}")] = Values.Unwrap(entry.Value);
        }
        else if (item.BaseObject is not (string or ValueType or FileSystemInfo))
        {
            foreach (
                PSPropertyInfo property in item.Properties.Where(property => !RemotingNames.Contains(property.Name))
            )
                fields[property.Name] = Values.Unwrap(property.Value);
        }
        return fields;
    }
}
