namespace QFidelity.Tests.Estimation;

public class PassDriftTests
{
    [Theory]
    [InlineData(Protocol.Optimized)]
    [InlineData(Protocol.Efficient)]
    [InlineData(Protocol.Global)]
    public void A_device_that_worsens_in_the_last_pass_is_found(Protocol protocol)
    {
        List<string> warnings = [];
        FidelityPlan plan = Planner.Plan(Catalogue.Bell(), new() { Protocol = protocol, Shots = 24_000 }, Work.Silent);
        FidelityEstimate estimate = plan.Score(
            Run(plan, pass => pass == 4 ? 0.2 : 0.05, seed: 1),
            work: Trials.Noting(warnings)
        );

        Assert.True(estimate.Drifted);
        Assert.Contains(warnings, warning =>
            warning.Contains("passes 1 to 3 of 4 scored higher", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.3)]
    public void A_steady_device_is_hardly_ever_accused(double noise)
    {
        // At one false alarm in 1,000, three or more in 300 runs would happen 4 times in 1,000.
        FidelityPlan plan = Planner.Plan(Catalogue.Bell(), new() { Shots = 6000 }, Work.Silent);
        var ranking = plan.Scoring.Ranking(plan.Pvm, new SeededRandom(0, RandomStream.Model), Work.Silent);
        int accused = Enumerable
            .Range(1, 300)
            .Count(seed => PassDrift.Find(Run(plan, _ => noise, seed), ranking, Work.Silent) is not null);
        Assert.InRange(accused, 0, 2);
    }

    private static CountSet Run(FidelityPlan plan, Func<int, double> noiseInPass, long seed)
    {
        var counts = new CountSet();
        foreach (var pass in plan.Settings.GroupBy(setting => setting.Pass))
        {
            SimulatedDevice device = Simulated.Device(plan.Pvm, new() { Depolarizing = noiseInPass(pass.Key) });
            device.Run(
                [.. pass],
                seed,
                (setting, answer) => counts.Add(setting.Key, answer, setting.Pass),
                Work.Silent
            );
        }

        return counts;
    }
}
