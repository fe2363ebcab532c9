namespace QFidelity.Formats.Tables;

/// <summary>
/// Compares two sets of counts of the same settings. Pooled, two experiments give a tight interval that fits neither.
/// </summary>
internal sealed class RunComparison
{
    /// <summary>
    /// Pearson's statistic follows its law only where each side expects this many shots of an outcome.
    /// </summary>
    private const double LeastExpected = 5;

    /// <summary>A χ² distance per shot below this is a real machine's everyday drift.</summary>
    private const double Notable = 0.02;

    private double _chiSquare;
    private int _cells;
    private double _shots;
    private int _unevenCells;
    private bool _areEqual = true;

    /// <summary>The difference is both far beyond chance and large enough to matter.</summary>
    public bool Differs => _chiSquare - _cells > Math.Max(20 + 8 * Math.Sqrt(2.0 * _cells), Notable * _shots);

    /// <summary>The counts are equal in more places than two runs would be.</summary>
    public bool IsCopy => _areEqual && _unevenCells >= 8;

    /// <summary>Takes the two sides' counts of one setting.</summary>
    public void Add(IReadOnlyDictionary<string, long> first, IReadOnlyDictionary<string, long> second)
    {
        double a = first.Values.Sum();
        double b = second.Values.Sum();
        if (a == 0 || b == 0)
            return;

        // With x of a shots and y of b, an outcome adds (xb − ya)² / (ab (x + y)).
        _shots += a * b / (a + b);
        foreach (string outcome in first.Keys.Union(second.Keys))
        {
            double x = first.GetValueOrDefault(outcome);
            double y = second.GetValueOrDefault(outcome);
            _areEqual &= x == y;
            if ((x + y) * Math.Min(a, b) / (a + b) < LeastExpected)
                continue;
            _chiSquare += Math.Pow(x * b - y * a, 2) / (a * b * (x + y));
            _cells++;
            _unevenCells += x < a ? 1 : 0;
        }
    }
}
