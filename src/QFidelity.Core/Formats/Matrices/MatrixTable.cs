using System.Numerics;
using System.Text.RegularExpressions;

namespace QFidelity.Formats.Matrices;

/// <summary>A matrix as delimited text or as a worksheet, below any title, and with or without labels.</summary>
internal sealed partial class MatrixTable
{
    /// <summary>A comma may be a decimal mark and a space may be padding, so those come last.</summary>
    private const string Delimiters = "\t;|, ";

    /// <summary>How far down a matrix may start.</summary>
    private const int TitleRows = 100;

    private readonly TableSource _source;
    private readonly Work _work;
    private int _width = int.MaxValue;

    /// <summary>Only the size of the whole shows whether a row's first cell is a label or an entry.</summary>
    private sealed record Row(string First, Complex[] Rest, int Line);

    private MatrixTable(TableSource source, Work work)
    {
        _source = source;
        _work = work;
    }

    public static Complex[][] Read(string path, Work work)
    {
        QFidelityException? fault = null;
        foreach (TableSource source in DelimitedFile.Readings(path, Limits.FileBytes, Delimiters, work.Cancellation))
        {
            try
            {
                if (TryRead(source, work) is { } matrix)
                    return matrix;
                fault ??= source.Fault;
            }
            catch (QFidelityException error) when (source.Delimiter == ' ')
            {
                // Spaces can be split in more than one way.
                fault = error;
            }
        }
        throw fault ?? NoNumbers(path);
    }

    public static Complex[][] Read(Workbook workbook, string? worksheet, Work work)
    {
        bool HoldsMatrix(Worksheet sheet)
        {
            using TableSource rows = workbook.Open(sheet);
            return new MatrixTable(rows, work).FindStart(out _);
        }

        TableSource source = workbook.Open(
            worksheet is null ? workbook.Only("a matrix", HoldsMatrix) : workbook.Named(worksheet)
        );
        return TryRead(source, work) ?? throw source.Fault ?? NoNumbers(source.Name);
    }

    private static QFidelityException NoNumbers(string name) =>
        new(
            ErrorId.InvalidFile,
            $"{name} has no row of numbers. Write one row a line, with cells such as 0.5 or 0.5-0.5i."
        );

    /// <summary>Null if no row of numbers is found.</summary>
    private static Complex[][]? TryRead(TableSource source, Work work)
    {
        using (source)
        {
            var table = new MatrixTable(source, work);
            return table.FindStart(out TableRow? above) ? table.ReadFromStart(above) : null;
        }
    }

    /// <summary>Stops on the first row that is mostly numbers.</summary>
    private bool FindStart(out TableRow? above)
    {
        above = null;
        for (int titles = 0; titles < TitleRows && _source.TryRead(); titles++)
        {
            TableRow row = _source.Row;
            int cells = row.Filled.Count();
            if (!row.IsComment && cells >= 2 && 2 * row.Filled.Count(cell => Entry(cell) is not null) >= cells)
                return true;
            if (!row.IsBlank && !row.IsRule)
                above = row;
        }
        return false;
    }

    private Complex[][] ReadFromStart(TableRow? above)
    {
        // A named column of text after the entries holds notes.
        if (above is { } header && _source.Delimiter != ' ' && IsOfNotes(header, header.Cells.Length - 1))
            _width = header.Cells.Length - 1;
        above = above is { } names ? WithoutNotes(names) : null;
        TableRow first = WithoutNotes(_source.Row);
        MatrixFile.CheckSide(_source.Where, first.Filled.Count() - 1);
        List<Row> rows = ReadOtherRows();

        // Labels such as 0, 1, 2, 3 look like entries, but make one row too many.
        bool startsWithLabels = rows.Count > 1 && BitOperations.IsPow2(rows.Count) && AreLabels(first, rows);
        if (!startsWithLabels)
            rows.Insert(0, Parse(first));
        int side = rows.Count;
        int width = rows[0].Rest.Length + 1;
        if (rows.Find(row => row.Rest.Length + 1 != width) is { } odd)
            throw MatrixFile.Ragged(_source.At(odd.Line), odd.Rest.Length + 1, width);

        string[] firstCells = [.. rows.Select(row => row.First)];
        bool hasRowLabels =
            side > 1
            && (width == side + 1 || width == 2 * side + 1)
            && (
                MatrixLabels.Indices(firstCells) is not null
                || Array.TrueForAll(firstCells, cell => Entry(cell) is null)
            );
        Complex[][] matrix =
        [
            .. rows.Select(row => hasRowLabels ? row.Rest : [Number(row.First, row.Line), .. row.Rest]),
        ];
        string[]? columnLabels = ColumnLabels(startsWithLabels ? first : above, matrix[0].Length);
        if (matrix[0].Length == 2 * side && columnLabels is not null)
            matrix = JoinParts(matrix, ref columnLabels);
        MatrixFile.CheckShape(_source.Name, side, matrix[0].Length);
        return InOrder(matrix, hasRowLabels ? firstCells : null, columnLabels);
    }

    private bool IsOfNotes(TableRow header, int column) =>
        column > 1
        && header[column].Length > 0
        && ColumnNames.Parse(header[column], column, null).Role == ColumnRole.Label
        && _source.Ahead().Take(3).Prepend(_source.Row).All(row => Entry(row[column]) is null);

    private TableRow WithoutNotes(TableRow row) =>
        row.Cells.Length > _width ? row with { Cells = row.Cells[.._width] } : row;

    private List<Row> ReadOtherRows()
    {
        var rows = new List<Row>();
        while (_source.Read())
        {
            _work.Check();
            TableRow row = WithoutNotes(_source.Row);
            if (row.IsBlank || row.IsComment || row.IsRule)
                continue;
            MatrixFile.CheckSide(_source.Where, Math.Max(rows.Count + 1, row.Filled.Count() - 1));
            rows.Add(Parse(row));
        }
        return rows;
    }

    /// <summary>Over a matrix of zeros and ones, 0,1 could as well be a row too many.</summary>
    private static bool AreLabels(TableRow first, List<Row> rows)
    {
        bool hasCorner = first[0].Length == 0 || first.Filled.Count() > rows.Count;
        bool mayBeRow =
            rows.Count == 2 && !hasCorner && rows.TrueForAll(row => row is { First: "0" or "1", Rest.Length: 1 });
        return !mayBeRow
            && first.Filled.Count() >= rows.Count
            && MatrixLabels.Indices([.. first.Filled.TakeLast(rows.Count)]) is not null;
    }

    /// <summary>
    /// Null if the row above is a title: it has no label for each column, or is words parted by spaces.
    /// </summary>
    private string[]? ColumnLabels(TableRow? header, int columns)
    {
        if (header is not { } row || row.Filled.Count() - columns is not (0 or 1))
            return null;
        string[] labels = [.. row.Filled.TakeLast(columns).Select(label => label.TrimStart('#', ' '))];
        bool mayBeTitle = _source.Delimiter == ' ' || row.IsComment;
        return mayBeTitle && MatrixLabels.Indices(labels) is null && !labels.All(Part().IsMatch) ? null : labels;
    }

    /// <summary>Makes one column of each pair such as re0 and im0, wherever the two stand.</summary>
    private Complex[][] JoinParts(Complex[][] matrix, ref string[] labels)
    {
        Match[] parts = Array.ConvertAll(labels, label => Part().Match(label));
        string[] names = Array.ConvertAll(labels, label => Part().Replace(label, ""));
        int[] real = [.. Enumerable.Range(0, parts.Length).Where(column => parts[column].Groups["real"].Success)];
        List<int> unpaired =
        [
            .. Enumerable.Range(0, parts.Length).Where(column => parts[column].Groups["imaginary"].Success),
        ];
        int[] imaginary = new int[real.Length];
        for (int i = 0; i < real.Length; i++)
        {
            int place = unpaired.FindIndex(column => names[column] == names[real[i]]);
            if (place < 0)
                return matrix;
            imaginary[i] = unpaired[place];
            unpaired.RemoveAt(place);
        }

        if (2 * real.Length != parts.Length)
            return matrix;
        if (matrix.Any(row => row.Any(entry => entry.Imaginary != 0)))
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{_source.Name}: a column of real or imaginary parts holds a complex number."
            );
        labels = Array.ConvertAll(real, column => names[column]);
        return Array.ConvertAll(matrix, row =>
            real.Zip(imaginary, (re, im) => new Complex(row[re].Real, row[im].Real)).ToArray()
        );
    }

    private Complex[][] InOrder(Complex[][] matrix, string[]? rowLabels, string[]? columnLabels)
    {
        if (rowLabels is not null)
        {
            int[] rows = MatrixLabels.Order(rowLabels, $"{_source.Name}: the labels of the rows", _work.Warn);
            matrix = Array.ConvertAll(rows, row => matrix[row]);
        }

        if (columnLabels is null || columnLabels.Distinct().Count() == 1)
            return matrix;
        int[] columns = MatrixLabels.Order(columnLabels, $"{_source.Name}: the labels of the columns", _work.Warn);
        return Array.ConvertAll(matrix, row => Array.ConvertAll(columns, column => row[column]));
    }

    private Row Parse(TableRow row) =>
        new(row.Filled.First(), [.. row.Filled.Skip(1).Select(cell => Number(cell, row.Line))], row.Line);

    private Complex Number(string cell, int line) => Entry(cell) ?? throw MatrixFile.NoNumber(_source.At(line), cell);

    /// <summary>A comma inside a cell is a decimal mark, unless it parts a pair such as [0.5, 0.5].</summary>
    private Complex? Entry(string cell)
    {
        if (ComplexText.TryParse(cell, out Complex value))
            return value;
        return _source.Delimiter != ' ' && ComplexText.TryParse(cell.Replace(',', '.'), out value) ? value : null;
    }

    [GeneratedRegex(
        @"(?<![a-z])(?:(?<real>real|re)|(?<imaginary>imaginary|imag|im))(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Part();
}
