using System.Text.Json;

namespace QFidelity.Tests.Formats;

public class EstimateJsonTests
{
    private static readonly FidelityEstimate Estimate = Trials
        .Run(
            Catalogue.Bell(),
            new SimulatedDevice(Catalogue.Bell(), new() { Depolarizing = 0.1 }, Work.Silent),
            new()
            {
                Accuracy = new(0.05, 0.9),
                Seed = long.MaxValue,
                MaxShots = 9000,
            },
            PreparationError.From([0.01, 0.02], 2),
            null,
            Work.Silent
        )
        .From(new Origin("night 1", "bench <A>", "simulated Bell", IsSimulated: true));

    [Fact]
    public void An_estimate_reads_back_with_its_evidence()
    {
        FidelityEstimate copy = StoredJson.Parse(EstimateJson.Write(Estimate).ToJsonString(), EstimateJson.Read);
        Assert.Equal(JsonSerializer.Serialize(Estimate), JsonSerializer.Serialize(copy));
        Assert.Equal(Estimate.Evidence.Counts.Rows, copy.Evidence.Counts.Rows);
        Assert.Equal(Estimate.Evidence.History, copy.Evidence.History);
        Assert.Equal(Estimate.Evidence.Options, copy.Evidence.Options);
        Assert.Equal(Estimate.Evidence.Error.Chances, copy.Evidence.Error.Chances);
        Assert.Equal(Estimate.Evidence.Time, copy.Evidence.Time);
        Assert.Equal(Estimate.Evidence.Origin, copy.Evidence.Origin);
    }

    [Theory]
    [InlineData("\"version\":2", "\"version\":99", "Update QFidelity")]
    [InlineData("\"lower\":0", "\"lower\":1", "within 0 and 1")]
    public void Damage_is_refused(string original, string damaged, string fragment) =>
        Refusal.Of(
            ErrorId.InvalidFile,
            () =>
                StoredJson.Parse(
                    EstimateJson.Write(Estimate).ToJsonString().Replace(original, damaged, StringComparison.Ordinal),
                    EstimateJson.Read
                ),
            fragment
        );
}
