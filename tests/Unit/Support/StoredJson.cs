namespace QFidelity.Tests.Support;

/// <summary>Hands text to the reader of a stored format, as the file stored.json.</summary>
internal static class StoredJson
{
    public static T Parse<T>(string text, Func<JsonItem, Work, T> read)
    {
        using var document = JsonFile.Parse(text, "stored.json");
        return read(new JsonItem(document.RootElement, "stored.json"), Work.Silent);
    }
}
