namespace QFidelity.Statistics;

/// <summary>Looks for batches that disagree by more than chance allows.</summary>
internal sealed class Drift
{
    /// <summary>
    /// A log likelihood ratio that one comparison on a steady device exceeds about once in 10,000 runs.
    /// </summary>
    private const double Threshold = 7.5;

    private readonly ScoreTally[] _batches;
    private readonly double _mean;
    private readonly double _lowest;
    private readonly double _highest;

    private Drift(Wagers wagers)
    {
        _batches = [.. wagers.Batches.Select(batch => batch.Scores.Coarse())];
        _mean = wagers.Mean;
        _lowest = wagers.Batches.Min(batch => batch.Below.Bound);
        _highest = wagers.Batches.Max(batch => batch.Above.Bound);
    }

    /// <summary>
    /// Compares the batches before each point with those after it, and each batch with the rest. Returns a sentence on
    /// the worst disagreement, or null if chance explains it.
    /// </summary>
    public static string? Find(Wagers wagers)
    {
        int count = wagers.Batches.Count;
        if (count < 2)
            return null;

        var drift = new Drift(wagers);
        var beginnings = Enumerable.Range(0, count - 1).Select(last => drift.Compare(0, last));
        var singles = Enumerable.Range(1, count - 2).Select(only => drift.Compare(only, only));
        Comparison worst = beginnings.Concat(singles).MaxBy(comparison => comparison.LogRatio);
        if (worst.LogRatio < Threshold)
            return null;

        string which =
            worst.First == worst.Last
                ? Invariant($"batch {worst.First + 1}")
                : Invariant($"batches {worst.First + 1} to {worst.Last + 1}");
        return Invariant(
            $"The device drifted: {which} of {count} gave a fidelity of {worst.Inside:F3} and the others "
                + $"{worst.Outside:F3}, further apart than chance allows."
        );
    }

    private Comparison Compare(int first, int last)
    {
        var inside = new ScoreTally();
        var outside = new ScoreTally();
        for (int batch = 0; batch < _batches.Length; batch++)
        {
            ScoreTally group = batch >= first && batch <= last ? inside : outside;
            group.Add(_batches[batch], _batches[batch].Total);
        }

        return new Comparison(first, last, inside.Mean, outside.Mean, LogRatio(inside, outside));
    }

    private double LogRatio(ScoreTally one, ScoreTally other)
    {
        double Both(double common) => Surprise(one, common) + Surprise(other, common);

        double plain = Both(_mean);
        if (plain < Threshold)
            return plain;

        // Refitted scores can vary far less in one group than in the other, and the likeliest common mean is then not
        // the plain one.
        double step = 1e-4 * (other.Mean - one.Mean);
        double likeliest = Bisect.Last(one.Mean, other.Mean, steps: 12, common => Both(common + step) < Both(common));
        return Math.Min(plain, Both(likeliest));
    }

    /// <summary>The empirical likelihood ratio against a mean is the wealth of the best bet in hindsight.</summary>
    private double Surprise(ScoreTally scores, double common)
    {
        if (common <= _lowest || common >= _highest)
            return 0;

        double bound = scores.Mean > common ? _lowest : _highest;
        return Bet.Kelly(scores, common, bound).LogWealth(scores, common);
    }

    /// <summary>
    /// The batches from First to Last, counted from 0, against the others: their means, and how much they differ.
    /// </summary>
    private readonly record struct Comparison(int First, int Last, double Inside, double Outside, double LogRatio);
}
