namespace QFidelity.Statistics;

/// <summary>
/// The bets of a run that goes batch by batch, and the intervals that they give, whenever the run stops.
/// </summary>
/// <param name="lowerRisk">The chance that the lower end ever passes the mean.</param>
/// <param name="upperRisk">The same for the upper end.</param>
/// <param name="seed">With the scores, it decides how a batch is dealt into blocks.</param>
internal sealed class Wagers(double lowerRisk, double upperRisk, long seed)
{
    private readonly List<Wager> _batches = [];
    private readonly LiveBettor _below = new(lowerRisk, isAgainstLow: true);
    private readonly LiveBettor _above = new(upperRisk, isAgainstLow: false);

    public IReadOnlyList<Wager> Batches => _batches;

    public double LowerRisk => lowerRisk;

    public double UpperRisk => upperRisk;

    /// <summary>
    /// Whether the batches were found to disagree, so that only <see cref="ForRunningMean"/> can end the run.
    /// </summary>
    public bool HasDrifted { get; set; }

    /// <summary>The independent units so far.</summary>
    public double Draws => _batches.Sum(batch => batch.Scores.Total);

    public double Mean => _batches.Sum(batch => batch.Scores.Sum(score => score)) / Draws;

    /// <summary>Adds a batch of independent draws, with the bets that were fixed before it was seen.</summary>
    public void Add(ScoreTally scores, Stakes stakes)
    {
        if (stakes.Aim is { } aim)
        {
            AddInBlocks(scores, stakes, aim);
        }
        else
        {
            _below.Add(scores, stakes.Below);
            _above.Add(scores, stakes.Above);
        }

        _batches.Add(new Wager(scores, stakes.Below, stakes.Above));
    }

    /// <summary>The log wealth still needed to rule a candidate out as too low, or as too high.</summary>
    public double Shortfall(double candidate, bool asTooLow) => (asTooLow ? _below : _above).Shortfall(candidate);

    /// <summary>The interval for a steady device.</summary>
    public Interval ForSteadyMean()
    {
        double squares = _batches.Sum(batch => batch.Scores.Total * batch.Scores.Variance);
        return Interval.Between(Mean, Math.Sqrt(squares) / Draws, _below.Side, _above.Side);
    }

    /// <summary>The same as a checkpoint of version 1 has it, with no least width.</summary>
    public Interval ForVersion1() => Interval.Excluding(Mean, _below.Side.RulesOut, _above.Side.RulesOut);

    /// <summary>The interval for the mean over the draws so far, however the device changes between batches.</summary>
    public Interval ForRunningMean() => RunningMean.From(_batches, lowerRisk, upperRisk);

    private void AddInBlocks(ScoreTally scores, Stakes stakes, Aim aim)
    {
        double done = Draws;
        ScoreCount[] pack = Dealer.Pack(
            scores.Entries.Select(entry => new ScoreCount(entry.Score, (long)Math.Round(entry.Weight)))
        );
        long[] edges = aim.Edges(done, ScoreCount.Total(pack));
        ScoreBlock[] blocks =
        [
            .. edges
                .Skip(1)
                .Select(_ => new ScoreBlock(aim.Mean, aim.Variance, stakes.Below.Bound, stakes.Above.Bound)),
        ];

        long batchSeed = (long)new SeededRandom(seed, RandomStream.Dealing, _batches.Count).NextWord();
        Dealer.For([pack], batchSeed).Deal(pack, edges, (block, pile) => blocks[block].Add(pile.Score, pile.Count));

        _below.Add(
            scores,
            stakes.Below,
            blocks.Zip(edges, (block, edge) => new Turn(block.Scores, aim.Below(stakes.Below, done + edge)))
        );
        _above.Add(
            scores,
            stakes.Above,
            blocks.Zip(edges, (block, edge) => new Turn(block.Scores, aim.Above(stakes.Above, done + edge)))
        );
    }
}

/// <summary>One batch's scores, and Kelly's two bets on them.</summary>
internal sealed record Wager(ScoreTally Scores, Bet Below, Bet Above);
