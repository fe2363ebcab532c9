namespace QFidelity.Tests.Statistics;

public class AimedBetsTests
{
    private static readonly Forecast Nominal = new(ScoreLaw.Bell(0.05).Tally, -0.5, 1);

    private static readonly Dictionary<string, Stratum[]> Cases = new()
    {
        ["independent draws"] = [new(ScoreLaw.Bell(0.2), 1500)],
        ["unlike strata"] = [new(ScoreLaw.Bell(0.1), 533), new(ScoreLaw.Bell(0.3), 700), new(ScoreLaw.Bell(0.2), 1234)],
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    /// <summary>
    /// The upper bound is 3.5 standard errors above the risk, and bets that took twice the risk miss in 30% or more.
    /// The lower bound keeps the test that sharp.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void Misses_are_within_the_risk_and_use_most_of_it(string name)
    {
        const int Trials = 1200;
        const double Risk = 0.2;
        Stratum[] strata = Cases[name];
        double truth = Truth(strata);
        int misses = Intervals(strata, Trials, 1 - Risk)
            .Count(interval => truth < interval.Lower || truth > interval.Upper);
        Assert.InRange((double)misses / Trials, 0.6 * Risk, Risk + 3.5 * Math.Sqrt(Risk * (1 - Risk) / Trials));
    }

    /// <summary>Nearly all the chance lies in one stratum, whose size does not divide evenly.</summary>
    [Fact]
    public void Very_unlike_strata_are_covered()
    {
        Stratum[] strata =
        [
            new(ScoreLaw.Bell(0), 40),
            new(ScoreLaw.Bell(0.5), 59),
            new(ScoreLaw.Bell(1), 61),
            new(ScoreLaw.Bell(0), 500),
        ];
        double truth = Truth(strata);
        Assert.InRange(
            Intervals(strata, 300, 0.6).Count(interval => truth < interval.Lower || truth > interval.Upper),
            0,
            0.4 * 300
        );
    }

    /// <summary>Half of all trials see no error, and a normal approximation would give those no width at all.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(100)]
    [InlineData(100_000_000)]
    public void Rare_errors_with_the_extreme_score_are_covered(long shots)
    {
        Stratum[] strata = [new(ScoreLaw.Bell(0), shots), new(ScoreLaw.Bell(0.7 / shots), shots)];
        double truth = Truth(strata);
        Assert.All(Intervals(strata, 50, 0.95), interval => Assert.True(interval.Lower <= truth));
    }

    [Theory]
    [InlineData(1_000, 0.0066)]
    [InlineData(100_000_000_000, 6.6e-7)]
    public void Twelve_equal_strata_come_near_the_limit(long shots, double halfWidth)
    {
        Stratum[] strata = [.. Enumerable.Repeat(new Stratum(ScoreLaw.Bell(0.05), shots), 12)];
        double median = MathNet.Numerics.Statistics.Statistics.Median(
            Intervals(strata, 15, 0.95).Select(interval => interval.HalfWidth)
        );
        Assert.InRange(median, 1.96 * Math.Sqrt(ScoreLaw.Bell(0.05).Variance / (12 * shots)), halfWidth);
    }

    /// <summary>
    /// The stray shots all fail. Leaving them out of the bets must not leave them out of the interval.
    /// </summary>
    [Fact]
    public void Thin_strata_are_taken_at_their_worst()
    {
        ScoreCount[][] bulk = [.. Enumerable.Repeat<ScoreCount[]>([new(1, 237_500), new(-0.5, 12_500)], 4)];
        ScoreCount[][] strata = [.. bulk, .. Enumerable.Repeat<ScoreCount[]>([new(-0.5, 1)], 40)];
        Assert.Equal(250_000, Cutoff.For([.. strata.Select(ScoreCount.Total)], Nominal).Thinnest);

        Interval alone = AimedBets.From(bulk, Nominal, 0.95, 1, Work.Silent);
        Interval all = AimedBets.From(strata, Nominal, 0.95, 1, Work.Silent);
        Assert.Equal((1_000_000 * alone.Lower - 0.5 * 40) / 1_000_040, all.Lower, 2e-7);
    }

    [Fact]
    public void The_same_counts_give_the_same_interval_and_more_confidence_widens_it()
    {
        ScoreCount[] scores = [new(1, 940), new(-0.5, 60)];
        Interval At(double confidence, IEnumerable<ScoreCount> given) =>
            AimedBets.From([given], Nominal, confidence, 7, Work.Silent);

        Assert.Equal(At(0.95, scores), At(0.95, [new(-0.5, 25), new(1, 940), new(-0.5, 35)]));
        Interval[] widening =
        [
            .. new[] { 1e-12, 0.5, 0.9, 0.99, 1 - 1e-12 }.Select(confidence => At(confidence, scores)),
        ];
        Assert.All(widening.Zip(widening.Skip(1)), pair =>
            Assert.True(pair.Second.Lower < pair.First.Lower && pair.Second.Upper > pair.First.Upper)
        );
    }

    /// <summary>
    /// One of four strata has a few errors, so a handful of counts, and of deals, hold all the chance. It is summed
    /// exactly for each rate of errors.
    /// </summary>
    [Theory]
    [InlineData(200, 0.95)]
    [InlineData(1000, 0.95)]
    [InlineData(1000, 0.999)]
    public void Few_errors_are_covered_with_one_deal_for_each_count(int shots, double confidence)
    {
        const int MostErrors = 70;
        var forecast = new Forecast(new ScoreTally([new(1, 0.95), new(0, 0.05)]), 0, 1);
        ScoreCount[] flawless = [new(1, shots)];
        Interval With(int errors) =>
            AimedBets.From(
                [flawless, flawless, flawless, [new(1, shots - errors), new(0, errors)]],
                forecast,
                confidence,
                0,
                Work.Silent
            );

        Interval[] intervals = [.. Enumerable.Range(0, MostErrors + 1).Select(With)];
        for (double expected = 0.05; expected < 30; expected += 0.05)
        {
            double truth = 1 - expected / (4 * shots);
            double miss = Enumerable
                .Range(0, MostErrors + 1)
                .Where(errors => truth < intervals[errors].Lower || truth > intervals[errors].Upper)
                .Sum(errors => MathNet.Numerics.Distributions.Binomial.PMF(expected / shots, shots, errors));
            Assert.InRange(miss, 0, 1 - confidence);
        }
    }

    private static double Truth(Stratum[] strata) =>
        strata.Sum(stratum => stratum.Size * stratum.Law.Mean) / strata.Sum(stratum => stratum.Size);

    /// <summary>The dealer's own seed stays the same, as it does for tables without a plan.</summary>
    private static IEnumerable<Interval> Intervals(Stratum[] strata, int trials, double confidence) =>
        Enumerable
            .Range(1, trials)
            .Select(trial =>
            {
                var random = new SeededRandom(trial, RandomStream.Device);
                return AimedBets.From(
                    [.. strata.Select(stratum => stratum.Law.Draw(stratum.Size, random))],
                    Nominal,
                    confidence,
                    0,
                    Work.Silent
                );
            });

    private sealed record Stratum(ScoreLaw Law, long Size);
}
