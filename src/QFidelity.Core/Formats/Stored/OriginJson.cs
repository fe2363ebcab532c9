using System.Text.Json;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Stored;

/// <summary>Where counts came from, inside an estimate or beside a row of counts.</summary>
internal static class OriginJson
{
    public static JsonObject Write(Origin origin) =>
        new()
        {
            ["label"] = origin.Label,
            ["device"] = origin.Device,
            ["simulation"] = origin.Simulation,
            ["simulated"] = origin.IsSimulated,
        };

    public static Origin Read(JsonItem json)
    {
        JsonItem simulated = json["simulated"];
        if (simulated.Element.ValueKind is not (JsonValueKind.True or JsonValueKind.False))
            throw simulated.Expected("true or false");

        return new Origin(
            json.Find("label")?.Text(),
            json.Find("device")?.Text(),
            json.Find("simulation")?.Text(),
            simulated.Element.GetBoolean()
        );
    }
}
