namespace QFidelity.Tests.Statistics;

public class BettorTests
{
    /// <summary>
    /// Sums the chance of every sequence of blocks of a coin. The bound must hold, and must be nearly reached, so that
    /// a bettor who took twice the risk would fail.
    /// </summary>
    [Theory]
    [InlineData(0.5, true)]
    [InlineData(0.7, true)]
    [InlineData(0.7, false)]
    public void The_exact_chance_of_ruling_out_the_truth_is_just_below_the_risk(double chance, bool isAgainstLow)
    {
        const double Risk = 0.1;
        int[] sizes = [4, 3, 3, 2, 2, 1, 1, 1, 1];
        var cap = new Bet(isAgainstLow ? 0 : 1, Bet.Boldest);

        Assert.InRange(ChanceOfRulingOut([]), 0.6 * Risk, Risk);

        double ChanceOfRulingOut(Turn[] turns)
        {
            if (turns.Length == sizes.Length)
            {
                var bettor = new Bettor(Risk, isAgainstLow);
                Array.ForEach(turns, bettor.Add);
                return bettor.RulesOut(chance) ? 1 : 0;
            }

            int size = sizes[turns.Length];
            double remaining = sizes[turns.Length..].Sum() - size / 2.0;
            var stake = new Stake(cap, Pace: 1 / Math.Sqrt(chance * (1 - chance) * remaining));
            return Enumerable
                .Range(0, size + 1)
                .Sum(heads =>
                    MathNet.Numerics.Distributions.Binomial.PMF(chance, size, heads)
                    * ChanceOfRulingOut([.. turns, new Turn(new ScoreTally([(1, heads), (0, size - heads)]), stake)])
                );
        }
    }

    /// <summary>Bisection is exact only if this holds, for any scores and any mixture of stakes.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_shortfall_never_rises_toward_the_outside(bool isAgainstLow)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            var bettor = new Bettor(0.3 * random.NextDouble(), isAgainstLow);
            for (int block = random.Next(1, 12); block > 0; block--)
            {
                double lowest = -3 * random.NextDouble();
                double highest = 1 + 3 * random.NextDouble();
                var scores = new ScoreTally([
                    (lowest, random.Next(2)),
                    (highest, random.Next(2)),
                    (random.NextDouble(), random.Next(40)),
                ]);
                var cap = new Bet(isAgainstLow ? lowest : highest, Bet.Boldest * random.NextDouble());
                double pace = random.Next(5) == 0 ? double.PositiveInfinity : Math.Exp(-5 * random.NextDouble());
                bettor.Add(new Turn(scores, new Stake(cap, pace, Damping: random.Next(3))));
            }

            double[] inward =
            [
                .. Enumerable
                    .Range(0, 201)
                    .Select(step => Math.Max(0, bettor.Shortfall(isAgainstLow ? step / 200.0 : 1 - step / 200.0))),
            ];
            Assert.All(inward.Zip(inward.Skip(1)), pair => Assert.True(pair.First <= pair.Second + 1e-12));
        }
    }

    [Fact]
    public void An_aimed_stake_is_near_the_hedge_for_normal_scores()
    {
        var stake = new Stake(new Bet(-1e-9, Bet.Boldest), Pace: 1);
        for (double shortfall = 0.1; shortfall <= 10; shortfall *= 1.2)
        {
            double z = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Math.Exp(-shortfall));
            double hedge = MathNet.Numerics.Distributions.Normal.PDF(0, 1, z) * Math.Exp(shortfall);
            Assert.Equal(1, stake.Against(0, shortfall - 0.05) / hedge, 0.06);
        }
    }
}
