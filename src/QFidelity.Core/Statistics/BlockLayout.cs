namespace QFidelity.Statistics;

/// <summary>
/// Blocks that shrink toward the end, and that each hold nearly the same share of every group of shots. It depends only
/// on the groups' sizes.
/// </summary>
internal sealed class BlockLayout
{
    private const int MostBlocks = 100;

    /// <summary>
    /// After a share t of the blocks, (1 − t)^Taper of the shots remain. Stakes change fastest near the end.
    /// </summary>
    private const double Taper = 2.5;

    private readonly Dictionary<long, long[]> _edgesBySize;
    private readonly long[] _blockSizes;
    private readonly long _total;

    public BlockLayout(IReadOnlyList<long> groupSizes)
    {
        long[] thinnest = ThinnestEdges(groupSizes.Min());
        _edgesBySize = groupSizes.Distinct().ToDictionary(size => size, size => Scaled(thinnest, size));
        _total = groupSizes.Sum();
        _blockSizes = new long[thinnest.Length - 1];
        foreach (long[] edges in groupSizes.Select(size => _edgesBySize[size]))
        {
            for (int block = 0; block < Count; block++)
                _blockSizes[block] += edges[block + 1] - edges[block];
        }
    }

    /// <summary>
    /// Takes a block's number, a pile that was dealt to it, and the stretch of that pile's group there.
    /// </summary>
    public delegate void Receiver(int block, ScoreCount pile, double stretch);

    public int Count => _blockSizes.Length;

    /// <summary>
    /// 1 / (σ √r) for scores of this variance. A stake lasts through its block, so r is counted from the block's
    /// middle.
    /// </summary>
    public double Pace(int block, double variance)
    {
        double remaining = _blockSizes.Skip(block).Sum() - _blockSizes[block] / 2.0;
        return 1 / Math.Sqrt(variance * remaining);
    }

    public long Size(int block) => _blockSizes[block];

    public double LargestStretch(int block) => _edgesBySize.Values.Max(edges => Stretch(edges, block));

    /// <param name="packs">The groups.</param>
    /// <param name="seed">With the counts, it decides the deal.</param>
    /// <param name="receive">Takes the piles.</param>
    /// <param name="work">Cancellation.</param>
    public void Deal(ScoreCount[][] packs, long seed, Receiver receive, Work work)
    {
        var dealer = Dealer.For(packs, seed);
        foreach (ScoreCount[] pack in packs)
        {
            work.Check();
            long[] edges = _edgesBySize[ScoreCount.Total(pack)];
            dealer.Deal(pack, edges, (block, pile) => receive(block, pile, Stretch(edges, block)));
        }
    }

    /// <summary>The edges of the blocks in the smallest group, which has to give a shot to each.</summary>
    private static long[] ThinnestEdges(long size)
    {
        var remaining = Enumerable
            .Range(0, MostBlocks + 1)
            .Select(block => Math.Pow(1 - (double)block / MostBlocks, Taper));
        return [.. remaining.Select(share => size - (long)Math.Round(size * share)).Distinct()];
    }

    /// <summary>The same edges for a group that is at least as large.</summary>
    private static long[] Scaled(long[] edges, long size) =>
        Array.ConvertAll(edges, edge => (long)((Int128)edge * size / edges[^1]));

    /// <summary>A group's share of all shots, over its share of a block. Only rounding keeps it from 1.</summary>
    private double Stretch(long[] edges, int block) =>
        (double)edges[^1] * _blockSizes[block] / ((double)_total * (edges[block + 1] - edges[block]));
}
