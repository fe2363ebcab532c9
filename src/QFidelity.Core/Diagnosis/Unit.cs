namespace QFidelity.Diagnosis;

/// <summary>
/// One preparation of a sample, drawn uniformly from a stratum: the signs of an axis string, or some of the target's
/// own states.
/// </summary>
/// <param name="Preparation">The preparation.</param>
/// <param name="Outcomes">Its counts.</param>
/// <param name="Shots">Their sum.</param>
/// <param name="Weight">Its weight in a mean, not normalised.</param>
/// <param name="Coverage">
/// (Σ w)² / (N Σ w²) for a stratum of N preparations: near 0 for a few of many, and 1 when all are there with equal
/// weights. That share of the variance between preparations does not reach a mean. </param>
/// <param name="IsComplete">Whether its stratum has all its preparations.</param>
internal sealed record Unit(
    Preparation Preparation,
    OutcomeCount[] Outcomes,
    long Shots,
    double Weight = 0,
    double Coverage = 0,
    bool IsComplete = false
)
{
    /// <summary>
    /// With this many shots on every preparation of a stratum, equal weights cost less than the variance between them.
    /// </summary>
    public const int BalancedShots = 10;

    /// <summary>
    /// The share of its variance that is judged by its distance from the others. A single shot can be judged in no
    /// other way.
    /// </summary>
    public double Outward => Shots == 1 ? 1 : 1 - Coverage;

    public static IEnumerable<Unit> From(CountSet counts) =>
        counts.Keys.Order().Select(key => new Unit(key.Preparation, [.. counts.Sorted(key)], counts.ShotsOf(key)));

    /// <summary>
    /// Weighs the units of one stratum of 2^<paramref name="freeBits"/>: equally if all are there with the least shots
    /// given, and else by shots.
    /// </summary>
    public static Unit[] Weighed(IReadOnlyCollection<Unit> stratum, int freeBits, long leastShots)
    {
        double size = Math.ScaleB(1, freeBits),
            total = stratum.Sum(unit => (double)unit.Shots);
        bool complete = stratum.Count == size,
            balanced = complete && stratum.All(unit => unit.Shots >= leastShots);
        double coverage = balanced ? 1 : total * total / stratum.Sum(unit => (double)unit.Shots * unit.Shots) / size;
        return
        [
            .. stratum.Select(unit =>
                unit with
                {
                    Weight = balanced ? total / size : unit.Shots,
                    Coverage = coverage,
                    IsComplete = complete,
                }
            ),
        ];
    }
}
