using System.Text.Json.Nodes;

namespace QFidelity.Formats.Plans;

/// <summary>
/// A plan with all that scores its counts, so that nothing is drawn again. Lists are stored by column, and a "setting"
/// is an id. A checksum covers whatever decides the estimate: an edited or damaged plan would otherwise give a
/// confident wrong number.
/// </summary>
internal static class PlanJson
{
    private static readonly StoredFormat Format = new("plan", 1);

    public static JsonNode Write(FidelityPlan plan, Work work)
    {
        JsonObject json = Format.Envelope();
        (json["protocol"], json["precision"], json["confidence"], json["seed"]) = (
            plan.Protocol,
            plan.Precision,
            plan.Confidence,
            plan.Seed
        );
        json["target"] = TargetJson.Write(plan.Pvm);
        json["settings"] = new JsonObject
        {
            ["preparation"] = JsonList.Of(plan.Settings.Select(setting => setting.Preparation)),
            ["shots"] = JsonList.Of(plan.Settings.Select(setting => setting.Shots)),
        };
        json["scoring"] = Write(
            plan.Scoring,
            plan.Settings.DistinctBy(setting => setting.Preparation)
                .ToDictionary(setting => setting.Preparation, setting => (long)setting.Id)
        );
        using var written = JsonFile.Parse(json.ToJsonString(StoredFormat.OneLine), PlanFolder.PlanFile);
        json["checksum"] = Checksum(new JsonItem(written.RootElement, PlanFolder.PlanFile), work);
        return json;
    }

    public static FidelityPlan Read(JsonItem json, Work work)
    {
        Format.Check(json);
        if (json["checksum"].Text() != Checksum(json, work))
            throw json.Invalid(
                "the target, settings or scores have changed since the plan was exported, so counts cannot be "
                    + "scored against it. Use the file as Export-FidelityPlan wrote it."
            );

        Pvm target = TargetJson.Read(json["target"], work);
        var protocol = Enum.Parse<Protocol>(json["protocol"].Text());
        string[] preparations = [.. json["settings"]["preparation"].Items().Select(item => item.Text())];
        double confidence = json["confidence"].Number();
        return new FidelityPlan(
            target,
            protocol,
            new Accuracy(
                json["precision"].Number(),
                confidence is > 0 and < 1
                    ? confidence
                    : throw json["confidence"].Expected("a confidence between 0 and 1")
            ),
            json["seed"].Long(),
            preparations.Zip(json["settings"]["shots"].Items().Select(item => item.Count())),
            Read(json["scoring"], target, protocol, preparations, work)
        );
    }

    private static string Checksum(JsonItem json, Work work) =>
        JsonChecksum.Of(
            [
                json["protocol"].Element,
                json["target"]["sources"].Element,
                json["settings"].Element,
                json["scoring"].Element,
            ],
            work
        );

    private static JsonObject Write(Scoring scoring, Dictionary<string, long> ids) =>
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
                ["kind"] = "draws",
                ["noise"] = drawn.Noise,
                ["design"] = DesignJson.Write(drawn.Design),
                ["setting"] = JsonList.Of(drawn.Draws.Select(draw => ids[draw.Preparation])),
                ["draws"] = JsonList.Of(drawn.Draws.Select(draw => draw.Count)),
            },
            _ => Write((PaperScoring)scoring, ids),
        };

    private static JsonObject Write(PaperScoring paper, Dictionary<string, long> ids) =>
        new()
        {
            ["kind"] = "terms",
            ["precision"] = paper.Accuracy?.Precision,
            ["confidence"] = paper.Accuracy?.Confidence,
            ["setting"] = JsonList.Of(paper.Shares.Select(share => ids[share.Preparation])),
            ["pauli"] = JsonList.Of(paper.Shares.Select(share => share.Term.Pauli ?? "")),
            ["outcome"] = JsonList.Of(paper.Shares.Select(share => share.Term.Outcome ?? "")),
            ["shots"] = JsonList.Of(paper.Shares.Select(share => share.Shots)),
            ["weight"] = JsonList.Of(paper.Shares.Select(share => share.Weight)),
        };

    private static Scoring Read(JsonItem json, Pvm target, Protocol protocol, string[] preparations, Work work)
    {
        string kind = json["kind"].Text();
        if (kind == "table")
            return new TableScoring((TableDesign)DesignJson.Read(json["design"], target, work), json["noise"].Number());

        var settings = json["setting"].Items().Select(id => preparations[id.Integer(1, preparations.Length) - 1]);
        if (kind == "draws")
            return new DrawScoring(
                DesignJson.Read(json["design"], target, work),
                json["noise"].Number(),
                [.. settings.Zip(json["draws"].Items().Select(count => count.Count()))]
            );

        var terms = json["pauli"]
            .Items()
            .Zip(json["outcome"].Items(), (pauli, outcome) => new Term(Optional(pauli), Optional(outcome)));
        var sizes = json["shots"]
            .Items()
            .Zip(json["weight"].Items(), (shots, weight) => (Shots: shots.Count(), Weight: weight.Number()));
        return new PaperScoring(
            PaperProtocol.For(protocol, target),
            json.Find("precision") is { } precision
                ? new Accuracy(precision.Number(), json["confidence"].Number())
                : null,
            [
                .. settings
                    .Zip(terms, sizes)
                    .Select(share => new Share(share.First, share.Second, share.Third.Shots, share.Third.Weight)),
            ]
        );

        static string? Optional(JsonItem text) => text.Text() is { Length: > 0 } value ? value : null;
    }
}
