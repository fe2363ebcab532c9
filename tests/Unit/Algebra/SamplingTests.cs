using MathNet.Numerics.Distributions;

namespace QFidelity.Tests.Algebra;

public class SamplingTests
{
    private const int Runs = 4000;

    private readonly SeededRandom _random = new(1, RandomStream.Device);

    [Theory]
    [InlineData(10, 0.3)]
    [InlineData(25, 0.5)]
    [InlineData(1000, 0.01)]
    [InlineData(100_000, 0.9999)]
    public void A_binomial_draw_has_the_exact_distribution(int trials, double chance) =>
        AssertFollows(() => Sampling.Binomial(trials, chance, _random), count => Binomial.CDF(chance, trials, count));

    [Theory]
    [InlineData(1e9, 0.5)]
    [InlineData(1e15, 0.999)]
    [InlineData(1e18, 0.3)]
    [InlineData(1e18, 1e-9)]
    [InlineData(4e18, 0.5)]
    public void A_huge_binomial_draw_is_normal(double trials, double chance) =>
        AssertFollows(
            () => Sampling.Binomial((long)trials, chance, _random),
            count => Normal.CDF(trials * chance, Math.Sqrt(trials * chance * (1 - chance)), count)
        );

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void A_weight_of_one_in_1e18_keeps_its_Poisson_count(int place)
    {
        double[] weights = [0.5, 0.5, 0.5];
        weights[place] = 3e-18;
        AssertFollows(
            () => Sampling.Multinomial((long)1e18, weights, _random).Find(hit => hit.Index == place).Count,
            count => Poisson.CDF(3, count)
        );
    }

    [Fact]
    public void A_multinomial_draw_keeps_every_trial_and_never_hits_a_weight_of_zero()
    {
        var hits = Sampling.Multinomial(Limits.Shots, [0, 2, -1e-17, 1, 0], _random);
        Assert.Equal([1, 3], hits.Select(hit => hit.Index));
        Assert.Equal(Limits.Shots, hits.Sum(hit => hit.Count));
        Assert.Equal([(0, 5L)], Sampling.Multinomial(5, [0.1], _random));
    }

    [Theory]
    [InlineData(3, 1_000_000_000_000_000_000)]
    [InlineData(64, 3000)]
    [InlineData(130, 3000)]
    public void Uniform_bits_are_distinct_fair_and_no_longer_than_asked(int length, long trials)
    {
        var draws = Sampling.UniformBits(length, trials, _random).ToList();
        Assert.Equal(trials, draws.Sum(draw => draw.Count));
        Assert.Distinct(draws.Select(draw => Bits.Text(draw.Bits, length)));
        Assert.Equal(length - 1, draws.Max(draw => Bits.Ones(draw.Bits).LastOrDefault()));
        Assert.All(Enumerable.Range(0, length), bit =>
        {
            Assert.Equal(
                trials / 2.0,
                draws.Where(draw => Bits.Get(draw.Bits, bit)).Sum(draw => draw.Count),
                2.5 * Math.Sqrt(trials)
            );
            Assert.Equal(
                trials / 2.0,
                draws
                    .Where(draw => Bits.Get(draw.Bits, bit) == Bits.Get(draw.Bits, (bit + 1) % length))
                    .Sum(draw => draw.Count),
                2.5 * Math.Sqrt(trials)
            );
        });
    }

    /// <summary>
    /// By the Dvoretzky-Kiefer-Wolfowitz inequality, a true sampler fails this once in 100,000 seeds.
    /// </summary>
    private static void AssertFollows(Func<long> draw, Func<double, double> cumulative)
    {
        int seen = 0;
        foreach (
            var (value, count) in Enumerable
                .Range(0, Runs)
                .Select(_ => draw())
                .CountBy(value => value)
                .OrderBy(pair => pair.Key)
        )
            Assert.Equal(cumulative(value), (double)(seen += count) / Runs, Math.Sqrt(Math.Log(2e5) / (2 * Runs)));
    }
}
