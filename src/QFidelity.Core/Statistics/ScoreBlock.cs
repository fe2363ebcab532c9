namespace QFidelity.Statistics;

/// <summary>
/// Gathers the scores of one block, and keeps the different ones few. Once there are many, each is divided between the
/// grid points on either side of it. That keeps the mean, and as the logarithm is concave it can only lower a bet's
/// wealth.
/// </summary>
/// <param name="centre">The expected mean, where the grid is finest.</param>
/// <param name="variance">The expected variance, which sets how fine it is.</param>
/// <param name="lowest">No score is below it.</param>
/// <param name="highest">No score is above it.</param>
internal sealed class ScoreBlock(double centre, double variance, double lowest, double highest)
{
    private const int MostExactScores = 32;

    /// <summary>
    /// Grid points for each standard deviation, near the mean. They add 1 / (6 · 8²) of the forecast variance.
    /// </summary>
    private const double Fineness = 8;

    private readonly double _spread = Math.Max(Math.Sqrt(variance), 0.01);
    private bool _isOnGrid;

    public ScoreTally Scores { get; private set; } = new();

    public double Lowest => lowest;

    public double Highest => highest;

    public void Add(double score, double weight)
    {
        if (_isOnGrid)
        {
            AddToGrid(score, weight);
            return;
        }

        Scores.Add(score, weight);
        if (Scores.Distinct <= MostExactScores)
            return;

        ScoreTally exact = Scores;
        Scores = new ScoreTally();
        _isOnGrid = true;
        foreach (var entry in exact.Entries)
            AddToGrid(entry.Score, entry.Weight);
    }

    private void AddToGrid(double score, double weight)
    {
        double place = Math.Floor(Fineness * Math.Asinh((score - centre) / _spread));
        double below = Math.Max(lowest, Point(place));
        double above = Math.Min(highest, Point(place + 1));
        double shareAbove = above > below ? Math.Clamp((score - below) / (above - below), 0, 1) : 0;
        Scores.Add(below, weight * (1 - shareAbove));
        Scores.Add(above, weight * shareAbove);
    }

    private double Point(double place) => centre + _spread * Math.Sinh(place / Fineness);
}
