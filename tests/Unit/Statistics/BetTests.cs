namespace QFidelity.Tests.Statistics;

public class BetTests
{
    [Theory]
    [InlineData(0.9, 0.8)]
    [InlineData(0.9, 0.93)]
    [InlineData(0.3, 0.299)]
    public void The_Kelly_bet_on_a_coin_grows_at_the_relative_entropy(double chance, double candidate)
    {
        var coin = new ScoreTally([(1, chance), (0, 1 - chance)]);
        double entropy =
            chance * Math.Log(chance / candidate) + (1 - chance) * Math.Log((1 - chance) / (1 - candidate));
        Assert.Equal(1, new Forecast(coin, 0, 1).Against(candidate - chance).Growth / entropy, 1e-4);
    }

    [Fact]
    public void Every_bet_is_fair_at_the_true_mean_and_never_ruins()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 200; trial++)
        {
            var scores = new ScoreTally(
                Enumerable
                    .Range(0, 4)
                    .Select(_ => (4 * random.NextDouble() - 2, random.NextDouble()))
                    .Append((-2, 0.01))
                    .Append((2, 0.01))
            );
            var guess = new Forecast(new ScoreTally([(random.NextDouble(), 1), (2, random.NextDouble())]), -2, 2);
            Bet bet = guess.Against(6 * random.NextDouble() - 3).Bet;
            Assert.InRange(bet.Fraction, 0, Bet.Boldest + 1e-12);
            Assert.Equal(
                1,
                scores.Sum(score => Math.Exp(bet.LogWealth(new ScoreTally([(score, 1)]), scores.Mean))) / scores.Total,
                1e-12
            );
        }
    }
}
