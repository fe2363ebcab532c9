namespace QFidelity.Formats.Tables;

/// <summary>Streams the rows of one table of counts, up to the next header. It keeps only the distinct rows.</summary>
internal sealed class CountTable(TableLayout layout, TableContext context)
{
    private readonly TableSource _source = context.Source;
    private readonly SettingCells _settings = new(layout, context);
    private readonly OutcomeCells _outcomes = new(layout, context);
    private readonly SettingAmounts _amounts = new(layout, context);
    private readonly TotalRows _totals = new(layout, context);
    private readonly PooledRows _pooled = new(layout, context);
    private readonly int _headerLine = context.Source.Row.Line;
    private int _distinctRows;

    /// <summary>
    /// The first line of text since the last counts, and the first that also holds a number where counts go.
    /// </summary>
    private TableRow? _note;
    private TableRow? _noteWithNumber;

    /// <summary>The layout of the table that follows this one in the file, if one does.</summary>
    public TableLayout? Next { get; private set; }

    /// <summary>Starts on the header, or on the first row if there is none.</summary>
    public IReadOnlyCollection<SettingCounts> Read()
    {
        if (!layout.HasHeader)
            ReadRow(_source.Row, above: null);
        for (TableRow above = _source.Row; Next is null && _source.Read(); above = _source.Row)
            ReadRow(_source.Row, above);

        // Text just above another table is its title.
        if (Next is null || _noteWithNumber is not null)
            WarnOfNote();
        _pooled.Check();
        _amounts.Apply(_settings.All);
        CheckIsNotPercent();
        return _settings.All;
    }

    private void ReadRow(TableRow row, TableRow? above)
    {
        // Nearly every row is of a setting that has come before, and is no subtotal.
        bool isSubtotal = layout.Outcome is [Column outcome, ..] && TotalRows.IsLabel(row[outcome.Index]);
        if (!isSubtotal && _settings.Known(row) is { } known)
            ReadCounts(row, known);
        else if (layout.IsHeader(row))
            Next = layout;
        else if (row.IsComment)
            TableNotes.CheckWords(row, context);
        else if (row.IsBlank || row.IsRule || _totals.Accepts(row))
            return;
        else if (row.Line == _headerLine + 1 && ColumnUnits.FillRow(row))
            return;
        else if ((layout.Preparation.Length > 0 || _outcomes.AreFilled(row)) && _settings.Find(row) is { } setting)
            ReadCounts(row, setting);
        else if ((Next = LayoutFinder.Find(context, _note is null ? null : above)) is null)
            ReadNote(row);
    }

    private void ReadCounts(TableRow row, SettingCounts setting)
    {
        if (_note is not null)
        {
            if (_noteWithNumber is { } numbered)
                throw NoPreparation(numbered);
            WarnOfNote();
        }

        // The first column may number the rows without a name, as pandas does.
        for (int column = 1; column < row.Cells.Length; column++)
        {
            if (
                !layout.IsNamed(column)
                && row[column].Length > 0
                && layout.Preparation.FirstOrDefault()?.Index != column
            )
                throw _source.Invalid(
                    $"the cell {Excerpt.Of(row[column])} has no column name. "
                        + $"Name the column, or quote a number that holds the delimiter."
                );
        }

        if (layout.Form == TableForm.Wide)
            ReadWide(row, setting);
        else if (layout.Form == TableForm.Dictionary)
            ReadDictionary(row, setting);
        else
            ReadLong(row, setting);
    }

    private void ReadLong(TableRow row, SettingCounts setting)
    {
        string outcome = _outcomes.WithFinal(_outcomes.Read(row), row, setting.Label);
        string spelled = context.Options.OutcomeMap is null
            ? outcome
            : TableLayout.Text(row, [.. layout.Outcome, .. layout.Final]);
        _amounts.Read(row, setting, spelled);
        long count = layout.Counts is [Column column] ? _amounts.Count(row[column.Index], column) : 1;
        Add(setting, outcome, count);
        _pooled.Add(row, setting, spelled, count);
    }

    private void ReadWide(TableRow row, SettingCounts setting)
    {
        if (row.Cells.Length <= layout.Counts[^1].Index)
            throw _source.Invalid("the row ends before the last outcome's column. Check that the file is complete.");
        string final = TableLayout.Text(row, layout.Final);
        _amounts.Read(row, setting, final);
        if (TableLayout.AreEmpty(row, layout.Counts))
        {
            if (layout.Trials is not null || layout.Exposure is not null)
                throw _source.Invalid(
                    $"{setting.Label} has no counts. Write 0 if it gave none, and remove the row if it was not run."
                );
            context.Warn(
                "empty row",
                $"{setting.Label} has no counts, and is taken as not run. Write 0 if it gave none."
            );
            return;
        }

        foreach (Column column in layout.Counts)
        {
            long count = row[column.Index] is { Length: > 0 } cell ? _amounts.Count(cell, column) : 0;
            Add(setting, _outcomes.WithFinal(column.Outcome!, row, setting.Label), count);
            _pooled.Add(row, setting, final.Length == 0 ? column.Header : column.Header + final, count);
        }
    }

    private void ReadDictionary(TableRow row, SettingCounts setting)
    {
        string cell = row[layout.Counts[0].Index];
        var entries = CountsInCell.Entries(cell)
            ?? throw _source.Invalid(
                $"{Excerpt.Of(cell)} is not a dictionary of counts, such as {{'01': 5, '10': 7}}."
            );
        _amounts.Read(row, setting, "");
        foreach (CountsInCell.Entry entry in entries)
        {
            string outcome = _outcomes.Parse(entry.Outcome);
            if (context.Options.BitOrder is null && outcome.Length > 1 && TableOutcome.IsBits(outcome))
                context.Warn(
                    "dictionary order",
                    "the keys of these dictionaries are read with qubit 0 first. If they are from Qiskit's "
                        + "get_counts, give -BitOrder Qubit0Last; Qubit0First ends this warning."
                );
            long count = _amounts.Count(entry.Count, layout.Counts[0]);
            Add(setting, _outcomes.WithFinal(outcome, row, setting.Label), count);
            _pooled.Add(row, setting, entry.Outcome, count);
        }
    }

    private void Add(SettingCounts setting, string outcome, long count)
    {
        context.Shots = CountValue.Add(context.Shots, count);
        if (!setting.Add(outcome, count))
            return;
        if (++_distinctRows > Limits.CountRows)
            Limits.Check(
                _distinctRows,
                Limits.CountRows,
                "The distinct rows of counts",
                "Use fewer settings or shots."
            );
        string bits = outcome.IndexOf(' ') is > 0 and int end ? outcome[..end] : outcome;
        if (context.Options.OutcomeMap is null && TableOutcome.IsBits(bits))
            context.OutcomeZeros.See(bits);
    }

    /// <summary>
    /// A row that names no setting. It is passed over only if it cannot be a row of counts with a wrong label.
    /// </summary>
    private void ReadNote(TableRow row)
    {
        int numbers = layout.Counts.Count(column => TableNumbers.Roughly(row[column.Index]) is not null);
        bool hasCounts = layout.Form switch
        {
            TableForm.Wide => 2 * numbers > layout.Counts.Length,
            TableForm.Dictionary => CountsInCell.Recognizes(row[layout.Counts[0].Index]),
            _ => _outcomes.AreFilled(row) && (numbers > 0 || layout.Form == TableForm.Log),
        };
        if (hasCounts || (numbers > 0 && layout.Preparation.Length == 0))
            throw NoPreparation(row);
        if (TableNotes.LooksLikeCounts(row))
            throw _source.Invalid(
                $"{Excerpt.Of(row.ToString())} looks like counts, but does not fit the columns above. "
                    + $"Check its delimiters."
            );

        // pandas gives the name of a pivot table's rows a line of its own.
        if (row.Filled.All(cell => ColumnNames.Parse(cell, 0, null).Role == ColumnRole.Preparation))
            return;
        TableNotes.CheckWords(row, context);
        _note ??= row;
        if (numbers > 0)
            _noteWithNumber ??= row;
    }

    private void WarnOfNote()
    {
        if (_note is { } note)
            context.WarnAt(
                note.Line,
                "note",
                $"{Excerpt.Of(note.ToString())} is taken for a note, and is not read. "
                    + $"Start such lines with # to end this warning."
            );
        _note = null;
    }

    private QFidelityException NoPreparation(TableRow row)
    {
        string problem =
            layout.Preparation.Length == 0
                ? $"the outcome {Excerpt.Of(TableLayout.Text(row, layout.Outcome))} is not a bit string such as 01."
                : $"{Excerpt.Of(TableLayout.Text(row, [.. layout.Basis, .. layout.Preparation]))} is not a "
                    + $"preparation. {PreparationText.Advice}";
        return new QFidelityException(ErrorId.InvalidFile, $"{_source.At(row.Line)}: {problem}");
    }

    /// <summary>
    /// A hundred shots for each input is common. Sums that only hover about 100 are rounded percentages.
    /// </summary>
    private void CheckIsNotPercent()
    {
        const int Rounding = 2;
        var settings = _settings.All;
        bool isStated = layout.Total is not null || layout.Trials is not null;
        if (isStated || layout.Counts is not [{ Unit: CountUnit.Raw } column, ..] || settings.Count < 2)
            return;
        if (settings.Any(setting => Math.Abs(setting.Shots - 100) > Rounding))
            return;
        bool hovers = settings.Count >= 4 && settings.Any(setting => setting.Shots > 100);
        if (hovers || ColumnNames.Compact(column.Header) is "frequency" or "freq" or "häufigkeit")
            context.WarnOfWhole(
                "percent",
                "every preparation's counts add up to about 100. If they are percentages the interval does not "
                    + "hold: put (%) in the column's name, and give the shots."
            );
    }
}
