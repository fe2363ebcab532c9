namespace QFidelity.Statistics.Version2;

/// <summary>Recovers independent draws from shots that were counted by setting.</summary>
internal static class DrawUnits
{
    /// <summary>
    /// Deals each setting's shots among the draws that chose it, and scores each draw by the mean of its shots. Any
    /// shots left over are not used.
    /// </summary>
    /// <param name="shots">By setting, the scores of its shots.</param>
    /// <param name="draws">By setting, how often it was drawn.</param>
    /// <param name="shotsPerDraw">The shots that each draw gets.</param>
    /// <param name="seed">With the counts, it decides how they are dealt.</param>
    /// <param name="work">Cancellation.</param>
    public static List<ScoreCount> From(ScoreCount[][] shots, long[] draws, long shotsPerDraw, long seed, Work work)
    {
        ScoreCount[][] packs = Array.ConvertAll(shots, Dealer.Pack);
        var dealer = Dealer.For(packs, ~seed);
        List<ScoreCount> units = [];
        for (int setting = 0; setting < packs.Length; setting++)
        {
            work.Check();
            ScoreCount[] used = dealer.Hand(packs[setting], draws[setting] * shotsPerDraw);
            if (shotsPerDraw == 1)
            {
                units.AddRange(used);
                continue;
            }

            double[] sums = new double[draws[setting]];
            long[] edges = [.. Enumerable.Range(0, sums.Length + 1).Select(draw => draw * shotsPerDraw)];
            dealer.Deal(used, edges, (draw, pile) => sums[draw] += pile.Score * pile.Count);
            units.AddRange(sums.Select(sum => new ScoreCount(sum / shotsPerDraw, 1)));
        }

        return units;
    }
}
