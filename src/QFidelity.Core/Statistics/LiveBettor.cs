namespace QFidelity.Statistics;

/// <summary>
/// One side's bets in a live run. Aimed stakes can lose nearly everything on a candidate that outlasts the horizon, so
/// a little of the wealth is kept apart and always bet as Kelly would. The two together start with the risk, and rule a
/// candidate out once they reach 1.
/// </summary>
internal sealed class LiveBettor(double risk, bool isAgainstLow)
{
    private const double ReserveShare = 0.04;

    private readonly Bettor _main = new((1 - ReserveShare) * risk, isAgainstLow);
    private readonly Bettor _reserve = new(ReserveShare * risk, isAgainstLow);

    public Side Side => new(risk, candidate => Shortfall(candidate) <= 0);

    /// <summary>Adds a batch on which all of the wealth was bet as Kelly would.</summary>
    public void Add(ScoreTally scores, Bet kelly) => Add(scores, kelly, [new Turn(scores, new Stake(kelly))]);

    /// <summary>Adds a batch, and the blocks that it was dealt into.</summary>
    public void Add(ScoreTally scores, Bet kelly, IEnumerable<Turn> blocks)
    {
        _reserve.Add(new Turn(scores, new Stake(kelly)));
        foreach (Turn block in blocks)
            _main.Add(block);
    }

    /// <summary>The log wealth still needed to rule a candidate out.</summary>
    public double Shortfall(double candidate) =>
        -Logarithms.Sum(-_main.Shortfall(candidate), -_reserve.Shortfall(candidate));
}
