using System.IO.Compression;

namespace QFidelity.Tests.Support;

/// <summary>Writes the smallest workbook that holds some sheets, given as the XML of their rows.</summary>
internal static class Xlsx
{
    /// <summary>The styles that a cell may name: s="1" is the format 00, s="2" a date and s="3" a percentage.</summary>
    private const string Styles = """
        <numFmts><numFmt numFmtId="164" formatCode="00"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164" applyNumberFormat="1"/>
        <xf numFmtId="14" applyNumberFormat="1"/><xf numFmtId="9" applyNumberFormat="1"/></cellXfs>
        """;

    private const string Schemas = "http://schemas.openxmlformats.org";
    private const string Main = $"xmlns=\"{Schemas}/spreadsheetml/2006/main\"";
    private const string Relations = $"{Schemas}/officeDocument/2006/relationships";

    public sealed record Sheet(string Name, string Rows, string State = "visible");

    /// <summary>Rows from numbers, text, and the XML of a cell.</summary>
    public static string Rows(params object[][] rows) =>
        string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"));

    public static byte[] File(params Sheet[] sheets)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name, CompressionLevel.Fastest).Open());
                writer.Write(xml);
            }

            var listed = sheets.Select(
                (sheet, i) => $"""<sheet name="{sheet.Name}" state="{sheet.State}" sheetId="{i + 1}" r:id="r{i}"/>"""
            );
            var parts = sheets.Select(
                (_, i) =>
                    $"""<Relationship Id="r{i}" Type="{Relations}/worksheet" Target="worksheets/sheet{i + 1}.xml"/>"""
            );
            Add(
                "xl/workbook.xml",
                $"""<workbook {Main} xmlns:r="{Relations}"><sheets>{string.Concat(listed)}</sheets></workbook>"""
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                $"""<Relationships xmlns="{Schemas}/package/2006/relationships">{string.Concat(parts)}</Relationships>"""
            );
            Add("xl/styles.xml", $"<styleSheet {Main}>{Styles}</styleSheet>");
            for (int i = 0; i < sheets.Length; i++)
                Add(
                    $"xl/worksheets/sheet{i + 1}.xml",
                    $"<worksheet {Main}><sheetData>{sheets[i].Rows}</sheetData></worksheet>"
                );
        }
        return bytes.ToArray();
    }

    private static string Cell(object value) =>
        value switch
        {
            string xml when xml.StartsWith('<') => xml,
            string text => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""",
            _ => Invariant($"<c><v>{value}</v></c>"),
        };
}
