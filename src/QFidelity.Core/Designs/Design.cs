namespace QFidelity.Designs;

/// <summary>
/// The scores of one preparation's shots that gave an outcome, and how many took each. Most designs give them all one
/// score.
/// </summary>
internal delegate IEnumerable<(double Score, long Count)> Scorer(string outcome, long shots);

/// <summary>
/// The Optimized protocol for one target: a distribution of product preparations, and a bounded score for each
/// preparation and outcome whose mean is the fidelity of any device.
/// </summary>
internal abstract class Design
{
    /// <summary>The noise of the device that designs are tuned for, and that first stakes and costs assume.</summary>
    public const double NominalNoise = 0.1;

    public abstract double Lowest { get; }

    public abstract double Highest { get; }

    /// <summary>At least the number of different preparations that it can draw.</summary>
    public abstract double PreparationCount { get; }

    /// <summary>Independent draws, with equal ones merged or not.</summary>
    public abstract IEnumerable<(string Preparation, long Count)> Draw(long draws, SeededRandom random, Work work);

    public abstract Scorer ScorerFor(string preparation, SeededRandom random, Work work);

    /// <summary>
    /// The scores' chances on a device that is perfect except that, with chance <paramref name="noise"/>, it answers at
    /// random.
    /// </summary>
    public abstract ScoreTally Model(double noise, Work work);

    /// <summary>The same draws, with scores whose mean is the fidelity when preparations err in this way.</summary>
    public abstract Design Corrected(PreparationError error, Work work);

    /// <summary>
    /// The forecast for a model device, each score being the mean of so many shots on one preparation.
    /// </summary>
    public Forecast Forecast(double noise, Work work, double shotsPerDraw = 1) =>
        new(Model(noise, work).Averaged(shotsPerDraw), Lowest, Highest);
}
