using System.Text;
using System.Text.Json;

namespace QFidelity.Formats.Tables;

/// <summary>
/// A table saved as JSON, by ConvertTo-Json or pandas: a record for each row, or a member for each column.
/// </summary>
internal static class JsonTable
{
    private const int SampleLength = 4096;

    private enum Shape
    {
        None,
        Records,
        RecordPerLine,
        Columns,
    }

    /// <summary>Judged by the start of the file alone, since an SDK's result may be very large.</summary>
    public static bool Recognizes(string path) => ShapeOf(path) != Shape.None;

    public static TableSource Open(string path, Work work)
    {
        Shape shape = ShapeOf(path);
        return new TableSource(path, Rows(path, shape, work)) { RowWord = "record" };
    }

    private static IEnumerable<TableRow> Rows(string path, Shape shape, Work work)
    {
        string text = TextFile.Read(path, Limits.FileBytes);
        if (shape == Shape.RecordPerLine)
            text = $"[{text.Trim().Replace("}\n", "},\n", StringComparison.Ordinal)}]";
        using JsonDocument document = JsonFile.Parse(text, path);
        var root = new JsonItem(document.RootElement, path);
        foreach (TableRow row in shape == Shape.Columns ? FromColumns(root) : FromRecords(root))
        {
            work.Check();
            yield return row;
        }
    }

    private static IEnumerable<TableRow> FromRecords(JsonItem list)
    {
        string[] names =
        [
            .. list.Items().SelectMany(record => record.Members()).Select(member => member.Name).Distinct(),
        ];
        Limits.Check(
            (double)names.Length * list.Element.GetArrayLength(),
            Limits.JsonTokens,
            $"The cells of {list.File}",
            "Give every record the same members."
        );
        yield return new TableRow(names, 1);
        int number = 0;
        foreach (JsonItem record in list.Items())
            yield return new TableRow(Array.ConvertAll(names, name => Text(record.Find(name))), ++number);
    }

    private static IEnumerable<TableRow> FromColumns(JsonItem table)
    {
        List<Dictionary<string, string>> columns = [.. table.Members().Select(member => CellsByRow(member.Value))];
        yield return new TableRow([.. table.Members().Select(member => member.Name)], 1);
        int number = 0;
        foreach (string row in columns.SelectMany(column => column.Keys).Distinct())
            yield return new TableRow([.. columns.Select(column => column.GetValueOrDefault(row, ""))], ++number);
    }

    /// <summary>A column is a list, or, from pandas, an object whose keys name the rows.</summary>
    private static Dictionary<string, string> CellsByRow(JsonItem column)
    {
        var cells = new Dictionary<string, string>();
        if (column.IsArray)
        {
            foreach (JsonItem cell in column.Items())
                cells[Invariant($"{cells.Count}")] = Text(cell);
            return cells;
        }

        foreach (var (row, cell) in column.Members())
        {
            if (!cells.TryAdd(row, Text(cell)))
                throw cell.Invalid("two rows have this key. Save the table with orient='records'.");
        }
        return cells;
    }

    private static string Text(JsonItem? cell) => cell?.Element.ToString().Trim() ?? "";

    private static Shape ShapeOf(string path)
    {
        using StreamReader text = TextFile.Open(path, Limits.TableBytes);
        char[] start = new char[SampleLength];
        int length = TextFile.Guard(path, () => text.ReadBlock(start));
        try
        {
            return ShapeOf(Encoding.UTF8.GetBytes(start, 0, length));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            return Shape.None;
        }
    }

    /// <summary>A record holds plain values only, and one of them is a preparation.</summary>
    private static Shape ShapeOf(byte[] start)
    {
        var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var json = new Utf8JsonReader(start, isFinalBlock: false, new JsonReaderState(options));
        bool isList = json.Read() && json.TokenType == JsonTokenType.StartArray && json.Read();
        if (json.TokenType != JsonTokenType.StartObject)
            return Shape.None;

        var names = new List<string>();
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            names.Add(json.GetString()!);
            if (json.Read() && json.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject)
                return !isList && names is [string first] && StartsColumns(first) ? Shape.Columns : Shape.None;
        }

        if (!names.Exists(name => ColumnNames.Parse(name, 0, null).Role == ColumnRole.Preparation))
            return Shape.None;
        return isList ? Shape.Records : Shape.RecordPerLine;
    }

    private static bool StartsColumns(string name) =>
        ColumnNames.Compact(name) is "preparation" or "preparations" or "prep" or "input" or "inputstate";
}
