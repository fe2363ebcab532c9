using System.Text.Json;

namespace QFidelity.Files;

/// <summary>
/// A JSON value that knows its place, so that a value of the wrong kind is an InvalidFile that names it.
/// </summary>
internal readonly record struct JsonItem(JsonElement Element, string File, string Path = "")
{
    /// <summary>The start of a message: "job.json, at results[2].data".</summary>
    public string Where => Path.Length == 0 ? File : $"{File}, at {Path}";

    public bool IsObject => Element.ValueKind == JsonValueKind.Object;

    public bool IsArray => Element.ValueKind == JsonValueKind.Array;

    /// <summary>A member that must be present.</summary>
    public JsonItem this[string name] =>
        Find(name) ?? throw Invalid($"'{name}' is missing. Check that the file is complete and of the right kind.");

    /// <summary>A member; null when it is absent or null, or when this is no object.</summary>
    public JsonItem? Find(string name) =>
        IsObject && Element.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
            ? Member(name, value)
            : null;

    public bool Has(string name) => Find(name) is not null;

    public IEnumerable<JsonItem> Items()
    {
        var list = IsArray ? this : throw Expected("a list");
        return Element
            .EnumerateArray()
            .Select((value, index) => new JsonItem(value, list.File, Invariant($"{list.Path}[{index}]")));
    }

    public IEnumerable<(string Name, JsonItem Value)> Members()
    {
        var owner = IsObject ? this : throw Expected("an object");
        return Element.EnumerateObject().Select(member => (member.Name, owner.Member(member.Name, member.Value)));
    }

    public string Text() => Element.ValueKind == JsonValueKind.String ? Element.GetString()! : throw Expected("text");

    public double Number() =>
        Element.ValueKind == JsonValueKind.Number && Element.TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw Expected("a number");

    public int Integer(int least, int most = int.MaxValue) =>
        Element.ValueKind == JsonValueKind.Number
        && Element.TryGetDouble(out double value)
        && double.IsInteger(value)
        && value >= least
        && value <= most
            ? (int)value
            : throw Expected(Invariant($"a whole number from {least} to {most}"));

    public long Long() =>
        Element.ValueKind == JsonValueKind.Number && Element.TryGetInt64(out long value)
            ? value
            : throw Expected("a whole number");

    /// <summary>A raw count, or InvalidCounts.</summary>
    public long Count() =>
        Element.ValueKind != JsonValueKind.Number ? CountValue.From(Element.ToString(), Where)
        : CountValue.TryNumber(Element.GetRawText(), out long count, out string? problem) ? count
        : throw Invalid(problem, ErrorId.InvalidCounts);

    public QFidelityException Invalid(string problem, ErrorId id = ErrorId.InvalidFile) =>
        new(id, $"{Where}: {problem}");

    public QFidelityException Expected(string what) =>
        Invalid($"expected {what}, but found {Excerpt.Of(Element.GetRawText())}.");

    private JsonItem Member(string name, JsonElement value) =>
        new(value, File, Path.Length == 0 ? name : $"{Path}.{name}");
}
