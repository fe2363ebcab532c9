namespace QFidelity.Statistics;

/// <summary>A score, and how many shots took it.</summary>
internal readonly record struct ScoreCount(double Score, long Count);
