using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace QFidelity.Formats.Stored;

/// <summary>
/// An estimate with its target and its counts, so that it can be diagnosed and reported after a job or Import-Clixml.
/// </summary>
internal static class EstimateJson
{
    private static readonly StoredFormat Format = new("estimate", 2);

    public static JsonNode Write(FidelityEstimate estimate)
    {
        Evidence evidence = estimate.Evidence;
        JsonObject json = Format.Envelope();
        (json["protocol"], json["confidence"], json["seed"], json["drifted"]) = (
            estimate.Protocol,
            estimate.Confidence,
            estimate.Seed,
            estimate.Drifted
        );
        json["time"] = evidence.Time.ToString("O", CultureInfo.InvariantCulture);
        json["origin"] = OriginJson.Write(evidence.Origin);
        json["consistent"] = evidence.Consistent;
        json["warnings"] = new JsonArray([.. evidence.Warnings.Select(warning => (JsonNode?)warning)]);
        json["options"] = new JsonObject(
            evidence.Options.Select(option => KeyValuePair.Create(option.Name, (JsonNode?)option.Value))
        );
        json["preparationError"] = evidence.Error.IsNone ? null : JsonList.Of(evidence.Error.Chances);
        if (evidence.Error.Final is { } final)
            json["finalReadoutError"] = JsonList.Of(final.Chances);
        if (evidence.Passes > 1)
            json["passes"] = evidence.Passes;
        if (evidence.Outcomes is { } outcomes)
            json["outcomes"] = Write(outcomes);
        if (evidence.Success is { } success)
            json["success"] = Write(success);
        if (evidence.Exposures is { } exposures)
            json["exposures"] = new JsonObject(
                exposures.Select(row => KeyValuePair.Create($"{row.Key}", (JsonNode?)row.Value))
            );
        json["history"] = new JsonArray([
            .. evidence.History.Select(step => new JsonObject
            {
                ["shots"] = step.Shots,
                ["raw"] = step.Interval.Raw,
                ["lower"] = step.Interval.Lower,
                ["upper"] = step.Interval.Upper,
            }),
        ]);
        json["target"] = TargetJson.Write(evidence.Target);
        json["counts"] = Write(evidence.Counts);
        if (evidence.Draws is { } draws)
            json["draws"] = JsonList.Of(evidence.Counts.Keys.Select(key => draws[key]));
        return json;
    }

    public static FidelityEstimate Read(JsonItem json, Work work)
    {
        Format.Check(json);
        Pvm target = TargetJson.Read(json["target"], work);
        CountSet counts = ReadCounts(json["counts"]);
        Milestone[] history =
        [
            .. json["history"].Items().Select(step => new Milestone(step["shots"].Count(), ReadInterval(step))),
        ];
        var evidence = new Evidence(
            target,
            counts.Shots == 0 && json.Has("exposures") ? counts : counts.ConformedTo(target, work),
            PreparationError
                .From(Chances("preparationError"), target.Qubits)
                .WithFinal(Chances("finalReadoutError"), target.OutputQubits),
            history.Length > 0 ? history : throw json["history"].Expected("at least one interval"),
            [.. json["options"].Members().Select(option => new RunOption(option.Name, option.Value.Text()))],
            DateTimeOffset.TryParse(json["time"].Text(), CultureInfo.InvariantCulture, out var time)
                ? time
                : throw json["time"].Expected("a date and time")
        )
        {
            Draws = json.Find("draws") is { } draws ? ReadDraws(draws, counts) : null,
            Outcomes = json.Find("outcomes") is { } outcomes ? ReadInterval(outcomes) : null,
            Success = json.Find("success") is { } success ? ReadInterval(success) : null,
            Exposures = json.Find("exposures") is { } exposures ? ReadExposures(exposures, counts, target) : null,
            Passes = json.Find("passes")?.Integer(0) ?? 0,
            Origin = json.Find("origin") is { } origin ? OriginJson.Read(origin) : Origin.Unknown,
            Consistent = json.Find("consistent") is { } consistent ? ReadFlag(consistent) : null,
            Warnings = new WarningLog(json.Find("warnings")?.Items().Select(warning => warning.Text()) ?? []),
        };
        if (counts.HasLost && !evidence.IsLossy)
            throw json.Invalid("it has lost shots, but no success probability.");
        return new FidelityEstimate(
            evidence,
            json["protocol"].Text(),
            json["confidence"].Number(),
            json.Find("seed")?.Long(),
            json["drifted"].Element.ValueKind == JsonValueKind.True
        );

        List<double>? Chances(string name) => json.Find(name)?.Items().Select(chance => chance.Number()).ToList();
    }

    private static bool ReadFlag(JsonItem json) =>
        json.Element.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? json.Element.GetBoolean()
            : throw json.Expected("true or false");

    private static Dictionary<SettingKey, double> ReadDraws(JsonItem json, CountSet counts)
    {
        double[] draws = [.. json.Items().Select(count => count.Number())];
        return draws.Length == counts.Keys.Count && Array.TrueForAll(draws, count => count is > 0 and <= Limits.Shots)
            ? counts.Keys.Zip(draws).ToDictionary()
            : throw json.Expected("a positive number for each setting");
    }

    private static JsonObject Write(Interval interval) =>
        new()
        {
            ["raw"] = interval.Raw,
            ["lower"] = interval.Lower,
            ["upper"] = interval.Upper,
        };

    private static Dictionary<SettingKey, double> ReadExposures(JsonItem json, CountSet counts, Pvm target)
    {
        Dictionary<SettingKey, double> exposures = [];
        foreach (var (setting, exposure) in json.Members())
        {
            SettingKey key = QFidelityException.In(exposure.Where, () => SettingKey.Parse(setting));
            CountShape.CheckKey(key, target);
            exposures[key] = exposure.Number() > 0 ? exposure.Number() : throw exposure.Expected("a number above 0");
        }

        return exposures.Count > 0 && counts.Keys.All(exposures.ContainsKey)
            ? exposures
            : throw json.Expected("one for every setting");
    }

    private static JsonObject Write(CountSet counts)
    {
        JsonObject json = [];
        foreach (SettingKey key in counts.Keys)
            json[$"{key}"] = new JsonObject(
                counts.Of(key).Select(count => KeyValuePair.Create($"{count.Outcome}", (JsonNode?)count.Shots))
            );
        return json;
    }

    private static CountSet ReadCounts(JsonItem json)
    {
        var counts = new CountSet();
        foreach (var (setting, outcomes) in json.Members())
        {
            SettingKey key = QFidelityException.In(outcomes.Where, () => SettingKey.Parse(setting));
            foreach (var (outcome, shots) in outcomes.Members())
                counts.Add(key, QFidelityException.In(outcomes.Where, () => Outcome.Parse(outcome)), shots.Count());
        }

        return counts;
    }

    /// <summary>A verdict reads only the ends, so ends that no estimate has must not reach it.</summary>
    private static Interval ReadInterval(JsonItem json)
    {
        var interval = new Interval(json["raw"].Number(), json["lower"].Number(), json["upper"].Number());
        return interval is { Lower: >= 0, Upper: <= 1 } && interval.Lower <= interval.Upper
            ? interval
            : throw json.Expected("an interval within 0 and 1");
    }
}
