namespace QFidelity.Diagnosis;

/// <summary>
/// Weighted means of scores over a sample of preparations, with the variance of two-stage sampling:
/// Σ w² ((1 − coverage) (y − mean)² + coverage · s² / shots), where y and s² are the mean and variance of one
/// preparation's shots.
/// </summary>
internal sealed class SampleMean
{
    /// <summary>Fewer of a stratum's preparations say too little about how they differ.</summary>
    private const int LeastUnits = 3;

    private readonly double _totalWeight;

    /// <summary>Σ w² (1 − coverage).</summary>
    private readonly double _betweenWeight;

    /// <summary>Enlarges the variance between a few units, as Student's distribution does.</summary>
    private readonly double _smallSampleFactor;

    public SampleMean(IReadOnlyCollection<SampleUnit> units)
    {
        _totalWeight = units.Sum(unit => unit.Weight);
        _betweenWeight = units.Sum(unit => unit.Weight * unit.Weight * unit.BetweenShare);
        _smallSampleFactor = (double)units.Count / Math.Max(1, units.Count - 2);

        bool areAllThere = units.Count > 0 && units.All(unit => unit.IsComplete);
        IsEnough = units.Count >= LeastUnits || areAllThere;
    }

    /// <summary>Whether the units can give a mean with an error.</summary>
    public bool IsEnough { get; }

    /// <summary>The mean of a score, or null if the units are too few.</summary>
    /// <param name="units">The sample.</param>
    /// <param name="range">The highest score less the lowest.</param>
    /// <param name="score">By unit and outcome.</param>
    public static Figure? Of(
        IReadOnlyCollection<SampleUnit> units,
        double range,
        Func<SampleUnit, Outcome, double> score
    )
    {
        var mean = new SampleMean(units);
        if (!mean.IsEnough)
            return null;

        Sums sums = default;
        double oneShot = 0;
        foreach (SampleUnit unit in units)
        {
            double sum = 0;
            double squares = 0;
            foreach (OutcomeCount count in unit.Outcomes)
            {
                double value = score(unit, count.Outcome);
                sum += count.Shots * value;
                squares += count.Shots * value * value;
            }

            sums.Add(unit, sum, squares);
            oneShot = Math.Max(oneShot, range * unit.Weight / unit.Shots);
        }

        // Two unseen errors, as in the Agresti-Coull interval: a sample with few errors would otherwise claim too much.
        return mean.Finish(sums, Math.Sqrt(2) * oneShot);
    }

    /// <param name="sums">Every unit's scores. Units whose scores are all zero need not be added.</param>
    /// <param name="oneShot">
    /// The most that one shot can change the weighted sum. It counts as variance, so shots that all agree still leave
    /// an error.
    /// </param>
    public Figure Finish(Sums sums, double oneShot)
    {
        double mean = sums.Total / _totalWeight;

        // Σ w² (1 − coverage) (y − mean)², multiplied out.
        double between = Math.Max(0, sums.BetweenSquares - 2 * mean * sums.BetweenTotal + mean * mean * _betweenWeight);
        double variance = _smallSampleFactor * between + sums.Within + oneShot * oneShot;
        return new Figure(mean, Math.Sqrt(variance) / _totalWeight);
    }

    /// <summary>The running sums of one mean.</summary>
    internal struct Sums
    {
        /// <summary>Σ w y.</summary>
        public double Total { get; private set; }

        /// <summary>Σ w² (1 − coverage) y.</summary>
        public double BetweenTotal { get; private set; }

        /// <summary>Σ w² (1 − coverage) y².</summary>
        public double BetweenSquares { get; private set; }

        /// <summary>Σ w² coverage · s² / shots.</summary>
        public double Within { get; private set; }

        /// <summary>Adds a unit by the sum of its shots' scores and of their squares.</summary>
        public void Add(SampleUnit unit, double sum, double squares)
        {
            double mean = sum / unit.Shots;
            double spread = Math.Max(0, squares / unit.Shots - mean * mean);
            double squaredWeight = unit.Weight * unit.Weight;
            Total += unit.Weight * mean;
            BetweenTotal += squaredWeight * unit.BetweenShare * mean;
            BetweenSquares += squaredWeight * unit.BetweenShare * mean * mean;
            Within += squaredWeight * (1 - unit.BetweenShare) * spread / Math.Max(1, unit.Shots - 1);
        }
    }
}
