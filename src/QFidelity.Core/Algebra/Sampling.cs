namespace QFidelity.Algebra;

/// <summary>Exact draws whose cost follows the number of distinct results, not the number of trials.</summary>
internal static class Sampling
{
    public static long Binomial(long trials, double chance, SeededRandom random) => random.NextBinomial(trials, chance);

    /// <summary>
    /// The indices that a multinomial draw hits, ascending, with their counts. Weights need not sum to 1; negative
    /// rounding counts as 0.
    /// </summary>
    public static List<(int Index, long Count)> Multinomial(
        long trials,
        ReadOnlySpan<double> weights,
        SeededRandom random
    )
    {
        // A tree of partial sums, unlike a running total, keeps a weight of 1e-18 beside one of 1.
        int leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)weights.Length);
        double[] tree = new double[2 * leaves];
        for (int index = 0; index < weights.Length; index++)
            tree[leaves + index] = Math.Max(0, weights[index]);
        for (int node = leaves - 1; node > 0; node--)
            tree[node] = tree[2 * node] + tree[2 * node + 1];

        var hits = new List<(int, long)>();
        Split(1, trials);
        return hits;

        void Split(int node, long count)
        {
            if (count == 0)
                return;
            if (node >= leaves)
            {
                hits.Add((node - leaves, count));
                return;
            }

            double left = tree[2 * node],
                right = tree[2 * node + 1];
            long toLeft =
                left <= right
                    ? Binomial(count, left / tree[node], random)
                    : count - Binomial(count, right / tree[node], random);
            Split(2 * node, toLeft);
            Split(2 * node + 1, count - toLeft);
        }
    }

    /// <summary>
    /// The distinct results of drawing a uniform string of bits <paramref name="trials"/> times, packed, with their
    /// counts.
    /// </summary>
    public static IEnumerable<(ulong[] Bits, long Count)> UniformBits(int length, long trials, SeededRandom random)
    {
        var pending = new Stack<(ulong[] Bits, int Known, long Count)>();
        if (trials > 0)
            pending.Push((Bits.Zeros(length), 0, trials));
        while (pending.TryPop(out var node))
        {
            var (bits, known, count) = node;
            for (; known < length && count > 1; known++)
            {
                long ones = Binomial(count, 0.5, random);
                if (ones == 0)
                    continue;
                ulong[] branch = ones == count ? bits : [.. bits];
                Bits.Flip(branch, known);
                if (ones < count)
                {
                    pending.Push((branch, known + 1, ones));
                    count -= ones;
                }
            }

            for (; known < length; known = (known | 63) + 1)
                bits[known >> 6] |=
                    random.NextWord() << known & ulong.MaxValue >> Math.Max(0, (known | 63) + 1 - length);
            yield return (bits, count);
        }
    }

    /// <summary>Draws from several independent factors at once: each result holds one value a factor.</summary>
    public static IEnumerable<(T[] Values, long Count)> Product<T>(
        int factors,
        long trials,
        Func<int, long, IEnumerable<(T Value, long Count)>> draw
    )
    {
        var open = new Stack<IEnumerator<(T Value, long Count)>>([draw(0, trials).GetEnumerator()]);
        var values = new T[factors];
        while (open.TryPeek(out var innermost))
        {
            if (!innermost.MoveNext())
            {
                open.Pop().Dispose();
                continue;
            }

            (values[open.Count - 1], long count) = innermost.Current;
            if (open.Count == factors)
                yield return ([.. values], count);
            else
                open.Push(draw(open.Count, count).GetEnumerator());
        }
    }
}
