namespace QFidelity.Files;

/// <summary>
/// Streams the rows of a text file, a worksheet or a list of records. It can look some way ahead, so that a header may
/// be judged by the rows below it.
/// </summary>
/// <param name="name">The start of a message about the whole table.</param>
/// <param name="rows">Enumerated once.</param>
internal sealed class TableSource(string name, IEnumerable<TableRow> rows) : IDisposable
{
    private const int RowsAhead = 1000;
    private const int SizeAhead = 1 << 21;

    private readonly IEnumerator<TableRow> _rows = rows.GetEnumerator();
    private readonly List<TableRow> _ahead = [];
    private long _sizeAhead;

    public string Name => name;

    /// <summary>What a message calls a row.</summary>
    public string RowWord { get; init; } = "line";

    /// <summary>What parts the cells. It hints at the decimal mark, which is a point where this is a comma.</summary>
    public char Delimiter { get; init; } = ',';

    public TableRow Row { get; private set; }

    /// <summary>What stopped the look ahead. <see cref="Read"/> throws it on getting that far.</summary>
    public QFidelityException? Fault { get; private set; }

    /// <summary>The start of a message about the current row.</summary>
    public string Where => At(Row.Line);

    public string At(int line) => Invariant($"{name}, {RowWord} {line}");

    public QFidelityException Invalid(string problem, ErrorId id = ErrorId.InvalidFile) =>
        new(id, $"{Where}: {problem}");

    public bool Read()
    {
        if (_ahead.Count > 0)
        {
            Row = _ahead[0];
            _ahead.RemoveAt(0);
            _sizeAhead -= Size(Row);
            return true;
        }

        if (Fault is not null)
            throw Fault;
        if (!_rows.MoveNext())
            return false;
        Row = _rows.Current;
        return true;
    }

    /// <summary>
    /// As <see cref="Read"/>, but a fault ends the rows: a wrong guess at the delimiter may have caused it.
    /// </summary>
    public bool TryRead() => Ahead().Any() && Read();

    /// <summary>Some of the rows after the current one. <see cref="Read"/> will still give them.</summary>
    public IEnumerable<TableRow> Ahead()
    {
        for (int index = 0; index < _ahead.Count || TryFetch(); index++)
            yield return _ahead[index];
    }

    public void Dispose() => _rows.Dispose();

    private static long Size(TableRow row) => row.Cells.Sum(cell => cell.Length + 1L);

    private bool TryFetch()
    {
        try
        {
            if (Fault is not null || _ahead.Count == RowsAhead || _sizeAhead > SizeAhead || !_rows.MoveNext())
                return false;
        }
        catch (QFidelityException fault)
        {
            Fault = fault;
            return false;
        }

        _ahead.Add(_rows.Current);
        _sizeAhead += Size(_rows.Current);
        return true;
    }
}
