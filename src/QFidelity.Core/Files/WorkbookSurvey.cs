using System.Globalization;
using System.IO.Compression;
using System.Xml;

namespace QFidelity.Files;

/// <summary>
/// Looks through a workbook's XML for what the library that reads it does not tell: how large it is, and which cells
/// only seem empty. In a table of counts an empty cell is a zero, so #REF! must not pass for one.
/// </summary>
internal static class WorkbookSurvey
{
    public static List<Worksheet> Sheets(string path, Work work)
    {
        using var archive = new ZipArchive(TextFile.OpenBytes(path, Limits.WorkbookBytes));

        // An entry is never unpacked past the length that it declares.
        double unpacked = archive.Entries.Sum(entry => (double)entry.Length);
        Limits.Check(unpacked, Limits.WorkbookBytes, $"The unpacked bytes of {path}", "Save the sheet as CSV.");

        var partsById = new Dictionary<string, string>();
        foreach (XmlReader xml in Elements(archive, "xl/_rels/workbook.xml.rels"))
        {
            if (xml["Id"] is { } id && xml["Target"] is { } target)
                partsById[id] = target.StartsWith('/') ? target[1..] : $"xl/{target}";
        }

        var sheets = new List<Worksheet>();
        foreach (XmlReader xml in Elements(archive, "xl/workbook.xml").Where(xml => xml.LocalName == "sheet"))
        {
            var sheet = new Worksheet(xml["name"] ?? "", xml["state"] is "hidden" or "veryHidden");
            if (!partsById.Remove(RelationId(xml), out string? part))
                throw new InvalidDataException($"the sheet {Excerpt.Of(sheet.Name)} is missing");
            Survey(Elements(archive, part), sheet, path, work);
            sheets.Add(sheet);
        }
        return sheets;
    }

    private static void Survey(IEnumerable<XmlReader> elements, Worksheet sheet, string path, Work work)
    {
        var place = new CellPlace(0, -1);
        int columns = 1;
        bool isHidden = false;
        bool isError = false;
        bool isText = false;
        foreach (XmlReader xml in elements)
        {
            switch (xml.LocalName)
            {
                case "row":
                    work.Check();
                    int row = xml["r"] is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : place.Row + 1;
                    place = new CellPlace(row, -1);
                    isHidden = xml["hidden"] is "1" or "true";
                    break;
                case "c":
                    place = place with { Column = xml["r"] is { } name ? ColumnOf(name) : place.Column + 1 };
                    columns = Math.Max(columns, place.Column + 1);
                    isError = xml["t"] == "e";
                    isText = xml["t"] == "str";
                    break;
                case "f":
                    sheet.Faults[place] = "#formula never computed";
                    NoteFilled();
                    break;
                case "v" or "is":
                    string value = xml.LocalName == "v" && !xml.IsEmptyElement && xml.Read() ? xml.Value : "";
                    if (isError)
                        sheet.Faults[place] = value.Length > 0 ? value : "#error";
                    else if (value.Length > 0 || isText)
                        sheet.Faults.Remove(place);
                    NoteFilled();
                    break;
            }

            // The library fills in every cell up to the last, however few the file lists.
            double cells = (double)place.Row * columns;
            if (cells > Limits.WorksheetCells)
                Limits.Check(
                    cells,
                    Limits.WorksheetCells,
                    $"The rows times the columns of {path}, sheet {Excerpt.Of(sheet.Name)},",
                    "Copy the table to a new workbook, or save it as CSV."
                );
        }

        void NoteFilled()
        {
            sheet.Width = Math.Max(sheet.Width, place.Column + 1);
            if (isHidden)
                sheet.FirstHiddenRow ??= place.Row;
        }
    }

    /// <summary>A1 is in column 0, and AA1 in column 26.</summary>
    private static int ColumnOf(string cellName) =>
        cellName.TakeWhile(char.IsAsciiLetter).Aggregate(0, (sum, letter) => checked(26 * sum + letter % 32)) - 1;

    private static string RelationId(XmlReader sheet)
    {
        while (sheet.MoveToNextAttribute())
        {
            if (sheet.LocalName == "id")
                return sheet.Value;
        }
        return "";
    }

    /// <summary>The same reader, at the start of each element in turn.</summary>
    private static IEnumerable<XmlReader> Elements(ZipArchive archive, string part)
    {
        ZipArchiveEntry entry = archive.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(part, StringComparison.OrdinalIgnoreCase)
        ) ?? throw new InvalidDataException($"it has no part {Excerpt.Of(part)}");
        using var xml = XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            if (xml.NodeType == XmlNodeType.Element)
                yield return xml;
        }
    }
}
