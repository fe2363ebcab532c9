namespace QFidelity.Statistics.Version2;

/// <summary>
/// Groups of scores whose sizes were fixed beforehand, such as the shots of each setting of a plan. Within a group the
/// scores are independent and alike. The mean wanted is that of all scores together.
/// </summary>
internal sealed class Strata
{
    private const int MostBlocks = 100;

    /// <summary>
    /// After a share t of the blocks, (1 − t)^Taper of the scores remain. Stakes change fastest near the end.
    /// </summary>
    private const double Taper = 2.5;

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
    /// Blocks that shrink toward the end, each with the mean of the whole. A block holds nearly the same share of every
    /// group. Where rounding gives a group 1/u times its share, its scores are stretched by u about the forecast's
    /// mean.
    /// </summary>
    public ScoreBlock[] Deal(Forecast forecast, long seed, Work work)
    {
        long[] thinnestEdges = Edges(_sizes.Min());
        int count = thinnestEdges.Length - 1;
        var edgesBySize = _sizes.Distinct().ToDictionary(size => size, size => Scaled(thinnestEdges, size));

        long[] blockSizes = new long[count];
        foreach (long[] edges in _sizes.Select(size => edgesBySize[size]))
        {
            for (int block = 0; block < count; block++)
                blockSizes[block] += edges[block + 1] - edges[block];
        }

        double centre = forecast.Mean;
        double variance = forecast.Variance;
        var blocks = new ScoreBlock[count];
        for (int block = 0; block < count; block++)
        {
            double most = edgesBySize.Values.Max(edges => Stretch(edges, block));
            blocks[block] = new ScoreBlock(
                centre,
                variance,
                Stretched(forecast.Lowest, most),
                Stretched(forecast.Highest, most)
            );
        }

        var dealer = Dealer.For(_packs, seed);
        for (int group = 0; group < _packs.Length; group++)
        {
            work.Check();
            long[] edges = edgesBySize[_sizes[group]];
            dealer.Deal(_packs[group], edges, (block, pile) =>
                blocks[block].Add(Stretched(pile.Score, Stretch(edges, block)), pile.Count)
            );
        }

        return blocks;

        // The group's share of all scores, over its share of the block.
        double Stretch(long[] edges, int block) =>
            (double)edges[^1] * blockSizes[block] / ((double)Total * (edges[block + 1] - edges[block]));

        double Stretched(double score, double stretch) => score + (stretch - 1) * (score - centre);
    }

    /// <summary>The edges of the blocks in the smallest group, which has to give a score to each.</summary>
    private static long[] Edges(long size)
    {
        var remaining = Enumerable
            .Range(0, MostBlocks + 1)
            .Select(block => Math.Pow(1 - (double)block / MostBlocks, Taper));
        return [.. remaining.Select(share => size - (long)Math.Round(size * share)).Distinct()];
    }

    /// <summary>The same edges for a group that is at least as large.</summary>
    private static long[] Scaled(long[] edges, long size) =>
        Array.ConvertAll(edges, edge => (long)((Int128)edge * size / edges[^1]));
}
