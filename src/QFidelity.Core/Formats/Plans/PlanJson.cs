using System.Text.Json.Nodes;

namespace QFidelity.Formats.Plans;

/// <summary>
/// A plan with all that scores its counts, so that nothing is drawn again. Lists are stored by column, and a "setting"
/// is an id. A checksum covers whatever decides the estimate: an edited or damaged plan would otherwise give a
/// confident wrong number.
/// </summary>
internal static class PlanJson
{
    private static readonly StoredFormat Format = new("plan", FidelityPlan.CurrentVersion);

    public static JsonNode Write(FidelityPlan plan, Work work)
    {
        JsonObject json = (Format with { Version = plan.Version }).Envelope();
        json["protocol"] = plan.Protocol;
        json["precision"] = plan.Precision;
        json["confidence"] = plan.Confidence;
        json["seed"] = plan.Seed;
        if (plan.Complete)
            json["complete"] = true;
        json["target"] = TargetJson.Write(plan.Pvm);
        json["settings"] = new JsonObject
        {
            ["preparation"] = JsonList.Of(plan.Settings.Select(setting => setting.Key.ToString())),
            ["shots"] = JsonList.Of(plan.Settings.Select(setting => setting.Shots)),
        };
        if (plan.Passes > 1)
            json["settings"]!["pass"] = JsonList.Of(plan.Settings.Select(setting => (long)setting.Pass));

        var firstIds = plan
            .Settings.DistinctBy(setting => setting.Key)
            .ToDictionary(setting => setting.Key, setting => (long)setting.Id);
        json["scoring"] = Write(plan.Scoring, firstIds);

        using var written = JsonFile.Parse(json.ToJsonString(StoredFormat.OneLine), PlanFolder.PlanFile);
        json["checksum"] = Checksum(new JsonItem(written.RootElement, PlanFolder.PlanFile), plan.Version, work);
        return json;
    }

    public static FidelityPlan Read(JsonItem json, Work work)
    {
        int version = Format.Check(json);
        if (json["checksum"].Text() != Checksum(json, version, work))
            throw json.Invalid(
                "the target, settings, scores, seed or confidence have changed since the plan was exported, so "
                    + "counts cannot be "
                    + "scored against it. Use the file as Export-FidelityPlan wrote it."
            );

        Pvm target = TargetJson.Read(json["target"], work);
        var protocol = Enum.Parse<Protocol>(json["protocol"].Text());
        SettingKey[] keys = [.. json["settings"]["preparation"].Items().Select(item => SettingKey.Parse(item.Text()))];
        int[]? passes = json["settings"].Find("pass")?.Items().Select(pass => pass.Integer(least: 1)).ToArray();
        var settings = json["settings"]
            ["shots"]
            .Items()
            .Select((shots, at) => new Allotment(keys[at], shots.Count(), passes?[at] ?? 1));

        double confidence = json["confidence"].Number();
        if (confidence is not (> 0 and < 1))
            throw json["confidence"].Expected("a confidence between 0 and 1");

        var accuracy = new Accuracy(json["precision"].Number(), confidence);
        Scoring scoring = Read(json["scoring"], target, protocol, keys, work);
        return new FidelityPlan(target, protocol, accuracy, json["seed"].Long(), settings, scoring)
        {
            Version = version,
            Complete = version > 1 && json.Has("complete"),
        };
    }

    /// <summary>
    /// Since version 2 it covers all but the names in the target. The seed counts as text, since a double would round
    /// it.
    /// </summary>
    private static string Checksum(JsonItem json, int version, Work work)
    {
        if (version == 1)
            return JsonChecksum.Of(
                [
                    json["protocol"].Element,
                    json["target"]["sources"].Element,
                    json["settings"].Element,
                    json["scoring"].Element,
                ],
                work
            );

        var ofPlan = json.Members().Where(member => member.Name is not ("checksum" or "target"));
        var ofTarget = json["target"].Members().Where(member => member.Name is not ("name" or "effects"));
        var covered = ofPlan.Concat(ofTarget).OrderBy(member => member.Name, StringComparer.Ordinal);
        string hash = JsonChecksum.Of(covered.Select(member => member.Value.Element), work);
        return Digest.Of(Invariant($"{hash} {json["seed"].Long()}"));
    }

    private static JsonObject Write(Scoring scoring, Dictionary<SettingKey, long> ids) =>
        scoring switch
        {
            TableScoring table => new()
            {
                ["kind"] = "table",
                ["noise"] = table.Noise,
                ["design"] = DesignJson.Write(table.Design),
            },
            DrawScoring drawn => new()
            {
                ["kind"] = drawn.IsEverySetting ? "every" : "draws",
                ["noise"] = drawn.Noise,
                ["design"] = DesignJson.Write(drawn.Design),
                ["setting"] = JsonList.Of(drawn.Draws.Select(draw => ids[draw.Key])),
                ["draws"] = JsonList.Of(drawn.Draws.Select(draw => draw.Count)),
            },
            _ => Write((PaperScoring)scoring, ids),
        };

    private static JsonObject Write(PaperScoring paper, Dictionary<SettingKey, long> ids) =>
        new()
        {
            ["kind"] = "terms",
            ["precision"] = paper.Accuracy?.Precision,
            ["confidence"] = paper.Accuracy?.Confidence,
            ["setting"] = JsonList.Of(paper.Shares.Select(share => ids[share.Preparation])),
            ["pauli"] = JsonList.Of(paper.Shares.Select(share => share.Term.Pauli ?? "")),
            ["outcome"] = JsonList.Of(paper.Shares.Select(share => share.Term.Outcome?.ToString() ?? "")),
            ["shots"] = JsonList.Of(paper.Shares.Select(share => share.Shots)),
            ["weight"] = JsonList.Of(paper.Shares.Select(share => share.Weight)),
        };

    private static Scoring Read(JsonItem json, Pvm target, Protocol protocol, SettingKey[] keys, Work work)
    {
        string kind = json["kind"].Text();
        if (kind == "table")
            return new TableScoring((TableDesign)DesignJson.Read(json["design"], target, work), json["noise"].Number());

        SettingKey[] settings = [.. json["setting"].Items().Select(id => keys[id.Integer(1, keys.Length) - 1])];
        if (kind is "draws" or "every")
        {
            Draw[] draws = [.. settings.Zip(json["draws"].Items(), (key, count) => new Draw(key, count.Count()))];
            return new DrawScoring(DesignJson.Read(json["design"], target, work), json["noise"].Number(), draws)
            {
                IsEverySetting = kind == "every",
            };
        }

        Accuracy? accuracy = json.Find("precision") is { } precision
            ? new Accuracy(precision.Number(), json["confidence"].Number())
            : null;
        return new PaperScoring(PaperProtocol.For(protocol, target), accuracy, ReadShares(json, settings));
    }

    private static Share[] ReadShares(JsonItem json, SettingKey[] settings)
    {
        Term[] terms =
        [
            .. json["pauli"]
                .Items()
                .Zip(json["outcome"].Items(), (pauli, outcome) => ReadTerm(pauli.Text(), outcome.Text())),
        ];
        long[] shots = [.. json["shots"].Items().Select(count => count.Count())];
        double[] weights = [.. json["weight"].Items().Select(weight => weight.Number())];
        return [.. settings.Select((key, at) => new Share(key.Preparation, terms[at], shots[at], weights[at]))];
    }

    /// <summary>Empty text stands for a part that the protocol does not draw.</summary>
    private static Term ReadTerm(string pauli, string outcome) =>
        new(pauli.Length > 0 ? pauli : null, outcome.Length > 0 ? Outcome.Parse(outcome) : null);
}
