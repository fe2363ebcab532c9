namespace QFidelity.Diagnosis;

/// <summary>
/// One preparation of a sample, with its counts. It was drawn uniformly from a stratum: the signs of one axis string,
/// or some of the target's own states.
/// </summary>
/// <param name="Preparation">The preparation.</param>
/// <param name="Outcomes">Its counts.</param>
/// <param name="Shots">Their sum.</param>
internal sealed record SampleUnit(Preparation Preparation, OutcomeCount[] Outcomes, long Shots)
{
    /// <summary>
    /// With this many shots on every preparation of a stratum, equal weights cost less than the variance between them.
    /// </summary>
    public const int BalancedShots = 10;

    /// <summary>Its weight in a mean, not normalised.</summary>
    public double Weight { get; private init; }

    /// <summary>
    /// (Σ w)² / (N Σ w²) for a stratum of N preparations: near 0 for a few of many, and 1 when all are there with equal
    /// weights. That share of the variance between preparations does not reach a mean.
    /// </summary>
    public double Coverage { get; private init; }

    /// <summary>Whether its stratum has all its preparations.</summary>
    public bool IsComplete { get; private init; }

    /// <summary>
    /// The share of its variance that is judged by its distance from the other units. The rest is judged by the spread
    /// of its own shots, which a single shot does not have.
    /// </summary>
    public double BetweenShare => Shots == 1 ? 1 : 1 - Coverage;

    /// <summary>A unit for each preparation, not yet weighed.</summary>
    public static IEnumerable<SampleUnit> From(CountSet counts) =>
        counts
            .Keys.Order()
            .Select(key => new SampleUnit(key.Preparation, [.. counts.Sorted(key)], counts.ShotsOf(key)));

    /// <summary>
    /// Weighs the units of one stratum: equally if all are there with shots enough, and else by their shots.
    /// </summary>
    /// <param name="stratum">Its units.</param>
    /// <param name="freeBits">The stratum has 2 to this power preparations.</param>
    /// <param name="leastShots">What each unit needs for equal weights.</param>
    public static SampleUnit[] Weighed(IReadOnlyCollection<SampleUnit> stratum, int freeBits, long leastShots)
    {
        double size = Math.ScaleB(1, freeBits);
        double shots = stratum.Sum(unit => (double)unit.Shots);
        bool isComplete = stratum.Count == size;
        if (isComplete && stratum.All(unit => unit.Shots >= leastShots))
            return [.. stratum.Select(unit => unit with { Weight = shots / size, Coverage = 1, IsComplete = true })];

        double coverage = shots * shots / stratum.Sum(unit => (double)unit.Shots * unit.Shots) / size;
        return
        [
            .. stratum.Select(unit => unit with { Weight = unit.Shots, Coverage = coverage, IsComplete = isComplete }),
        ];
    }
}
