namespace QFidelity.Statistics;

/// <summary>Looks for batches that disagree by more than chance allows.</summary>
internal static class Drift
{
    /// <summary>
    /// A log likelihood ratio that one comparison on a steady device exceeds about once in 10,000 runs.
    /// </summary>
    private const double Threshold = 7.5;

    /// <summary>
    /// Compares the batches before each point with those after it, and each batch with the rest. Returns a warning or
    /// null.
    /// </summary>
    public static string? Find(Wagers wagers)
    {
        var batches = wagers.Batches;
        int count = batches.Count;
        if (count < 2)
            return null;

        ScoreTally[] coarse = [.. batches.Select(batch => batch.Scores.Coarse())];
        double mean = wagers.Mean,
            lowest = batches.Min(batch => batch.Below.Bound),
            highest = batches.Max(batch => batch.Above.Bound);
        var (first, last, inside, outside, ratio) = Enumerable
            .Range(1, count - 1)
            .Select(end => (First: 0, End: end))
            .Concat(Enumerable.Range(1, count - 2).Select(only => (First: only, End: only + 1)))
            .Select(range =>
            {
                var (inside, outside) = (new ScoreTally(), new ScoreTally());
                for (int batch = 0; batch < count; batch++)
                    (batch >= range.First && batch < range.End ? inside : outside).Add(
                        coarse[batch],
                        coarse[batch].Total
                    );
                return (range.First + 1, range.End, inside.Mean, outside.Mean, Ratio: Ratio(inside, outside));
            })
            .MaxBy(comparison => comparison.Ratio);

        string which = first == last ? Invariant($"batch {first}") : Invariant($"batches {first} to {last}");
        return ratio < Threshold
            ? null
            : Invariant(
                $"The device drifted: {which} of {count} gave a fidelity of {inside:F3} and the others "
                    + $"{outside:F3}, further apart than chance allows. "
                    + $"The estimate is the mean over the run, and the interval assumes a steady device."
            );

        // Refitted scores can vary far less in one group than in the other, and the likeliest common mean is then not
        // the plain one.
        double Ratio(ScoreTally one, ScoreTally other)
        {
            double Both(double common) => Surprise(one, common) + Surprise(other, common);
            double plain = Both(mean),
                step = 1e-4 * (other.Mean - one.Mean);
            return plain < Threshold
                ? plain
                : Math.Min(
                    plain,
                    Both(Bisect.Last(one.Mean, other.Mean, steps: 12, common => Both(common + step) < Both(common)))
                );
        }

        // The empirical likelihood ratio against a mean is the wealth of the best bet in hindsight.
        double Surprise(ScoreTally scores, double common) =>
            common <= lowest || common >= highest
                ? 0
                : Bet.Kelly(scores, common, scores.Mean > common ? lowest : highest).LogWealth(scores, common);
    }
}
