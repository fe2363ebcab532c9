using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace QFidelity.Files;

/// <summary>
/// An .xlsx file. Its cells come out as the text that a CSV of the sheet would hold, but never rounded.
/// </summary>
internal sealed class Workbook
{
    private readonly string _path;
    private readonly Work _work;
    private readonly List<Worksheet> _sheets;

    /// <summary>The library asks for Windows-1252 on starting, whatever the file.</summary>
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public Workbook(string path, Work work)
    {
        _path = path;
        _work = work;
        _sheets = Guard(() => WorkbookSurvey.Sheets(path, work));
    }

    public static bool Recognizes(string path) => Path.GetExtension(path).ToUpperInvariant() is ".XLSX" or ".XLSM";

    /// <summary>The error for -Worksheet with a file of another kind.</summary>
    public static QFidelityException HasNoSheets(string path) =>
        new(ErrorId.InvalidArgument, $"{path} is not an .xlsx workbook, so -Worksheet does not apply. Leave it out.");

    /// <summary>The sheet of this name, in any letter case.</summary>
    public Worksheet Named(string name) =>
        _sheets.Find(sheet => sheet.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? throw new QFidelityException(
            ErrorId.InvalidArgument,
            $"{_path} has no sheet {Excerpt.Of(name)}. Give -Worksheet one of {Listed(_sheets)}."
        );

    /// <summary>The one sheet that the user can mean. A warning names the others that hold anything.</summary>
    /// <param name="content">What is looked for: "counts".</param>
    /// <param name="holdsContent">Whether a sheet has it.</param>
    public Worksheet Only(string content, Func<Worksheet, bool> holdsContent)
    {
        List<Worksheet> filled = _sheets.FindAll(sheet => !sheet.IsEmpty);
        if (filled.Count == 0)
            throw new QFidelityException(ErrorId.InvalidFile, $"{_path} has no filled cell. Check that it was saved.");
        List<Worksheet> visible = filled.FindAll(sheet => !sheet.IsHidden);
        List<Worksheet> candidates = visible.Count == 1 ? visible : visible.FindAll(sheet => holdsContent(sheet));
        if (candidates.Count != 1)
            throw new QFidelityException(
                ErrorId.InvalidFile,
                candidates.Count == 0
                    ? $"{_path}: no sheet is seen to hold {content}. Give -Worksheet one of {Listed(filled)}."
                    : $"{_path} has {content} on the sheets {Listed(candidates)}. Choose with -Worksheet."
            );

        Worksheet chosen = candidates[0];
        filled.Remove(chosen);
        if (filled.Count > 0)
            _work.Warn(
                $"{_path}: the sheet {Excerpt.Of(chosen.Name)} is read, and not {Listed(filled)}. "
                    + $"Give -Worksheet to choose."
            );
        return chosen;
    }

    public TableSource Open(Worksheet sheet) =>
        new($"{_path}, sheet {Excerpt.Of(sheet.Name)}", Rows(sheet)) { RowWord = "row" };

    private static string Listed(IEnumerable<Worksheet> sheets) =>
        string.Join(", ", sheets.Take(20).Select(sheet => Excerpt.Of(sheet.Name)));

    private IEnumerable<TableRow> Rows(Worksheet sheet)
    {
        using FileStream stream = TextFile.OpenBytes(_path, Limits.WorkbookBytes);
        using IExcelDataReader reader = Guard(() => ExcelReaderFactory.CreateOpenXmlReader(stream));
        while (reader.Name != sheet.Name)
        {
            if (!Guard(reader.NextResult))
                throw Unreadable($"its sheet {Excerpt.Of(sheet.Name)} cannot be opened");
        }

        for (int line = 1; Guard(reader.Read); line++)
        {
            _work.Check();
            string[] cells = new string[Math.Max(reader.FieldCount, sheet.Width)];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = sheet.Faults.GetValueOrDefault(new CellPlace(line, column)) ?? Text(reader, column);
            var row = new TableRow(cells, line);
            if (!row.IsBlank)
                yield return row;
        }
    }

    private static string Text(IExcelDataReader reader, int column) =>
        (column < reader.FieldCount ? reader.GetValue(column) : null) switch
        {
            double number => Text(number, reader.GetNumberFormatString(column) ?? ""),

            // A time without a date falls on the day before a workbook's calendar starts.
            DateTime { Year: < 1900 } time => time.ToString("HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            DateTime date => date.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
            var other => Invariant($"{other}").Trim(),
        };

    private static string Text(double number, string format)
    {
        if (format.EndsWith('%'))
            return Invariant($"{100 * number:G15}%");

        // The format 00 shows the leading zeros that the number itself has lost.
        bool isPadded =
            double.IsInteger(number) && format.Length is > 1 and < 100 && !format.AsSpan().ContainsAnyExcept('0');
        return number.ToString(isPadded ? format : "R", CultureInfo.InvariantCulture);
    }

    /// <summary>The library reports a damaged file by whichever exception it runs into.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (QFidelityException or OperationCanceledException))
        {
            throw Unreadable(error.Message.TrimEnd('.'), error);
        }
    }

    private QFidelityException Unreadable(string reason, Exception? cause = null) =>
        new(
            ErrorId.InvalidFile,
            $"{_path} cannot be read as a workbook: {reason}. Save it again as .xlsx, without a password, or as CSV.",
            cause
        );
}
