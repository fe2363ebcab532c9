namespace QFidelity.Designs;

/// <summary>
/// Scores for independent draws of settings. A draw is one unit of evidence, however many shots it was given.
/// </summary>
internal static class DrawScores
{
    /// <summary>The scores of a design's draws, with weights that sum to the number of draws.</summary>
    /// <param name="design">What made the draws.</param>
    /// <param name="draws">Each setting once.</param>
    /// <param name="counts">Their answers.</param>
    /// <param name="seed">For a design whose scores have a random part.</param>
    /// <param name="firstIndex">The random stream of the first draw. The others follow it.</param>
    /// <param name="work">Cancellation.</param>
    public static ScoreTally Tally(
        Design design,
        IReadOnlyList<Draw> draws,
        CountSet counts,
        long seed,
        long firstIndex,
        Work work
    )
    {
        ScoreCount[][] scores = Shots(design, draws, counts, seed, firstIndex, work);
        var tally = new ScoreTally();
        foreach (var (draw, shots) in draws.Zip(scores))
            Add(tally, shots, draw.Count, isAlone: draw.Count == 1);
        return tally;
    }

    /// <summary>For each of the same draws, the scores of its setting's shots.</summary>
    public static ScoreCount[][] Shots(
        Design design,
        IReadOnlyList<Draw> draws,
        CountSet counts,
        long seed,
        long firstIndex,
        Work work
    )
    {
        var scores = new ScoreCount[draws.Count][];
        work.InParallel(draws.Count, null, at =>
        {
            var random = new SeededRandom(seed, RandomStream.Scoring, firstIndex + at);
            Scorer scorer = design.ScorerFor(draws[at].Key, random, work);
            scores[at] = [.. counts.Sorted(draws[at].Key).SelectMany(count => scorer(count))];
        });

        return scores;
    }

    /// <summary>
    /// Adds draws of one setting. A draw that has the shots to itself scores their mean. Draws that share them take the
    /// geometric mean of the shots' factors, which is at most what a random division of the shots among them would give
    /// on average.
    /// </summary>
    public static void Add(ScoreTally tally, IReadOnlyList<ScoreCount> shots, long draws, bool isAlone)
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

    /// <summary>Where a setting has fewer shots than draws, every draw counts for that fraction of one.</summary>
    public static ScoreTally Discounted(ScoreTally tally, IEnumerable<Draw> draws, CountSet counts) =>
        new ScoreTally().Add(tally, tally.Total * Coverage(draws, counts));

    /// <summary>
    /// The least share, at most 1, that any setting has of the one shot that each of its draws needs.
    /// </summary>
    public static double Coverage(IEnumerable<Draw> draws, CountSet counts) =>
        Math.Min(1, draws.Min(draw => (double)counts.ShotsOf(draw.Key) / draw.Count));
}
