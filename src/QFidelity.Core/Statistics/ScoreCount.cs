namespace QFidelity.Statistics;

/// <summary>A score, and how many shots took it.</summary>
internal readonly record struct ScoreCount(double Score, long Count)
{
    public static long Total(IEnumerable<ScoreCount> scores) => scores.Sum(entry => entry.Count);

    public static double Sum(IEnumerable<ScoreCount> scores) => scores.Sum(entry => entry.Score * entry.Count);

    public static double Mean(IReadOnlyCollection<ScoreCount> scores) => Sum(scores) / Total(scores);
}
