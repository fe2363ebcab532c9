namespace QFidelity.Designs;

/// <summary>The scores of one setting's shots that gave an outcome. Most designs give them all one score.</summary>
internal delegate IEnumerable<ScoreCount> Scorer(OutcomeCount count);

/// <summary>
/// The Optimized protocol for one target. It answers two questions: which setting to draw, and what each outcome of
/// that setting scores. The scores are bounded, and their mean is the fidelity of any device.
/// </summary>
internal abstract class Design
{
    /// <summary>The noise of the device that designs are tuned for, and that first stakes and costs assume.</summary>
    public const double NominalNoise = 0.1;

    public abstract double Lowest { get; }

    public abstract double Highest { get; }

    /// <summary>At least the number of different settings that it can draw.</summary>
    public abstract double PreparationCount { get; }

    /// <summary>Independent draws, with equal ones merged or not.</summary>
    public abstract IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work);

    /// <summary>
    /// Every setting, with draws in proportion to its chance. Null for a design that cannot list them. Ask only where
    /// the <see cref="PreparationCount"/> is small.
    /// </summary>
    public virtual IEnumerable<Draw>? EverySetting() => null;

    public abstract Scorer ScorerFor(SettingKey key, SeededRandom random, Work work);

    /// <summary>
    /// The scores' chances on a device that is perfect except that, with chance <paramref name="noise"/>, it answers at
    /// random.
    /// </summary>
    public abstract ScoreTally Model(double noise, Work work);

    /// <summary>The same draws, with scores whose mean is the fidelity when preparations err in this way.</summary>
    public abstract Design Corrected(PreparationError error, Work work);

    /// <summary>
    /// Of draws with one shot each, those that have a score. Only a design that allows for lost shots leaves any out.
    /// </summary>
    public virtual IReadOnlyList<Draw> Answered(IReadOnlyList<Draw> draws, CountSet counts) => draws;

    /// <summary>
    /// For a target that keeps its state and whose outcomes are projective: the same draws, with scores whose mean is
    /// the fidelity of the outcomes alone. Null for any other design.
    /// </summary>
    public virtual Design? ForOutcomes(Work work) => null;

    /// <summary>
    /// Whether so many draws can narrow an interval much. With fewer, the rare large scores go unseen.
    /// </summary>
    public bool IsInformative(double draws) => draws >= 10 * (Highest - Lowest);

    /// <summary>
    /// The forecast for a model device, each score being the mean of so many shots on one preparation.
    /// </summary>
    public Forecast Forecast(double noise, Work work, double shotsPerDraw = 1) =>
        new(Model(noise, work).Averaged(shotsPerDraw), Lowest, Highest);

    /// <summary>The scorer that gives every shot of an outcome the same score.</summary>
    protected static Scorer ByOutcome(Func<Outcome, double> score) =>
        count => [new ScoreCount(score(count.Outcome), count.Shots)];

    /// <summary>The failure for a setting that the design cannot score.</summary>
    protected static QFidelityException NotDrawn(SettingKey key) =>
        new(
            ErrorId.InvalidFile,
            $"The plan holds the setting {Excerpt.Of($"{key}")}, which its target cannot have drawn. "
                + $"Use the plan as it was exported."
        );
}
