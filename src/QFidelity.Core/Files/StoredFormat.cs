using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace QFidelity.Files;

/// <summary>A kind of JSON that we write and read back. It starts with its "format" and "version".</summary>
/// <param name="Kind">What it holds, in one word: "target".</param>
/// <param name="Version">The version written. It and every earlier one can be read.</param>
internal sealed record StoredFormat(string Kind, int Version)
{
    private const string Prefix = "qfidelity-";

    /// <summary>For JSON on one line, escaping no more than JSON requires.</summary>
    public static JsonSerializerOptions OneLine { get; } =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>Whether the JSON claims to be one of ours, of any kind.</summary>
    public static bool Marks(JsonItem json) =>
        json.Find("format") is { Element.ValueKind: JsonValueKind.String } format
        && format.Text().StartsWith(Prefix, StringComparison.Ordinal);

    /// <summary>Writes JSON in UTF-8, indented, escaping no more than JSON requires.</summary>
    public static void Save(JsonNode json, Stream stream)
    {
        using (
            var writer = new Utf8JsonWriter(
                stream,
                new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
            json.WriteTo(writer);
        stream.WriteByte((byte)'\n');
    }

    /// <summary>A new object with the format and version, to add the content to.</summary>
    public JsonObject Envelope() => new() { ["format"] = Prefix + Kind, ["version"] = Version };

    /// <summary>The stored version. Another kind of JSON, or a newer version, is an InvalidFile.</summary>
    public int Check(JsonItem json)
    {
        if (!Marks(json))
            throw json.Invalid(
                $"this is not a QFidelity {Kind}: it lacks \"format\": \"{Prefix}{Kind}\". "
                    + $"Check that it is the right file."
            );
        if (json["format"].Text()[Prefix.Length..] is var kind && kind != Kind)
            throw json.Invalid(
                $"this is a QFidelity {Excerpt.Of(kind)} file, and a '{Kind}' file is needed. "
                    + $"Check that it is the right file."
            );

        int version = json["version"].Integer(least: 1);
        return version <= Version
            ? version
            : throw json.Invalid(
                Invariant(
                    $"this {Kind} has format version {version}, and this release reads up to version {Version}. "
                        + $"Update QFidelity."
                )
            );
    }
}
