namespace QFidelity.Formats.Tables;

/// <summary>A table with a column for each preparation and a row for each outcome.</summary>
internal static class TransposedTable
{
    /// <summary>Whether the current row names preparations, above rows that start with outcomes.</summary>
    public static bool StartsAt(TableSource source, OutcomeMap? map)
    {
        TableRow header = source.Row;
        List<string> names =
        [
            .. header.Cells.Skip(Corner(source) + 1).Where(cell => cell.Length > 0 && !TotalRows.IsLabel(cell)),
        ];
        return names.Count > 1
            && names.Exists(HeaderColumns.IsPlainPreparation)
            && names.TrueForAll(name => PreparationText.TryNormalize(name, out _))
            && source.Ahead().Take(10).Any(row => TableOutcome.Find(row[Corner(source)], map) is not null);
    }

    /// <summary>The rest of the source, turned into a wide table. It is held in memory.</summary>
    public static TableSource Turn(TableSource source) =>
        new(source.Name, Columns(source)) { RowWord = "column", Delimiter = source.Delimiter };

    /// <summary>The column of the outcomes: the first that the rows fill.</summary>
    private static int Corner(TableSource source)
    {
        TableRow first = source.Ahead().Take(10).FirstOrDefault(row => !row.IsBlank && !row.IsRule, source.Row);
        return Math.Max(0, Array.FindIndex(first.Cells, cell => cell.Length > 0));
    }

    private static IEnumerable<TableRow> Columns(TableSource source)
    {
        int corner = Corner(source);
        List<TableRow> rows = [source.Row];
        int width = Array.FindLastIndex(source.Row.Cells, cell => cell.Length > 0) + 1;
        while (source.Read())
        {
            TableRow row = source.Row;
            if (row.IsBlank || row.IsRule || row.IsComment)
                continue;
            if (row.Cells.Length < width && row.Filled.Count() > 1)
                throw source.Invalid(
                    "the row ends before the last preparation's column. Check that the file is complete."
                );
            rows.Add(row);
            width = Math.Max(width, Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1);
            if ((double)rows.Count * width > Limits.CountRows)
                Limits.Check(
                    (double)rows.Count * width,
                    Limits.CountRows,
                    $"The cells of {source.Name}",
                    "Give each preparation a row."
                );
        }

        yield return new TableRow(["Preparation", .. rows.Skip(1).Select(row => row[corner])], corner + 1);
        for (int column = corner + 1; column < width; column++)
            yield return new TableRow([.. rows.Select(row => row[column])], column + 1);
    }
}
