using System.Globalization;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Checkpoints;

/// <summary>
/// The batches of one run, in order. Each lists its draws by column, with the id that each was run under. A design is
/// stored only with the first batch that uses it.
/// </summary>
internal sealed class BatchJson
{
    private Design? _design;

    public JsonNode Write(Batch batch)
    {
        var settings = batch.Settings.ToDictionary(setting => setting.Key);
        JsonObject json = new()
        {
            ["below"] = Write(batch.Stakes.Below),
            ["above"] = Write(batch.Stakes.Above),
            ["random"] = batch.RandomState.ToString(CultureInfo.InvariantCulture),
            ["preparation"] = JsonList.Of(batch.Draws.Select(draw => draw.Key.ToString())),
            ["draws"] = JsonList.Of(batch.Draws.Select(draw => draw.Count)),
            ["setting"] = JsonList.Of(batch.Draws.Select(draw => (long)settings[draw.Key].Id)),
            ["shots"] = JsonList.Of(batch.Draws.Select(draw => settings[draw.Key].Shots)),
        };

        if (batch.Stakes.Aim is { } aim)
            json["aim"] = Write(aim);
        if (batch.Design != _design)
            json["design"] = DesignJson.Write(batch.Design);
        _design = batch.Design;
        return json;
    }

    public Batch Read(JsonItem json, Pvm target, PreparationError error, Work work)
    {
        if (json.Has("design") || _design is null)
        {
            // A table holds its scores as they were corrected. Any other design computes them.
            Design stored = DesignJson.Read(json["design"], target, work);
            _design = stored is TableDesign ? stored : stored.Corrected(error, work);
        }

        SettingKey[] keys = [.. json["preparation"].Items().Select(key => SettingKey.Parse(key.Text()))];
        Draw[] draws = [.. keys.Zip(json["draws"].Items(), (key, count) => new Draw(key, count.Count()))];

        int[] ids = [.. json["setting"].Items().Select(id => id.Integer(least: 1))];
        var settings = json["shots"]
            .Items()
            .Select((shots, at) => new Setting(target, ids[at], keys[at], shots.Count()));

        Aim? aim = json.Has("aim") ? ReadAim(json["aim"]) : null;
        var stakes = new Stakes(ReadBet(json["below"]), ReadBet(json["above"]), aim);
        long randomState = long.Parse(json["random"].Text(), CultureInfo.InvariantCulture);
        return new Batch(_design, draws, [.. settings.OrderBy(setting => setting.Id)], stakes, randomState);
    }

    private static JsonObject Write(Bet bet) => new() { ["bound"] = bet.Bound, ["fraction"] = bet.Fraction };

    private static JsonObject Write(Aim aim) =>
        new()
        {
            ["horizon"] = aim.Horizon,
            ["mean"] = aim.Mean,
            ["variance"] = aim.Variance,
            ["skew"] = aim.Skew,
        };

    private static Aim ReadAim(JsonItem json) =>
        new(json["horizon"].Number(), json["mean"].Number(), json["variance"].Number(), json["skew"].Number());

    private static Bet ReadBet(JsonItem json) => new(json["bound"].Number(), json["fraction"].Number());
}
