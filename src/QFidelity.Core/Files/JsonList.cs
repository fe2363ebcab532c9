using System.Text.Json.Nodes;

namespace QFidelity.Files;

/// <summary>Writes a sequence of numbers or texts as a JSON array.</summary>
internal static class JsonList
{
    public static JsonArray Of(IEnumerable<string?> texts) => new([.. texts.Select(text => (JsonNode?)text)]);

    public static JsonArray Of(IEnumerable<double> numbers) => new([.. numbers.Select(number => (JsonNode)number)]);

    public static JsonArray Of(IEnumerable<long> numbers) => new([.. numbers.Select(number => (JsonNode)number)]);
}
