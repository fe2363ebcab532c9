using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace QFidelity.Reports;

/// <summary>Builds a page as a tree, so that a string can only ever be text.</summary>
internal static class Html
{
    /// <summary>The empty string makes an empty element get its end tag, which HTML needs.</summary>
    public static XElement Tag(string name, params object?[] content) => new(name, "", content);

    public static XAttribute Class(string name) => new("class", name);

    public static XElement Note(string text) => Tag("p", Class("note"), text);

    public static XElement Panel(string heading, params object?[] content) =>
        Tag("section", Class("panel"), Tag("h3", heading), content);

    /// <summary>A table whose first column names the rows. A cell that is not already one is wrapped in one.</summary>
    public static XElement Table(IEnumerable<string> headings, IEnumerable<object[]> rows) =>
        Tag(
            "div",
            Class("scroll"),
            Tag(
                "table",
                Tag("thead", Tag("tr", headings.Select(heading => Tag("th", new XAttribute("scope", "col"), heading)))),
                Tag(
                    "tbody",
                    rows.Select(row =>
                        Tag(
                            "tr",
                            Tag("th", new XAttribute("scope", "row"), row[0]),
                            row.Skip(1)
                                .Select(cell => cell is XElement { Name.LocalName: "td" } ? cell : Tag("td", cell))
                        )
                    )
                )
            )
        );

    /// <summary>
    /// At most this many characters as a reader counts them. The middle goes, since names often differ at the end.
    /// </summary>
    public static string Shortened(string text, int length)
    {
        var letters = new StringInfo(text);
        int count = letters.LengthInTextElements,
            tail = length / 3;
        return count <= length
            ? text
            : $"{letters.SubstringByTextElements(0, length - tail - 1)}…{letters.SubstringByTextElements(count - tail)}";
    }

    /// <summary>Writes UTF-8 that is both HTML and well-formed XML.</summary>
    public static void Save(XElement page, Stream stream)
    {
        foreach (XText text in page.DescendantNodes().OfType<XText>())
            text.Value = Printable(text.Value);

        stream.Write("<!DOCTYPE html>\n"u8);
        using var writer = XmlWriter.Create(
            stream,
            new XmlWriterSettings
            {
                OmitXmlDeclaration = true,
                Encoding = new UTF8Encoding(false),
                NewLineChars = "\n",
            }
        );
        page.Save(writer);
    }

    /// <summary>
    /// Replaces what XML cannot hold, and the direction overrides that could turn a neighbouring number around.
    /// </summary>
    private static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value switch
                    {
                        '\n' => rune,
                        '\t' or '\r' => new Rune(' '),
                        < 0x20
                        or (>= 0x7F and < 0xA0)
                        or (>= 0x202A and <= 0x202E)
                        or (>= 0x2066 and <= 0x2069)
                        or 0xFFFE
                        or 0xFFFF => Rune.ReplacementChar,
                        _ => rune,
                    }
                )
        );
}
