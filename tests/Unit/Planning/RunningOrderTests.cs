namespace QFidelity.Tests.Planning;

public class RunningOrderTests
{
    [Theory]
    [InlineData(12_000, null, null, null, 4, 48)]
    [InlineData(12_000, 1, null, null, 1, 12)]
    [InlineData(12_000, 10, null, null, 10, 120)]
    [InlineData(12_000, null, 30, null, 2, 24)]
    [InlineData(12_000, 10, 12, null, 1, 12)]
    [InlineData(12_000, null, null, 500L, 2, 24)]
    [InlineData(12_000, null, null, 50L, 4, 240)]
    [InlineData(1_200, null, null, null, 1, 12)]
    public void Every_pass_gives_every_preparation_its_share(
        long shots,
        int? passes,
        int? maxSettings,
        long? size,
        int expectedPasses,
        int settings
    )
    {
        List<string> warnings = [];
        var options = new PlanOptions
        {
            Shots = shots,
            Passes = passes,
            MaxSettings = maxSettings,
            ShotsPerSetting = size,
        };
        FidelityPlan plan = Planner.Plan(Catalogue.Bell(), options, Trials.Noting(warnings));

        Assert.Equal((expectedPasses, settings, shots), (plan.Passes, plan.SettingCount, plan.Shots));
        Assert.Equal(
            plan.Settings.Select(setting => setting.Pass).Order(),
            plan.Settings.Select(setting => setting.Pass)
        );
        Assert.All(plan.Settings.GroupBy(setting => (setting.Pass, setting.Key)), visit =>
            Assert.Equal(shots / 12.0 / expectedPasses, visit.Sum(setting => setting.Shots), 1.0)
        );
        Assert.Equal(passes > expectedPasses ? 1 : 0, warnings.Count);
    }

    [Fact]
    public void A_steady_drift_gives_every_preparation_the_same_mean_time()
    {
        FidelityPlan plan = Planner.Plan(Catalogue.Bell(), new() { Shots = 12_000, Seed = 3 }, Work.Silent);
        Assert.All(plan.Settings.GroupBy(setting => setting.Key), visits =>
            Assert.Equal(24.5, visits.Average(setting => setting.Id))
        );
    }

    [Theory]
    [InlineData(10_000, 10, null, "-MaxSettings 10")]
    [InlineData(8_000, null, 1000L, "-ShotsPerSetting 1,000")]
    public void A_limit_that_ruins_the_precision_is_named(long shots, int? maxSettings, long? size, string limit)
    {
        List<string> warnings = [];
        var options = new PlanOptions
        {
            Shots = shots,
            MaxSettings = maxSettings,
            ShotsPerSetting = size,
        };
        FidelityPlan plan = Planner.Plan(Catalogue.Bell(), options, Trials.Noting(warnings));

        Assert.StartsWith(limit, Assert.Single(warnings), StringComparison.Ordinal);
        Assert.InRange(plan.ExpectedPrecision, 0.1, 1);
    }
}
