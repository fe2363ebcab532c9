namespace QFidelity.Statistics;

/// <summary>
/// Bets on one block of scores after another that a candidate mean is too low, or that it is too high. Against the true
/// mean the wealth is a positive supermartingale, so by Ville's inequality it ever grows by the factor 1/risk with at
/// most that chance.
/// </summary>
/// <remarks>
/// Whenever a candidate is ruled out, so is every one beyond it, which is why bisection finds the end of the interval
/// exactly. docs/interval.md has the proof.
/// </remarks>
internal sealed class Bettor(double risk, bool isAgainstLow)
{
    private readonly List<Turn> _turns = [];

    public void Add(Turn turn) => _turns.Add(turn);

    public bool RulesOut(double candidate) => Shortfall(candidate) <= 0;

    /// <summary>The log wealth still needed to rule a candidate out.</summary>
    public double Shortfall(double candidate)
    {
        double shortfall = -Math.Log(risk);
        foreach (var (scores, stake) in _turns)
        {
            if (stake.IsAimed && shortfall <= 0)
                return 0;

            // No score lies beyond the bound, so neither does their mean.
            if (isAgainstLow ? candidate <= stake.Cap.Bound : candidate >= stake.Cap.Bound)
                return 0;

            shortfall -= scores.LogGrowth(stake.Against(candidate, shortfall), candidate);
            if (stake.IsAimed && shortfall <= 0)
                return 0;
        }

        return shortfall;
    }
}

/// <summary>A block of scores, and a stake that was fixed before any of them was seen.</summary>
internal readonly record struct Turn(ScoreTally Scores, Stake Stake);
