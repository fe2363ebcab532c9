namespace QFidelity.Designs;

/// <summary>
/// Scores for independent draws of preparations. A draw is one unit of evidence, however many shots it was given.
/// </summary>
internal static class DrawScores
{
    /// <summary>The scores of a design's draws, with weights that sum to the number of draws.</summary>
    public static ScoreTally Tally(
        Design design,
        IReadOnlyList<(string Preparation, long Count)> draws,
        CountSet counts,
        long seed,
        long firstIndex,
        Work work
    )
    {
        var scores = new (double Score, long Count)[draws.Count][];
        work.InParallel(draws.Count, null, at =>
        {
            Scorer scorer = design.ScorerFor(
                draws[at].Preparation,
                new SeededRandom(seed, RandomStream.Scoring, firstIndex + at),
                work
            );
            scores[at] = [.. counts.Sorted(draws[at].Preparation).SelectMany(count => scorer(count.Key, count.Value))];
        });

        var tally = new ScoreTally();
        foreach (var (draw, shots) in draws.Zip(scores))
            Add(tally, shots, draw.Count, isAlone: draw.Count == 1);
        return tally;
    }

    /// <summary>
    /// Adds draws of one preparation. A draw that has the shots to itself scores their mean. Draws that share them take
    /// the geometric mean of the shots' factors, which is at most what a random division of the shots among them would
    /// give on average.
    /// </summary>
    public static void Add(ScoreTally tally, IReadOnlyList<(double Score, long Count)> shots, long draws, bool isAlone)
    {
        double total = shots.Sum(shot => (double)shot.Count);
        if (isAlone)
        {
            tally.Add(shots.Sum(shot => shot.Score * shot.Count) / total, draws);
            return;
        }

        foreach (var (score, count) in shots)
            tally.Add(score, draws * (count / total));
    }

    /// <summary>Where a preparation has fewer shots than draws, every draw counts for that fraction of one.</summary>
    public static ScoreTally Discounted(
        ScoreTally tally,
        IEnumerable<(string Preparation, long Count)> draws,
        CountSet counts
    ) => new ScoreTally().Add(tally, tally.Total * Coverage(draws, counts));

    /// <summary>The least share, at most 1, that any preparation has of the shots required of it.</summary>
    public static double Coverage(IEnumerable<(string Preparation, long Count)> required, CountSet counts) =>
        Math.Min(1, required.Min(entry => (double)counts.ShotsOf(entry.Preparation) / entry.Count));
}
