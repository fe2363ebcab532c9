namespace QFidelity.Estimation.Checks;

/// <summary>
/// Exchanges the labels of two rows for as long as some pair clearly looks more like each other's preparation than its
/// own. Noise makes rows look alike, but never like each other, so a poor device gives no such pair.
/// </summary>
internal sealed class RowMatching
{
    /// <summary>In bounds on the standard error, as the best of many pairs is taken.</summary>
    private const double Significant = 5;

    /// <summary>The least share of what an exchange would gain on a perfect device.</summary>
    private const double Clear = 0.25;

    private readonly FitRow[] _rows;
    private readonly double[][] _laws;

    /// <summary>For rows x and y, f_x · q_y: the frequencies of one times the perfect law of the other.</summary>
    private readonly double[][] _likeness;

    /// <summary>By row, the row whose label it now has.</summary>
    private readonly int[] _labels;

    public RowMatching(FitRow[] rows, DensePredictor predictor, Work work)
    {
        _rows = rows;
        _laws = Array.ConvertAll(rows, row => predictor.Law(row.Preparation));
        _labels = [.. Enumerable.Range(0, rows.Length)];
        _likeness = Array.ConvertAll(rows, row =>
        {
            double[] counts = predictor.Counts(row);
            return Array.ConvertAll(_laws, law => RealVector.Dot(counts, law) / row.Trials);
        });

        while (Swaps.Count < rows.Length && SwapBestPair())
            work.Check();
    }

    /// <summary>The exchanges, in the order in which they were made.</summary>
    public List<RowPair> Swaps { get; } = [];

    /// <summary>The two preparations that were exchanged, if every exchange was of those.</summary>
    public RowPair? OnlyPair => Swaps.DistinctBy(pair => $"{pair}").ToArray() is [var only] ? only : null;

    /// <summary>The rows under their new labels.</summary>
    public IEnumerable<FitRow> Matched => _rows.Select((row, index) => row with { Key = _rows[_labels[index]].Key });

    private bool SwapBestPair()
    {
        double bestGain = 0;
        int bestOne = -1;
        int bestOther = -1;
        for (int one = 0; one < _rows.Length; one++)
        {
            for (int other = 0; other < one; other++)
            {
                double kept = _likeness[one][_labels[one]] + _likeness[other][_labels[other]];
                double gain = _likeness[one][_labels[other]] + _likeness[other][_labels[one]] - kept;
                if (gain > bestGain && IsClear(gain, one, other))
                {
                    bestGain = gain;
                    bestOne = one;
                    bestOther = other;
                }
            }
        }

        if (bestOne < 0)
            return false;

        Swaps.Add(new RowPair(_rows[bestOne].Preparation, _rows[bestOther].Preparation));
        (_labels[bestOne], _labels[bestOther]) = (_labels[bestOther], _labels[bestOne]);
        return true;
    }

    /// <summary>The gain is (f_x − f_y) · (q_y − q_x), a difference of two means of a bounded score.</summary>
    private bool IsClear(double gain, int one, int other)
    {
        double[] difference = [.. _laws[_labels[one]]];
        RealVector.AddScaled(difference, -1, _laws[_labels[other]]);
        double perfectGain = RealVector.Dot(difference, difference);
        double range = Math.Max(0, difference.Max()) - Math.Min(0, difference.Min());
        double error = range / 2 * Math.Sqrt(1 / _rows[one].Trials + 1 / _rows[other].Trials);

        // Between rows that a perfect device hardly tells apart, a small coherent error can decide the order.
        return range > 0.2 && gain > Clear * perfectGain && gain > Significant * error;
    }
}
