using System.Text.Json.Nodes;

namespace QFidelity.Formats.Checkpoints;

internal static class RunTermsJson
{
    public static JsonNode Write(RunTerms terms) =>
        new JsonObject
        {
            ["lowerRisk"] = terms.LowerRisk,
            ["plannedDraws"] = Math.Min(terms.PlannedDraws, double.MaxValue),
            ["mostDraws"] = terms.Budget.MostDraws,
            ["shotsPerDraw"] = terms.Budget.ShotsPerDraw,
            ["limit"] = terms.Budget.Limit,
        };

    public static RunTerms Read(JsonItem json)
    {
        var budget = new RunBudget(json["mostDraws"].Count(), json["shotsPerDraw"].Count(), json["limit"].Text());
        return new RunTerms(json["lowerRisk"].Number(), json["plannedDraws"].Number(), budget);
    }
}
