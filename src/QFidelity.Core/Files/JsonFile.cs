using System.Text;
using System.Text.Json;

namespace QFidelity.Files;

/// <summary>Parses JSON, allowing the comments and trailing commas of a file edited by hand.</summary>
internal static class JsonFile
{
    public static JsonDocument Read(string path) => Parse(TextFile.Read(path, Limits.FileBytes), path);

    /// <summary>Whether a file is JSON: by its extension where that says, else by its first character.</summary>
    public static bool Recognizes(string path)
    {
        string extension = Path.GetExtension(path).ToUpperInvariant();
        if (extension is ".JSON" or ".JSONL" or ".NDJSON")
            return true;
        if (extension is ".CSV" or ".TSV")
            return false;
        using var reader = TextFile.Open(path, Limits.TableBytes);
        char[] start = new char[1024];
        int length = TextFile.Guard(path, () => reader.ReadBlock(start));
        ReadOnlySpan<char> text = start.AsSpan(0, length).TrimStart();
        return text is ['{' or '[', ..] || text.StartsWith("Counter({");
    }

    /// <summary>Every string in the document can be read without an exception.</summary>
    /// <param name="text">The JSON.</param>
    /// <param name="name">What to call it in a message.</param>
    public static JsonDocument Parse(string text, string name)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new QFidelityException(ErrorId.InvalidFile, $"{name} is empty. It should hold JSON.");
        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        try
        {
            CheckTokens(utf8, name);
            return JsonDocument.Parse(
                utf8,
                new()
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = Limits.Nesting,
                }
            );
        }
        catch (JsonException error)
        {
            throw NotJson(name, error);
        }
    }

    /// <summary>The error for text that does not parse.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="error">What the parser said.</param>
    /// <param name="linesBefore">The lines of the file that come before those that the parser saw.</param>
    public static QFidelityException NotJson(string name, JsonException error, int linesBefore = 0)
    {
        string reason = error.Message.Split(" LineNumber:")[0];
        return new QFidelityException(
            ErrorId.InvalidFile,
            Invariant(
                $"{name}, line {linesBefore + error.LineNumber + 1}: this is not valid JSON. "
                    + $"{reason} Check that the file is complete; from Python, write it with json.dump."
            ),
            error
        );
    }

    private static void CheckTokens(byte[] utf8, string name)
    {
        var reader = new Utf8JsonReader(
            utf8,
            new()
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = Limits.Nesting + 1,
            }
        );
        try
        {
            for (int tokens = 1; reader.Read(); tokens++)
            {
                if (tokens > Limits.JsonTokens)
                    Limits.Check(tokens, Limits.JsonTokens, $"The values in {name}", "Split it into several files.");
                if (
                    reader.CurrentDepth == Limits.Nesting
                    && reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject
                )
                    Limits.Check(
                        Limits.Nesting + 1,
                        Limits.Nesting,
                        $"The levels of nesting in {name}",
                        "Check that it is the right file."
                    );

                // Half a surrogate pair is valid JSON but throws when it is read.
                if (reader.ValueIsEscaped)
                    reader.GetString();
            }
        }
        catch (InvalidOperationException error)
        {
            int line = utf8.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n');
            throw new JsonException("A \\u escape is half of a character.", null, line, null, error);
        }
    }
}
