namespace QFidelity.Formats.Tables;

/// <summary>How a table of counts is arranged.</summary>
internal enum TableForm
{
    /// <summary>A row for each preparation and outcome, with its count.</summary>
    Long,

    /// <summary>A row for each shot.</summary>
    Log,

    /// <summary>A row for each preparation, and a column for each outcome.</summary>
    Wide,

    /// <summary>A row for each preparation, with all its counts in one cell: {'00': 5, '11': 7}.</summary>
    Dictionary,
}

/// <summary>What each column of a table of counts holds.</summary>
internal sealed class TableLayout
{
    private readonly Column[] _columns;
    private readonly string[] _names;

    /// <param name="columns">With their roles settled.</param>
    /// <param name="form">The arrangement.</param>
    /// <param name="header">The row that names the columns; null if there is none.</param>
    public TableLayout(Column[] columns, TableForm form, TableRow? header)
    {
        _columns = columns;
        _names = [.. (header?.Cells ?? []).Select(ColumnNames.Compact)];
        Form = form;
        Preparation = With(ColumnRole.Preparation);
        Basis = With(ColumnRole.Basis);
        Readout = With(ColumnRole.Readout);
        Outcome = With(ColumnRole.Outcome);
        Final = With(ColumnRole.Final);
        Counts = With(form == TableForm.Wide ? ColumnRole.OutcomeCount : ColumnRole.Count);
        Pass = With(ColumnRole.Pass).FirstOrDefault();
        OutcomeName = With(ColumnRole.OutcomeName).FirstOrDefault();
        Total = With(ColumnRole.Total).FirstOrDefault();
        Trials = With(ColumnRole.Trials).FirstOrDefault();
        Exposure = With(ColumnRole.Exposure).FirstOrDefault();
    }

    public TableForm Form { get; }

    public bool HasHeader => _names.Length > 0;

    /// <summary>Each row is one shot, even if a column of ones says so.</summary>
    public bool RowsAreShots { get; init; }

    public IReadOnlyList<Column> Columns => _columns;

    /// <summary>
    /// One column, or one for each qubit in their order. None where the table is one circuit's counts.
    /// </summary>
    public Column[] Preparation { get; }

    public Column[] Basis { get; }

    public Column[] Readout { get; }

    /// <summary>One column, or one for each bit in their order. None unless the table is long or a log.</summary>
    public Column[] Outcome { get; }

    public Column[] Final { get; }

    /// <summary>One column, or one for each outcome in a wide table. None in a log.</summary>
    public Column[] Counts { get; }

    public Column? Pass { get; }

    public Column? OutcomeName { get; }

    public Column? Total { get; }

    public Column? Trials { get; }

    public Column? Exposure { get; }

    /// <summary>The cells of some columns, joined.</summary>
    public static string Text(TableRow row, Column[] columns, string separator = "")
    {
        if (columns.Length == 1)
            return row[columns[0].Index];
        string text = "";
        foreach (Column column in columns)
            text = string.Concat(text, row[column.Index], separator);
        return text;
    }

    public static bool AreEmpty(TableRow row, Column[] columns)
    {
        foreach (Column column in columns)
        {
            if (row[column.Index].Length > 0)
                return false;
        }
        return true;
    }

    public bool IsNamed(int column) => column < _columns.Length && _columns[column].Header.Length > 0;

    /// <summary>Whether a row repeats the header, as where files were joined.</summary>
    public bool IsHeader(TableRow row) =>
        HasHeader
        && Enumerable.Range(0, _names.Length).All(column => ColumnNames.Compact(row[column]) == _names[column])
        && _columns.All(column => column.Role != ColumnRole.OutcomeCount || row[column.Index] == column.Header);

    private Column[] With(ColumnRole role) =>
        [.. _columns.Where(column => column.Role == role).OrderBy(column => column.Qubit)];
}
