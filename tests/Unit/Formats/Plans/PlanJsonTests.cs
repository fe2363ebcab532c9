using System.Text.Json.Nodes;
using static QFidelity.Tests.Formats.Plans.SamplePlans;

namespace QFidelity.Tests.Formats.Plans;

public class PlanJsonTests
{
    [Theory]
    [MemberData(nameof(Kinds), MemberType = typeof(SamplePlans))]
    public void A_plan_reads_back_and_scores_to_the_last_bit(string kind)
    {
        FidelityPlan plan = Of(kind);
        string text = PlanJson.Write(plan, Work.Silent).ToJsonString();
        FidelityPlan copy = StoredJson.Parse(text, PlanJson.Read);

        Assert.Equal(text, PlanJson.Write(copy, Work.Silent).ToJsonString());
        Assert.Equal(
            plan.Settings.Select(setting => (setting.Id, setting.Preparation, setting.Shots)),
            copy.Settings.Select(setting => (setting.Id, setting.Preparation, setting.Shots))
        );
        var counts = SamplePlans.Counts(plan);
        Assert.Equal(plan.Score(counts).Interval, copy.Score(counts).Interval);
        if (plan.Protocol != nameof(Protocol.Global))
            Assert.Equal(plan.Score(counts, 0.02).Interval, copy.Score(counts, 0.02).Interval);
    }

    [Fact]
    public void The_samples_reach_every_design_and_way_of_scoring()
    {
        Type[] reached =
        [
            .. ((IEnumerable<object[]>)Kinds)
                .Select(row => Of((string)row[0]).Scoring)
                .SelectMany(scoring => new[] { scoring.GetType(), (scoring as DrawScoring)?.Design.GetType() })
                .OfType<Type>(),
        ];
        Assert.Empty(
            typeof(Design)
                .Assembly.GetTypes()
                .Where(type => type.IsSubclassOf(typeof(Design)) || type.IsSubclassOf(typeof(Scoring)))
                .Except(reached)
                // It follows from a FlowDesign, and is never stored.
                .Except([typeof(FlowOutcomeDesign)])
        );
    }

    [Theory]
    [InlineData("protocol", "\"Direct\"")]
    [InlineData("seed", "6")]
    [InlineData("confidence", "0.5")]
    [InlineData("precision", "0.5")]
    [InlineData("version", "1")]
    [InlineData("settings.shots", "[1]")]
    [InlineData("settings.preparation", "[]")]
    [InlineData("scoring.noise", "0.5")]
    [InlineData("scoring.design.scores", "[1e999]")]
    [InlineData("target.sources", "[]")]
    public void An_edit_that_could_change_the_estimate_is_refused(string path, string value) =>
        Refusal.Of(ErrorId.InvalidFile, () => Edited(path, value), "stored.json", "changed since");

    [Fact]
    public void The_name_may_be_edited() => Assert.Equal("Analyser", Edited("target.name", "\"Analyser\"").Target);

    [Fact]
    public void A_newer_version_is_refused() =>
        Refusal.Of(ErrorId.InvalidFile, () => Edited("version", "3"), "Update QFidelity");

    private static FidelityPlan Edited(string path, string value)
    {
        JsonNode json = PlanJson.Write(Of("table"), Work.Silent);
        string[] names = path.Split('.');
        names[..^1].Aggregate(json, (node, name) => node[name]!)[names[^1]] = JsonNode.Parse(value);
        return StoredJson.Parse(json.ToJsonString(), PlanJson.Read);
    }
}
