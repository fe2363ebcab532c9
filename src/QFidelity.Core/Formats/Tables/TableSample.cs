namespace QFidelity.Formats.Tables;

/// <summary>The first rows below a header. They settle what the names of the columns leave open.</summary>
internal sealed class TableSample
{
    /// <summary>Fewer rising numbers than this may be chance.</summary>
    private const int LeastRun = 8;

    public TableSample(IEnumerable<TableRow> below)
    {
        var rows = below.Where(row =>
            row.Filled.Count() > 1 && !row.IsRule && !row.IsComment && !ColumnUnits.FillRow(row)
        );
        Rows = [.. rows.Where(row => !TotalRows.IsLabelled(row)).TakeWhile(row => !NamesColumns(row))];
    }

    public List<TableRow> Rows { get; }

    /// <summary>A column's filled cells.</summary>
    public IEnumerable<string> Cells(Column column) =>
        Rows.Select(row => row[column.Index]).Where(cell => cell.Length > 0);

    public List<double> Numbers(Column column) => [.. Cells(column).Select(TableNumbers.Roughly).OfType<double>()];

    /// <summary>Whether the column has cells, and all but the odd note below the table pass the test.</summary>
    public bool Mostly(Column column, Func<string, bool> test)
    {
        int passed = Cells(column).Count(test);
        return passed > 0 && passed >= 0.8 * Cells(column).Count();
    }

    /// <summary>The rows by what some columns hold. An empty cell is taken to be merged with the one above.</summary>
    public List<List<TableRow>> GroupedBy(IEnumerable<Column> columns)
    {
        int[] indices = [.. columns.Select(column => column.Index)];
        string[] held = new string[indices.Length];
        var groups = new Dictionary<string, List<TableRow>>();
        foreach (TableRow row in Rows)
        {
            for (int i = 0; i < indices.Length; i++)
                held[i] = row[indices[i]].Length > 0 ? row[indices[i]] : held[i];
            string key = string.Join('\n', held);
            groups.TryAdd(key, []);
            groups[key].Add(row);
        }
        return [.. groups.Values];
    }

    /// <summary>Whether a column numbers the rows: it always rises, or goes 1, 2, 3 within each setting.</summary>
    public bool IsRunning(Column column, IEnumerable<Column> setting)
    {
        List<double> steps = Steps(Rows, column);
        if (steps.Count >= LeastRun && steps.TrueForAll(step => step > 0))
            return true;
        steps = [.. GroupedBy(setting).SelectMany(rows => Steps(rows, column))];
        return steps.Count >= LeastRun && steps.Count(step => step == 1) >= 0.75 * steps.Count;
    }

    /// <summary>
    /// Whether a column rises from each row to the next, over more rows than chance or sorting would allow.
    /// </summary>
    public bool AlwaysRises(Column column, double largestStep = double.PositiveInfinity)
    {
        List<double> steps = Steps(Rows, column);
        return steps.Count >= 2 * LeastRun && steps.TrueForAll(step => step > 0 && step <= largestStep);
    }

    /// <summary>The change in a column's number from each row to the next.</summary>
    public static List<double> Steps(List<TableRow> rows, Column column)
    {
        List<double> numbers = [.. rows.Select(row => TableNumbers.Roughly(row[column.Index])).OfType<double>()];
        return [.. numbers.Zip(numbers.Skip(1), (before, after) => after - before)];
    }

    /// <summary>The header of the next table.</summary>
    private static bool NamesColumns(TableRow row) =>
        row
            .Filled.Take(20)
            .Any(cell =>
                cell is [_, _, _, _, ..]
                && char.IsLetter(cell[0])
                && char.IsLetter(cell[1])
                && ColumnNames.Parse(cell, 0, null)
                    is { Role: ColumnRole.Preparation or ColumnRole.Outcome, IsWeak: false, Qubit: null or < 2 }
            );
}
