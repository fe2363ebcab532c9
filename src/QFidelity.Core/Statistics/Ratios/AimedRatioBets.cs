namespace QFidelity.Statistics.Ratios;

/// <summary>
/// Aimed stakes for a ratio of means, where every trial is known. The trials of each setting are dealt into blocks, so
/// that at the true μ a block's excesses a − μ b sum to 0 on average.
/// </summary>
internal sealed class AimedRatioBets
{
    /// <summary>Fewer trials of a setting allow too few blocks to learn the rate of events.</summary>
    private const int FewestTrials = 30;

    /// <summary>The time follows the number of different scores. With this many it is about a second.</summary>
    private const int MostScores = 2000;

    /// <summary>The guessed spread counts as this many events.</summary>
    private const double GuessWeight = 20;

    private readonly BlockLayout _layout;
    private readonly RatioTally[] _blocks;
    private readonly double[] _paces;

    private AimedRatioBets(IReadOnlyList<RatioCount[]> strata, double spread, long seed, Work work)
    {
        // A pile is dealt under its number in this list.
        List<RatioScore> scores = [];
        ScoreCount Numbered(RatioCount pile)
        {
            scores.Add(pile.Score);
            return new ScoreCount(scores.Count - 1, pile.Count);
        }

        ScoreCount[][] packs = [.. strata.Select(stratum => Array.ConvertAll(stratum, Numbered))];
        _layout = new BlockLayout(Array.ConvertAll(packs, ScoreCount.Total));
        _blocks = [.. Enumerable.Range(0, _layout.Count).Select(_ => new RatioTally())];
        double[] events = new double[_layout.Count];
        _layout.Deal(packs, seed, Receive, work);
        _paces = Paces(events, spread);

        void Receive(int block, ScoreCount pile, double stretch)
        {
            RatioScore score = scores[(int)pile.Score];
            if (score == default)
                return;
            _blocks[block].Add(new RatioScore(stretch * score.Numerator, stretch * score.Denominator), pile.Count);
            events[block] += pile.Count;
        }
    }

    /// <summary>Whether to aim, given each setting's trials and the number of scores that could occur.</summary>
    public static bool Suit(IReadOnlyCollection<long> trials, int possibleScores) =>
        trials.Min() >= FewestTrials && trials.Sum() <= Limits.BettingShots && possibleScores <= MostScores;

    /// <param name="strata">
    /// By setting, the scores of all its trials, in an order that does not depend on their outcomes.
    /// </param>
    /// <param name="whole">The same trials together, with every score that could occur allowed.</param>
    /// <param name="spread">
    /// A guess at the root mean square excess of an event. It must not depend on the outcomes.
    /// </param>
    /// <param name="confidence">The chance of covering the ratio.</param>
    /// <param name="seed">With the counts, it decides how they are dealt.</param>
    /// <param name="work">Cancellation.</param>
    public static Interval From(
        IReadOnlyList<RatioCount[]> strata,
        RatioTally whole,
        double spread,
        double confidence,
        long seed,
        Work work
    )
    {
        if (!(whole.Denominator > 0))
            return RatioBets.Unknown;

        var bets = new AimedRatioBets(strata, spread, seed, work);
        double risk = Accuracy.Risk(confidence) / 2;
        Side below = bets.SideOf(risk, sign: 1, whole.WorstLoss, outerEnd: 0, work);
        Side above = bets.SideOf(risk, sign: -1, whole.BestGain, outerEnd: 1, work);
        return Interval.Between(whole.Ratio, whole.StandardError, below, above);
    }

    /// <summary>
    /// A trial's variance is that of an event times the rate of events, both as the earlier blocks show them.
    /// </summary>
    private double[] Paces(double[] events, double spread)
    {
        double[] paces = new double[_blocks.Length];
        double numerator = 0;
        double denominator = 0;
        double squares = GuessWeight * spread * spread;
        double eventsSeen = 0;
        double trialsSeen = 0;
        for (int block = 0; block < paces.Length; block++)
        {
            double rate = (eventsSeen + 1) / (trialsSeen + 1);
            paces[block] = _layout.Pace(block, rate * squares / (GuessWeight + eventsSeen));

            numerator += _blocks[block].Numerator;
            denominator += _blocks[block].Denominator;
            squares += _blocks[block].SquaredExcess(denominator > 0 ? Math.Clamp(numerator / denominator, 0, 1) : 1);
            eventsSeen += events[block];
            trialsSeen += _layout.Size(block);
        }

        return paces;
    }

    /// <summary>
    /// As in <see cref="Bettor"/>, a candidate further out must never do worse. The cap is the same for all candidates.
    /// A denominator may be negative, so a block pays the lesser of its winnings at the candidate and at the outer end,
    /// which by concavity is the least between the two.
    /// </summary>
    private Side SideOf(double risk, int sign, double worst, double outerEnd, Work work)
    {
        double[] caps =
        [
            .. Enumerable
                .Range(0, _blocks.Length)
                .Select(block => Bet.Boldest / (worst * _layout.LargestStretch(block))),
        ];
        return new Side(risk, candidate =>
        {
            work.Check();
            double shortfall = -Math.Log(risk);
            for (int block = 0; block < _blocks.Length && shortfall > 0; block++)
            {
                double stake = sign * Math.Min(caps[block], Stake.Aimed(_paces[block], shortfall));
                shortfall -= Math.Min(
                    _blocks[block].LogWealth(stake, candidate),
                    _blocks[block].LogWealth(stake, outerEnd)
                );
            }

            return shortfall <= 0;
        });
    }
}

/// <summary>A score, and how many trials took it.</summary>
internal readonly record struct RatioCount(RatioScore Score, long Count);
