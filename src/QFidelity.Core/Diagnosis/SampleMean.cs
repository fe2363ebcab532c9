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

    private readonly double _weight;
    private readonly double _outward;
    private readonly double _smallSample;

    public SampleMean(IReadOnlyCollection<Unit> units)
    {
        (_weight, _outward) = (
            units.Sum(unit => unit.Weight),
            units.Sum(unit => unit.Weight * unit.Weight * unit.Outward)
        );
        _smallSample = (double)units.Count / Math.Max(1, units.Count - 2);
        IsEnough = units.Count >= LeastUnits || (units.Count > 0 && units.All(unit => unit.IsComplete));
    }

    public bool IsEnough { get; }

    /// <summary>
    /// The mean of a score by preparation and outcome, whose values span this range. Null if the units are too few.
    /// </summary>
    public static Figure? Of(IReadOnlyCollection<Unit> units, double range, Func<Unit, Outcome, double> score)
    {
        var (mean, sums, step) = (new SampleMean(units), default(Sums), 0.0);
        foreach (Unit unit in units)
        {
            double sum = 0,
                squares = 0;
            foreach (var (outcome, shots) in unit.Outcomes)
            {
                double value = score(unit, outcome);
                (sum, squares) = (sum + shots * value, squares + shots * value * value);
            }

            sums.Add(unit, sum, squares);
            step = Math.Max(step, range * unit.Weight / unit.Shots);
        }

        // Two unseen errors, as in the Agresti-Coull interval: a sample with few errors would otherwise claim too much.
        return mean.IsEnough ? mean.Finish(sums, Math.Sqrt(2) * step) : null;
    }

    /// <param name="sums">Every unit's scores. Units whose scores are all zero need not be added.</param>
    /// <param name="step">
    /// The most that one shot can change the weighted sum. It counts as variance, so shots that all agree still leave
    /// an error.
    /// </param>
    public Figure Finish(Sums sums, double step)
    {
        double mean = sums.Total / _weight,
            between = Math.Max(0, sums.OutwardSquares - 2 * mean * sums.OutwardTotal + mean * mean * _outward);
        return new(mean, Math.Sqrt(_smallSample * between + sums.Within + step * step) / _weight);
    }

    /// <summary>The running sums of one mean.</summary>
    internal record struct Sums(double Total, double OutwardTotal, double OutwardSquares, double Within)
    {
        /// <summary>Adds a unit by the sum of its shots' scores and of their squares.</summary>
        public void Add(Unit unit, double sum, double squares)
        {
            double mean = sum / unit.Shots,
                square = unit.Weight * unit.Weight;
            Total += unit.Weight * mean;
            OutwardTotal += square * unit.Outward * mean;
            OutwardSquares += square * unit.Outward * mean * mean;
            Within +=
                square
                * (1 - unit.Outward)
                * Math.Max(0, squares / unit.Shots - mean * mean)
                / Math.Max(1, unit.Shots - 1);
        }
    }
}
