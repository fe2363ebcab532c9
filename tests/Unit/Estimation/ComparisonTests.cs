namespace QFidelity.Tests.Estimation;

public sealed class ComparisonTests
{
    [Fact]
    public void Two_runs_of_one_device_are_called_different_no_more_often_than_the_confidence_allows()
    {
        const int Pairs = 200;
        FidelityComparison[] pairs =
        [
            .. Enumerable
                .Range(0, Pairs)
                .Select(seed => new FidelityComparison(Run(0.3, seed), Run(0.3, Pairs + seed))),
        ];

        Assert.Equal(0.9, pairs[0].Confidence);
        Assert.InRange(pairs.Count(pair => pair.Result != "Undecided"), 0, (1 - 0.9) * Pairs);
    }

    [Fact]
    public void Inconsistent_counts_decide_nothing()
    {
        FidelityEstimate poor = Run(0.6, seed: 1);
        FidelityEstimate good = Run(0, seed: 2);
        FidelityEstimate doubted = good.With(good.Evidence with { Consistent = false });

        Assert.Equal("Better", new FidelityComparison(poor, good).Result);
        Assert.Equal("Undecided", new FidelityComparison(poor, doubted).Result);
        Assert.Equal("Undecided", new FidelityComparison(doubted, poor).Result);
    }

    private static FidelityEstimate Run(double noise, long seed)
    {
        Pvm bell = Catalogue.Bell();
        var options = new PlanOptions { Accuracy = new(0.1, 0.95), Seed = seed };
        SimulatedDevice device = Simulated.Device(bell, new Noise { Depolarizing = noise });
        return device.Estimate(options);
    }
}
