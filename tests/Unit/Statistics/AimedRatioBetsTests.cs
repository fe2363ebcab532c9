namespace QFidelity.Tests.Statistics;

public class AimedRatioBetsTests
{
    /// <summary>Unequal efforts and rates, and a setting that counts against both sums.</summary>
    private static readonly Setting[] Settings =
    [
        new(Trials: 40_000, Rate: 0.02, Right: 0.9, Weight: 1),
        new(Trials: 25_013, Rate: 0.01, Right: 0.7, Weight: 2),
        new(Trials: 9_000, Rate: 0.01, Right: 0.8, Weight: -0.5),
    ];

    private static double Truth =>
        Settings.Sum(setting => setting.MeanWeight * setting.Right) / Settings.Sum(setting => setting.MeanWeight);

    [Fact]
    public void Misses_are_within_the_risk_and_use_most_of_it()
    {
        const int Runs = 1000;
        const double Risk = 0.2;
        int misses = Enumerable
            .Range(1, Runs)
            .Select(seed => Aimed(Take(seed), 1 - Risk))
            .Count(interval => Truth < interval.Lower || Truth > interval.Upper);
        Assert.InRange((double)misses / Runs, 0.5 * Risk, Risk + 3 * Math.Sqrt(Risk * (1 - Risk) / Runs));
    }

    /// <summary>Fixed stakes reach √(2 ln 40) = 2.72 standard errors at best, and the limit is 1.96.</summary>
    [Fact]
    public void The_interval_is_far_narrower_than_fixed_stakes_allow()
    {
        double width = Enumerable
            .Range(1, 30)
            .Select(Take)
            .Average(strata =>
            {
                Interval interval = Aimed(strata, 0.95);
                return (interval.Upper - interval.Lower) / 2 / Whole(strata).StandardError;
            });
        Assert.InRange(width, 1.96, 2.3);
    }

    [Fact]
    public void Without_an_event_nothing_is_known() =>
        Assert.Equal(
            RatioBets.Unknown,
            Aimed(
                [
                    [new(default, 1000)],
                    [new(default, 50)],
                ],
                0.95
            )
        );

    private static RatioCount[][] Take(int seed)
    {
        var random = new SeededRandom(seed, RandomStream.Device);
        return Array.ConvertAll(Settings, RatioCount[] (setting) =>
        {
            long events = random.NextBinomial(setting.Trials, setting.Rate);
            long right = random.NextBinomial(events, setting.Right);
            return
            [
                new(new(setting.Weight, setting.Weight), right),
                new(new(0, setting.Weight), events - right),
                new(default, setting.Trials - events),
            ];
        });
    }

    private static RatioTally Whole(RatioCount[][] strata)
    {
        var whole = new RatioTally();
        foreach (var (score, count) in strata.SelectMany(stratum => stratum))
        {
            whole.Allow(score);
            whole.Add(score, count);
        }

        return whole;
    }

    private static Interval Aimed(RatioCount[][] strata, double confidence) =>
        AimedRatioBets.From(strata, Whole(strata), spread: 0.3, confidence, seed: 0, Work.Silent);

    private sealed record Setting(long Trials, double Rate, double Right, double Weight)
    {
        public double MeanWeight => Trials * Rate * Weight;
    }
}
