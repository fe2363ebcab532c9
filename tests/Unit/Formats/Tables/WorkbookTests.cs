using System.Buffers.Binary;
using QFidelity.Tests.Formats.Counts;

namespace QFidelity.Tests.Formats.Tables;

public class WorkbookTests : CountReaderTest
{
    private static readonly object[] Header = ["Preparation", "Outcome", "Shots"];
    private static readonly object[] WideHeader = ["Input", 0, 1];

    [Fact]
    public void Numbers_merged_cells_and_formulas_read_as_they_show()
    {
        string rows = Xlsx.Rows(
            ["Run 3"],
            [],
            Header,
            ["HV", 1, "<c><f>1000+234</f><v>1234</v></c>"],
            ["<c/>", 10, 7],
            ["HH", 0, 5]
        );
        Assert.Equal("Z+Z- 01=1234 10=7; Z+Z+ 00=5", ReadSheets(new Xlsx.Sheet("a", rows)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_format_brings_back_leading_zeros() =>
        Assert.Equal(
            "Z+Z- 01=4",
            ReadSheets(new Xlsx.Sheet("a", Xlsx.Rows(Header, ["HV", """<c s="1"><v>1</v></c>""", 4])))
        );

    [Theory]
    [InlineData("""<c t="e"><f>A9</f><v>#REF!</v></c>""", "#REF!")]
    [InlineData("<c><f>SUM(A1:A9)</f><v/></c>", "never computed")]
    [InlineData("""<c s="2"><v>46000</v></c>""", "2025-12-09")]
    [InlineData("<c><v>1.234</v></c>", "raw counts")]
    public void A_cell_that_holds_no_count_is_no_zero(string cell, string fragment) =>
        Refusal.Of(
            ErrorId.InvalidCounts,
            () => ReadSheets(new Xlsx.Sheet("a", Xlsx.Rows(WideHeader, ["H", 5, 2], ["V", cell, 7]))),
            "sheet 'a', row 3",
            fragment
        );

    [Fact]
    public void A_format_shows_percentages() =>
        Refusal.Of(
            ErrorId.InvalidCounts,
            () => ReadSheets(new Xlsx.Sheet("a", Xlsx.Rows(WideHeader, ["H", """<c s="3"><v>1</v></c>""", 0]))),
            "percentages"
        );

    [Fact]
    public void Hidden_rows_count_and_are_named()
    {
        string hidden = Xlsx.Rows(["V", 1, 7]).Replace("<row>", """<row hidden="1">""", StringComparison.Ordinal);
        Assert.Equal(
            "Z+ 0=5; Z- 0=1 1=7",
            ReadSheets(new Xlsx.Sheet("a", Xlsx.Rows(WideHeader, ["H", 5, 0]) + hidden))
        );
        Warned("row 3: hidden rows");
    }

    [Fact]
    public void Of_several_sheets_none_is_chosen_or_dropped_in_silence()
    {
        var notes = new Xlsx.Sheet("Notes", Xlsx.Rows(["Aligned at noon"]));
        var first = new Xlsx.Sheet("Z", Xlsx.Rows(WideHeader, ["H", 5, 0]));
        var second = new Xlsx.Sheet("X", Xlsx.Rows(WideHeader, ["D", 2, 3]));
        Assert.Equal("Z+ 0=5", ReadSheets(notes, first, new("Empty", ""), second with { State = "hidden" }));
        Warned("and not 'Notes', 'X'");

        string[] path = [Folder.Write("a.xlsx", Xlsx.File(notes, first, second))];
        Refusal.Of(ErrorId.InvalidFile, () => Rows(path), "'Z', 'X'", "-Worksheet");
        Refusal.Of(ErrorId.InvalidArgument, () => Rows(path, new() { Worksheets = ["Y"] }), "no sheet 'Y'", "'Notes'");
        Assert.Equal("X+ 0=2 1=3; Z+ 0=5", ReadFiles(path, new() { Worksheets = ["x", "Z"] }));
        Refusal.Of(ErrorId.InvalidArgument, () => Read("Input,0,1\nH,1,2", new() { Worksheets = ["Z"] }), "-Worksheet");
    }

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused_unread()
    {
        byte[] file = Xlsx.File(new Xlsx.Sheet("a", "not even XML <"));

        // A record of the zip's directory gives the unpacked length 24 bytes in.
        int record = file.AsSpan().LastIndexOf("PK\u0001\u0002"u8);
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(record + 24), (int)Limits.WorkbookBytes);
        Refusal.Of(ErrorId.LimitExceeded, () => Rows([Folder.Write("a.xlsx", file)]), "unpacked bytes");
    }

    [Fact]
    public void A_lone_cell_in_the_far_corner_is_refused() =>
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => ReadSheets(new Xlsx.Sheet("a", """<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>""")),
            "rows times the columns"
        );

    [Fact]
    public void A_damaged_workbook_is_named()
    {
        Refusal.Of(ErrorId.InvalidFile, () => Rows([Folder.Write("a.xlsx", "Input,0,1\nH,1,2")]), "as a workbook");
        Refusal.Of(ErrorId.InvalidFile, () => ReadSheets(new Xlsx.Sheet("a", "<row>")), "as a workbook");
    }

    private string ReadSheets(params Xlsx.Sheet[] sheets) => ReadFiles([Folder.Write("a.xlsx", Xlsx.File(sheets))]);
}
