namespace QFidelity.Statistics;

/// <summary>
/// Deals scores into blocks of given sizes, as if from a shuffled pack. Independent scores that were counted without
/// their order are then as good as scores seen one block after another. The time follows the number of different
/// scores, and only the logarithm of the shots.
/// </summary>
internal sealed class Dealer(SeededRandom random)
{
    /// <summary>Up to this many cards, or this many for each pile, taking them one at a time is quickest.</summary>
    private const int Few = 24;

    /// <summary>Scores this close differ by rounding alone, which must not change how they are dealt.</summary>
    private const double SameScore = 1e-7;

    /// <summary>
    /// A dealer whose shuffle is decided by a seed and by the counts themselves. With the seed alone, one shuffle would
    /// serve for all counts, and might be a lucky one.
    /// </summary>
    public static Dealer For(IEnumerable<ScoreCount[]> packs, long seed)
    {
        long digest = 0;
        foreach (ScoreCount[] pack in packs)
        {
            foreach (ScoreCount pile in pack)
                digest = (long)new SeededRandom(digest, RandomStream.Dealing, pile.Count).NextWord();
        }

        return new Dealer(new SeededRandom(seed, RandomStream.Dealing, digest));
    }

    /// <summary>A pile for each different score, in ascending order.</summary>
    public static ScoreCount[] Pack(IEnumerable<ScoreCount> scores)
    {
        List<ScoreCount> piles = [];
        foreach (var (score, count) in scores.Where(entry => entry.Count > 0).OrderBy(entry => entry.Score))
        {
            if (piles is [.., var last] && score - last.Score < SameScore)
            {
                long both = last.Count + count;
                piles[^1] = new ScoreCount(last.Score + (score - last.Score) * count / both, both);
            }
            else
            {
                piles.Add(new ScoreCount(score, count));
            }
        }

        return [.. piles];
    }

    /// <param name="pack">The scores.</param>
    /// <param name="edges">
    /// Block b holds the cards from edges[b] up to edges[b + 1]. The last edge is the size of the pack.
    /// </param>
    /// <param name="receive">Takes a block's number and one of its piles.</param>
    public void Deal(ScoreCount[] pack, long[] edges, Action<int, ScoreCount> receive)
    {
        Cut(pack, 0, edges.Length - 1);

        void Cut(ScoreCount[] piles, int first, int end)
        {
            if (end - first == 1)
            {
                foreach (ScoreCount pile in piles)
                    receive(first, pile);
                return;
            }

            int middle = (first + end) / 2;
            long[] all = Array.ConvertAll(piles, pile => pile.Count);
            long[] taken = Take(all, edges[middle] - edges[first]);
            Cut(Resized(piles, taken), first, middle);
            Cut(Resized(piles, Less(all, taken)), middle, end);
        }
    }

    /// <summary>So many cards of a pack, chosen at random.</summary>
    public ScoreCount[] Hand(ScoreCount[] pack, long size) =>
        Resized(pack, Take(Array.ConvertAll(pack, pile => pile.Count), size));

    /// <summary>
    /// How many of each pile a uniformly random hand holds: an exact multivariate hypergeometric draw.
    /// </summary>
    private long[] Take(long[] piles, long hand)
    {
        long cards = piles.Sum();
        if (hand > cards - hand)
            return Less(piles, Take(piles, cards - hand));
        if (cards <= (long)Few * piles.Length)
            return TakeInOnePass(piles, cards, hand);
        if (hand <= Few)
            return TakeOneByOne(piles, cards, hand);

        // Taking each card with the same chance gives a uniform hand of nearly the right size. A far smaller draw mends
        // the size.
        long[] taken = Array.ConvertAll(piles, pile => random.NextBinomial(pile, (double)hand / cards));
        long excess = taken.Sum() - hand;
        if (excess >= 0)
            return Less(taken, Take(taken, excess));

        long[] left = Less(piles, taken);
        return Less(piles, Less(left, Take(left, -excess)));
    }

    private static long[] Less(long[] whole, long[] part)
    {
        long[] rest = new long[whole.Length];
        for (int pile = 0; pile < rest.Length; pile++)
            rest[pile] = whole[pile] - part[pile];
        return rest;
    }

    private static ScoreCount[] Resized(ScoreCount[] piles, long[] counts)
    {
        List<ScoreCount> kept = new(piles.Length);
        for (int pile = 0; pile < piles.Length; pile++)
        {
            if (counts[pile] > 0)
                kept.Add(piles[pile] with { Count = counts[pile] });
        }

        return [.. kept];
    }

    /// <summary>Each card in turn is taken with the chance (cards still wanted) / (cards still to come).</summary>
    private long[] TakeInOnePass(long[] piles, long cards, long hand)
    {
        long[] taken = new long[piles.Length];
        for (int pile = 0; pile < piles.Length; pile++)
        {
            for (long card = 0; card < piles[pile] && hand > 0; card++, cards--)
            {
                if (random.NextDouble() * cards < hand)
                {
                    taken[pile]++;
                    hand--;
                }
            }
        }

        return taken;
    }

    private long[] TakeOneByOne(long[] piles, long cards, long hand)
    {
        long[] taken = new long[piles.Length];
        for (; hand > 0; hand--, cards--)
        {
            long place = (long)Math.BigMul(random.NextWord(), (ulong)cards, out _);
            int pile = 0;
            for (; place >= piles[pile] - taken[pile]; pile++)
                place -= piles[pile] - taken[pile];
            taken[pile]++;
        }

        return taken;
    }
}
