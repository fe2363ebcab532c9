using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>Tables that fit any screen. The first column names the rows; a cell is text, an element or a td.</summary>
internal static class Table
{
    /// <summary>The width of a digit, and the padding of a cell, in units of the font's size.</summary>
    private const double LetterWidth = 0.58;
    private const double Padding = 1.2;

    /// <summary>A table's font size in rem, as the style sheet sets it.</summary>
    private const double FontSize = 0.85;

    /// <summary>A longer cell is a sentence or a name. It is set flush left, and wraps.</summary>
    private const int LongestFigure = 24;

    /// <summary>What the narrowest phone leaves a table, in rem.</summary>
    private const int PhoneWidth = 18;

    /// <summary>The widths, in rem, below which the style sheet can stack a table.</summary>
    private static readonly int[] StackingWidths = [24, 32, 44, 56];

    /// <summary>A table whose rows, where there is no room for its columns, each become a few labelled lines.</summary>
    public static XElement Of(IReadOnlyList<string> headings, IEnumerable<object[]> rows)
    {
        XElement table = Build(headings, rows);
        double width = FontSize * Width(table);
        if (width <= PhoneWidth)
            return table;

        int stackBelow = StackingWidths.FirstOrDefault(room => room >= width, StackingWidths[^1]);
        table.Add(Class(Invariant($"stack-{stackBelow}")));
        return table;
    }

    /// <summary>A table that keeps its shape, and shrinks its font to fit.</summary>
    public static XElement Matrix(IReadOnlyList<string> headings, IEnumerable<object[]> rows)
    {
        XElement table = Build(headings, rows);
        table.Add(
            Class("matrix"),
            Attribute("style", Invariant($"font-size: min({FontSize}rem, {100 / Width(table, padding: 0.7):F2}cqw)"))
        );
        return table;
    }

    private static XElement Build(IReadOnlyList<string> headings, IEnumerable<object[]> rows)
    {
        XElement head = Tag("tr", headings.Select(heading => Tag("th", Attribute("scope", "col"), heading)));
        XElement table = Tag("table", Tag("thead", head), Tag("tbody", rows.Select(row => Row(headings, row))));
        foreach (XElement[] column in Columns(table).Where(column => Longest(column) > LongestFigure))
            Array.ForEach(column, cell => cell.SetAttributeValue("class", "text"));
        return table;
    }

    private static XElement Row(IReadOnlyList<string> headings, object[] cells)
    {
        XElement row = Tag("tr", Tag("th", Attribute("scope", "row"), cells[0]));
        for (int column = 1; column < cells.Length; column++)
        {
            XElement cell = cells[column] is XElement { Name.LocalName: "td" } ready ? ready : Tag("td", cells[column]);
            cell.Add(Attribute("data-heading", headings[column]));
            row.Add(cell);
        }

        return row;
    }

    /// <summary>A generous guess in units of the font's size, since the reader's font is not known.</summary>
    private static double Width(XElement table, double padding = Padding) =>
        Columns(table).Sum(column => padding + LetterWidth * Math.Min(Longest(column), LongestFigure));

    private static int Longest(XElement[] column) => column.Max(cell => cell.Value.Length);

    private static IEnumerable<XElement[]> Columns(XElement table)
    {
        XElement[][] rows = [.. table.Descendants("tr").Select(row => row.Elements().ToArray())];
        return Enumerable.Range(0, rows[0].Length).Select(column => Array.ConvertAll(rows, row => row[column]));
    }
}
