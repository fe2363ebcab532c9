namespace QFidelity.Tests.Support;

/// <summary>Independent scores with known chances: a device with the physics left out.</summary>
internal sealed record ScoreLaw(double[] Scores, double[] Chances)
{
    public double Mean => Tally.Mean;

    public double Variance => Tally.Variance;

    public ScoreTally Tally => new(Scores.Zip(Chances));

    /// <summary>The scores of a Bell measurement that fails a check with this chance.</summary>
    public static ScoreLaw Bell(double failure) => new([1, -0.5], [1 - failure, failure]);

    public ScoreCount[] Draw(long count, SeededRandom random) =>
        [.. Sampling.Multinomial(count, Chances, random).Select(hit => new ScoreCount(Scores[hit.Index], hit.Count))];
}
