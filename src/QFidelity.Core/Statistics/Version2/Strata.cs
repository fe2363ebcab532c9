namespace QFidelity.Statistics.Version2;

/// <summary>
/// Groups of scores whose sizes were fixed beforehand, such as the shots of each setting of a plan. Within a group the
/// scores are independent and alike. The mean wanted is that of all scores together.
/// </summary>
internal sealed class Strata
{
    private readonly ScoreCount[][] _packs;
    private readonly long[] _sizes;

    /// <param name="packs">Each group as <see cref="Dealer.Pack"/> gives it.</param>
    public Strata(IEnumerable<ScoreCount[]> packs)
    {
        _packs = [.. packs.Where(pack => pack.Length > 0)];
        _sizes = Array.ConvertAll(_packs, ScoreCount.Total);
        Total = _sizes.Sum();
        Mean = _packs.Sum(ScoreCount.Sum) / Total;
    }

    public IReadOnlyList<long> Sizes => _sizes;

    /// <summary>For each group, how often each of its scores came up.</summary>
    public IEnumerable<IEnumerable<long>> Counts => _packs.Select(pack => pack.Select(pile => pile.Count));

    public long Total { get; }

    public double Mean { get; }

    /// <summary>The groups of at least this size.</summary>
    public Strata AtLeast(long size) => new(_packs.Where((_, group) => _sizes[group] >= size));

    /// <summary>The usual estimate of the standard error of the mean.</summary>
    public double StandardError()
    {
        double squares = 0;
        foreach (ScoreCount[] pack in _packs)
        {
            double mean = ScoreCount.Mean(pack);
            squares += pack.Sum(pile => pile.Count * (pile.Score - mean) * (pile.Score - mean));
        }

        return Math.Sqrt(squares) / Total;
    }

    /// <summary>All scores as one block.</summary>
    public ScoreTally Pooled(Forecast forecast)
    {
        var block = new ScoreBlock(forecast.Mean, forecast.Variance, forecast.Lowest, forecast.Highest);
        foreach (ScoreCount pile in _packs.SelectMany(pack => pack))
            block.Add(pile.Score, pile.Count);
        return block.Scores;
    }

    /// <summary>
    /// Blocks that each have the mean of the whole. Where rounding gives a group 1/u times its share of a block, its
    /// scores are stretched by u about the forecast's mean.
    /// </summary>
    public ScoreBlock[] Deal(BlockLayout layout, Forecast forecast, long seed, Work work)
    {
        double centre = forecast.Mean;
        double variance = forecast.Variance;
        double Stretched(double score, double stretch) => score + (stretch - 1) * (score - centre);

        var blocks = new ScoreBlock[layout.Count];
        for (int block = 0; block < blocks.Length; block++)
        {
            double most = layout.LargestStretch(block);
            blocks[block] = new ScoreBlock(
                centre,
                variance,
                Stretched(forecast.Lowest, most),
                Stretched(forecast.Highest, most)
            );
        }

        layout.Deal(
            _packs,
            seed,
            (block, pile, stretch) => blocks[block].Add(Stretched(pile.Score, stretch), pile.Count),
            work
        );
        return blocks;
    }
}
