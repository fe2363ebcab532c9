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

    public static XAttribute Attribute(string name, string value) => new(name, value);

    public static XAttribute Class(string name) => new("class", name);

    public static XElement Note(string text) => Tag("p", Class("note"), text);

    /// <summary>A note of those sentences that are not null.</summary>
    public static XElement Note(params string?[] sentences) => Note(string.Join(' ', sentences.OfType<string>()));

    /// <summary>
    /// At most this many characters as a reader counts them. The middle goes, since names often differ at the end.
    /// </summary>
    public static string Shortened(string text, int length)
    {
        var letters = new StringInfo(text);
        int count = letters.LengthInTextElements;
        if (count <= length)
            return text;

        int tail = length / 3;
        string start = letters.SubstringByTextElements(0, length - tail - 1);
        string end = letters.SubstringByTextElements(count - tail);
        return $"{start}…{end}";
    }

    /// <summary>Writes UTF-8 that is both HTML and well-formed XML.</summary>
    public static void Save(XElement page, Stream stream)
    {
        foreach (XText text in page.DescendantNodes().OfType<XText>())
            text.Value = Printable(text.Value);
        foreach (XAttribute attribute in page.Descendants().Attributes("data-heading"))
            attribute.Value = Printable(attribute.Value);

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
    private static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(Printable));

    private static Rune Printable(Rune letter) =>
        letter.Value switch
        {
            '\n' => letter,
            '\t' or '\r' => new Rune(' '),
            0xFFFE or 0xFFFF => Rune.ReplacementChar,
            _ when Rune.IsControl(letter) || IsDirectionOverride(letter) => Rune.ReplacementChar,
            _ => letter,
        };

    private static bool IsDirectionOverride(Rune letter) =>
        letter.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069);
}
