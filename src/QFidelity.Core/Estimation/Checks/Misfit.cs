namespace QFidelity.Estimation.Checks;

/// <summary>
/// How far counts lie from the nearest linear device, added up over independent groups of rows.
/// </summary>
/// <remarks>
/// The statistic is Σ_x N_x Σ_o (f_xo − fit_xo)² / π_o for frequencies f and pooled frequencies π. No weight depends on
/// a single cell, so a cell with few counts cannot blow it up. What shot noise adds is estimated without bias and taken
/// off, which leaves an excess whose mean is zero for every device at any number of shots. Its variance is bounded by 2
/// Σ_x freedom_x ‖C_x‖², where C_x is the covariance of one shot of row x in the same weights.
/// </remarks>
internal sealed class Misfit
{
    /// <summary>In standard deviations. A normal variable goes further about once in 4,000 times.</summary>
    private const double Significant = 3.5;

    /// <summary>
    /// With this much scatter over all rows, a 95% interval that allows only for shot noise covers 3 times in 4.
    /// </summary>
    private const double HarmfulRatio = 3;

    /// <summary>A row that tests a heavy string weighs about this many times its share of the shots in F.</summary>
    private const double RowLeverage = 4;

    /// <summary>For the variance only, a row's fitted law is mixed with this many shots of the pooled law.</summary>
    private const double PooledShots = 2;

    private readonly List<RowMisfit> _rows = [];
    private double _variance;
    private double _announced;

    /// <summary>Whether the rows had any identity to obey.</summary>
    public bool IsTested => _rows.Count > 0;

    /// <summary>The statistic, less what shot noise adds to it.</summary>
    public double Excess { get; private set; }

    /// <summary>The mean of the statistic on honest counts.</summary>
    public double Expected { get; private set; }

    /// <summary>
    /// The squared scatter over what chance gives: about 1 on honest counts, like χ² per degree of freedom.
    /// </summary>
    public double Ratio => Expected > 0 ? 1 + Excess / Expected : 1;

    /// <summary>Taking the statistic for a gamma variable, whose cube root is close to normal.</summary>
    public bool IsSignificant
    {
        get
        {
            double rootVariance = _variance / (9 * Expected * Expected);
            return Excess > 0 && Math.Cbrt(Ratio) - (1 - rootVariance) > Significant * Math.Sqrt(rootVariance);
        }
    }

    /// <summary>About the share of the shots that have the wrong outcome for their row, or more.</summary>
    public double Size => Math.Sqrt(Math.Max(0, Excess) / Math.Max(1, _announced)) / 2;

    /// <summary>The rows whose removal would improve the fit most, in that order.</summary>
    public IEnumerable<RowMisfit> Worst =>
        _rows.OrderByDescending(row => Math.Round(row.Gain, 6)).ThenBy(row => row.Key);

    /// <summary>
    /// Whether it is significant, and the scatter of all rows or the error of one could move F out of an interval.
    /// </summary>
    public bool Matters(double halfWidth)
    {
        if (!IsSignificant)
            return false;
        bool allScatter = Ratio >= HarmfulRatio && Size >= halfWidth;
        bool oneIsFarOff = RowLeverage * Worst.First().MisplacedShots >= halfWidth * _announced;
        return allScatter || oneIsFarOff;
    }

    /// <summary>Whether another reading of the same counts takes most of this misfit away.</summary>
    public bool IsMendedBy(Misfit other) => other.IsTested && other.Excess <= 0.2 * Excess + Math.Sqrt(other._variance);

    /// <summary>Adds a group of rows that shares no shot with the earlier ones.</summary>
    public void Add(IReadOnlyList<FitRow> rows, LinearModel model)
    {
        _announced += rows.Sum(row => row.Announced);
        if (model.Identities == 0)
            return;

        var sums = new RowSums[rows.Count];
        double trials = rows.Sum(row => row.Trials);
        double oneShot = rows.Average(row => 1 / row.Trials);
        foreach (double[] counts in OutcomeColumns.Of(rows))
        {
            double pooled = counts.Sum() / trials;
            double weight = 1 / (pooled + oneShot);
            double[] residuals = OutcomeColumns.Scaled(counts, model);
            model.Subtract(residuals);
            for (int row = 0; row < sums.Length; row++)
                sums[row].Add(rows[row], counts[row], residuals[row] * model.Roots[row], pooled, weight);
        }

        for (int row = 0; row < sums.Length; row++)
            AddRow(rows[row], sums[row], model.Freedom[row]);
    }

    private void AddRow(FitRow row, RowSums sums, double freedom)
    {
        if (freedom < 1e-9)
            return;

        // Events have the covariance diag(p), and trials diag(p) − p pᵀ.
        double trace = sums.Chances;
        double squaredNorm = sums.Diagonal;
        if (!row.IsEvents)
        {
            trace -= sums.Squares;
            squaredNorm += sums.Squares * sums.Squares - 2 * sums.Cubes;
        }

        Excess += sums.Statistic - freedom * sums.Noise;
        Expected += freedom * trace;
        _variance += 2 * freedom * Math.Max(0, squaredNorm) * row.Trials / (row.Trials - 1);

        // Dividing a residual by the freedom gives the row's distance from a fit to the other rows.
        _rows.Add(new RowMisfit(row.Key, sums.Statistic / freedom, sums.Distance / (2 * freedom)));
    }

    /// <summary>
    /// One row's sums over the outcomes, with w an outcome's weight and p its smoothed fitted chance.
    /// </summary>
    private struct RowSums
    {
        /// <summary>Σ w N (f − fit)².</summary>
        public double Statistic { get; private set; }

        /// <summary>Σ w N var f, without bias.</summary>
        public double Noise { get; private set; }

        /// <summary>Σ N |f − fit|.</summary>
        public double Distance { get; private set; }

        /// <summary>Σ w p.</summary>
        public double Chances { get; private set; }

        /// <summary>Σ w p².</summary>
        public double Squares { get; private set; }

        /// <summary>Σ w² p².</summary>
        public double Diagonal { get; private set; }

        /// <summary>Σ w² p³.</summary>
        public double Cubes { get; private set; }

        public void Add(FitRow row, double count, double surplus, double pooled, double weight)
        {
            double frequency = count / row.Trials;
            double noise = row.IsEvents ? frequency : count * (1 - frequency) / (row.Trials - 1);
            Statistic += weight * surplus * surplus / row.Trials;
            Noise += weight * noise;
            Distance += Math.Abs(surplus);

            double fitted = Math.Clamp(count - surplus, 0, row.IsEvents ? double.MaxValue : row.Trials);
            double chance = (fitted + PooledShots * pooled) / (row.Trials + PooledShots);
            double weighted = weight * chance;
            Chances += weighted;
            Squares += weighted * chance;
            Diagonal += weighted * weighted;
            Cubes += weighted * weighted * chance;
        }
    }
}

/// <summary>How badly one row fits the others.</summary>
/// <param name="Key">The row.</param>
/// <param name="Gain">How much the statistic would fall without it.</param>
/// <param name="MisplacedShots">How many of its shots would need another outcome for it to fit.</param>
internal readonly record struct RowMisfit(SettingKey Key, double Gain, double MisplacedShots);
