namespace QFidelity.Formats.Tables;

/// <summary>Finds the tables of counts in a text file, a workbook or a list of records.</summary>
/// <param name="options">What the user says of them.</param>
/// <param name="warnOnce">Takes the kind of a warning and its text.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class TableFile(TableOptions options, Action<string, string> warnOnce, CancellationToken cancellation)
{
    private const string Delimiters = ",;\t| ";

    /// <summary>How far down a table may start.</summary>
    private const int TitleRows = 100;

    private readonly Work _work = Work.Silent with
    {
        Warn = message => warnOnce(message, message),
        Cancellation = cancellation,
    };

    /// <summary>
    /// A header that names the preparations but no counts, for the message if no better one is found.
    /// </summary>
    private string? _nearMiss;

    public static bool Recognizes(string path) =>
        Workbook.Recognizes(path) || !JsonFile.Recognizes(path) || JsonTable.Recognizes(path);

    /// <summary>The settings in order of first use.</summary>
    public List<SettingCounts> Read(string path)
    {
        if (Workbook.Recognizes(path))
            return ReadWorkbook(new Workbook(path, _work), path);
        if (options.Worksheets is not null)
            throw Workbook.HasNoSheets(path);
        if (JsonFile.Recognizes(path) && JsonTable.Recognizes(path))
            return Read(JsonTable.Open(path, _work));
        return ReadFirst(DelimitedFile.Readings(path, Limits.TableBytes, Delimiters, cancellation), path);
    }

    public List<SettingCounts> Read(TableSource source) => ReadFirst([source], source.Name);

    private List<SettingCounts> ReadWorkbook(Workbook workbook, string path)
    {
        List<Worksheet> sheets = options.Worksheets is { } names
            ? [.. names.Select(workbook.Named).Distinct()]
            : [workbook.Only("counts", sheet => HoldsTable(workbook.Open(sheet)))];
        var pool = new TablePool(warnOnce);
        foreach (Worksheet sheet in sheets)
        {
            TableSource source = workbook.Open(sheet);
            if (sheet.FirstHiddenRow is { } row)
                warnOnce(
                    "hidden",
                    $"{source.At(row)}: hidden rows, such as this one, are read like the others. "
                        + $"Delete those that should not count."
                );
            pool.Add(Read(source), sheets.Count > 1 ? source.Name : path);
        }
        return pool.Settings;
    }

    /// <summary>A table that is refused is a table all the same.</summary>
    private bool HoldsTable(TableSource source)
    {
        using (source)
        {
            try
            {
                var context = new TableContext(source, options, (_, _) => { });
                return FindLayout(context, out bool isTransposed) is not null || isTransposed;
            }
            catch (QFidelityException)
            {
                return true;
            }
        }
    }

    /// <summary>Reads the first of several readings of one file in which a table starts.</summary>
    private List<SettingCounts> ReadFirst(IEnumerable<TableSource> readings, string name)
    {
        QFidelityException? fault = null;
        foreach (TableSource source in readings)
        {
            using (source)
            {
                var context = new TableContext(source, options, warnOnce);
                if (FindLayout(context, out bool isTransposed) is { } layout)
                    return new TableSequence(context, cancellation).Read(layout);
                if (isTransposed)
                    return Read(TransposedTable.Turn(source));
                fault ??= source.Fault;
            }
        }

        throw fault
            ?? new QFidelityException(
                ErrorId.InvalidFile,
                $"{name} has no header that names the columns of a table of counts. {_nearMiss}Start the table with "
                    + $"Preparation,Outcome,Shots, or with Preparation and a column for each outcome, named by its "
                    + $"bits: Preparation,00,01,10,11. A circuit or a matrix is read by Import-Pvm."
            );
    }

    /// <summary>Stops on the row that starts the first table.</summary>
    private TableLayout? FindLayout(TableContext context, out bool isTransposed)
    {
        TableSource source = context.Source;
        var titles = new List<TableRow>();
        TableLayout? layout = null;
        isTransposed = false;
        while (layout is null && !isTransposed && titles.Count < TitleRows && source.TryRead())
        {
            TableRow row = source.Row;
            layout = LayoutFinder.Find(context, titles.Count > 0 ? titles[^1] : null);

            // Below a header that is not understood, the columns could hold anything.
            if (layout is null && titles.TrueForAll(title => title.IsComment || title.Filled.Count() < 2))
                layout = LayoutFinder.WithoutHeader(source);
            isTransposed = layout is null && TransposedTable.StartsAt(source, options.OutcomeMap);
            if (layout is null && !isTransposed)
                titles.Add(row);
        }

        if (layout is null && !isTransposed)
            _nearMiss ??= titles.Select(NearMiss).FirstOrDefault(text => text is not null);
        else
            titles.ForEach(title => CheckTitle(title, context));
        return layout;
    }

    private static void CheckTitle(TableRow title, TableContext context)
    {
        TableNotes.CheckWords(title, context);
        if (!title.IsComment && TableNotes.LooksLikeCounts(title))
            context.WarnAt(
                title.Line,
                "above",
                $"{Excerpt.Of(title.ToString())} looks like counts, but stands above the header and is not read. "
                    + $"Give it a header of its own."
            );
    }

    private string? NearMiss(TableRow row)
    {
        List<Column> columns = [.. row.Filled.Take(100).Select(name => ColumnNames.Parse(name, 0, null))];
        List<Column> unknown = columns.FindAll(column => column.Role == ColumnRole.Unknown);
        if (!columns.Exists(column => column.Role == ColumnRole.Preparation) || columns.Count < 2)
            return null;
        if (options.OutcomeMap is { } map)
            return $"No column is named as a pattern of -OutcomeMap, such as {Excerpt.Of(map.Patterns[0])}. ";
        if (unknown.Count > 0)
        {
            return $"These names are not known: {string.Join(", ", unknown.Take(6))}; "
                + $"if they are patterns of detectors, give -OutcomeMap. ";
        }

        return columns.Exists(column => column.Role == ColumnRole.Outcome)
            ? null
            : "If one column counts the only outcome that the device announces, name it by that outcome, such as "
                + "Psi-. ";
    }
}
