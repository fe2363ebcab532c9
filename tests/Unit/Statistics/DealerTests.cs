using MathNet.Numerics;

namespace QFidelity.Tests.Statistics;

public class DealerTests
{
    private const int Deals = 4000;

    /// <summary>
    /// The sizes reach each way of drawing: one pass, one by one, and by thinning, with and without the complement.
    /// </summary>
    [Theory]
    [InlineData(7, 12, 8)]
    [InlineData(300, 500, 20)]
    [InlineData(60, 900, 400)]
    [InlineData(500, 40, 430)]
    public void A_hand_is_hypergeometric(int good, int bad, int size)
    {
        var dealer = new Dealer(new SeededRandom(1, RandomStream.Dealing));
        ScoreCount[] pack = [new(0, bad), new(1, good)];
        double[] drawn = [.. Enumerable.Range(0, Deals).Select(_ => ScoreCount.Sum(dealer.Hand(pack, size)))];

        // By the Dvoretzky-Kiefer-Wolfowitz inequality, the gap exceeds this less than once in 10,000 times.
        double allowed = Math.Sqrt(Math.Log(2e4) / (2 * Deals));
        double below = 0;
        for (int count = Math.Max(0, size - bad); count <= Math.Min(size, good); count++)
        {
            double ways = SpecialFunctions.BinomialLn(good, count) + SpecialFunctions.BinomialLn(bad, size - count);
            below += Math.Exp(ways - SpecialFunctions.BinomialLn(good + bad, size));
            Assert.Equal(below, drawn.Count(value => value <= count) / (double)Deals, allowed);
        }
    }

    [Fact]
    public void A_trillion_cards_are_all_dealt_and_spread_as_chance_has_it()
    {
        const long Half = 500_000_000_000;
        var dealer = new Dealer(new SeededRandom(1, RandomStream.Dealing));
        long[] edges = [.. Enumerable.Range(0, 1001).Select(block => block * Half / 500)];
        long[] sizes = new long[1000];
        double[] sums = new double[1000];
        dealer.Deal([new(-1, Half), new(1, Half)], edges, (block, pile) =>
        {
            sizes[block] += pile.Count;
            sums[block] += pile.Score * pile.Count;
        });

        Assert.All(sizes, size => Assert.Equal(Half / 500, size));
        Assert.Equal(0, sums.Sum());
        Assert.Equal(1, sums.Average(sum => sum * sum) / (Half / 500), 4.5 * Math.Sqrt(2.0 / 1000));
    }

    [Fact]
    public void Scores_that_differ_by_rounding_share_a_pile() =>
        Assert.Equal(
            [3, 5],
            Dealer.Pack([new(0.3, 2), new(-1, 3), new(0.1 + 0.2, 3), new(7, 0)]).Select(pile => pile.Count)
        );

    /// <summary>
    /// Strata that never vary show any error in a block's weights, since each block must then have the exact mean.
    /// </summary>
    [Fact]
    public void Every_block_has_the_mean_of_the_whole_and_stays_in_its_range()
    {
        var random = new Random(1);
        var forecast = new Forecast(new ScoreTally([(1, 0.9), (-2, 0.1)]), -2, 3);
        foreach (int groups in (int[])[2, 9, 200])
        {
            ScoreCount[][] packs =
            [
                .. Enumerable
                    .Range(0, groups)
                    .Select(_ => new[] { new ScoreCount(5 * random.NextDouble() - 2, random.Next(20, 300)) }),
            ];
            var strata = new Strata(packs);
            ScoreBlock[] blocks = strata.Deal(new BlockLayout(strata.Sizes), forecast, 1, Work.Silent);

            Assert.Equal(strata.Total, blocks.Sum(block => block.Scores.Total), 1e-6);
            foreach (ScoreBlock block in blocks)
            {
                Assert.Equal(strata.Mean, block.Scores.Mean, 1e-12);
                Assert.All(block.Scores.Entries, entry => Assert.InRange(entry.Score, block.Lowest, block.Highest));
            }
        }
    }

    [Fact]
    public void Pooled_shots_are_divided_into_independent_draws()
    {
        // Each draw of 10 fair coins has a mean with the variance 1/40.
        var random = new SeededRandom(1, RandomStream.Device);
        long heads = random.NextBinomial(20_007, 0.5);
        var units = DrawUnits.From(
            [
                [new(1, heads), new(0, 20_007 - heads)],
            ],
            [2000],
            10,
            1,
            Work.Silent
        );

        var tally = new ScoreTally(units.Select(unit => (unit.Score, (double)unit.Count)));
        Assert.Equal(2000, tally.Total);
        Assert.Equal(1, 40 * tally.Variance, 4.5 * Math.Sqrt(2.0 / 2000));
    }
}
