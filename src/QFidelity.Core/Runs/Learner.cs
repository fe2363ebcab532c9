namespace QFidelity.Runs;

/// <summary>
/// What a run has learnt of the device: a forecast for the next stakes and, for a small target, a design fitted to its
/// answers.
/// </summary>
internal sealed class Learner(Design design, double shotsPerDraw, Work work)
{
    /// <summary>
    /// First stakes are set for a poor device, as if it had given this many scores. A bold stake on a poor device is
    /// very costly.
    /// </summary>
    private const double PriorNoise = 0.3;
    private const double PriorWeight = 8;

    /// <summary>
    /// A fit needs this many shots for each preparation and outcome, and must save this share of the variance, or it is
    /// fitting noise.
    /// </summary>
    private const double ShotsPerCell = 10;
    private const double WorthwhileSaving = 0.15;
    private const double LeastNoise = 0.02;
    private const int FitSteps = 5;

    private ScoreTally _known = new ScoreTally().Add(
        design.Model(PriorNoise, work).Averaged(shotsPerDraw),
        PriorWeight
    );
    private long _shotsAtLastFit;

    public Design Design { get; private set; } = design;

    /// <summary>
    /// Whether the design must stay as it is. A fit would starve the strings that say nothing about F.
    /// </summary>
    public bool KeepsDesign { get; init; }

    public Forecast Forecast => new(_known, Design.Lowest, Design.Highest);

    /// <param name="scores">The last batch's scores.</param>
    /// <param name="counts">All counts so far.</param>
    public void Observe(ScoreTally scores, CountSet counts)
    {
        _known.Add(scores, scores.Total);
        if (Design is TableDesign table && IsTimeToFit(table, counts.Shots))
            Refit(table, counts);
    }

    /// <summary>Pearson's χ² = Σ (seen − expected)² / expected, for one preparation.</summary>
    private static double ChiSquare(double[] chances, double[] seen)
    {
        double shots = seen.Sum();
        return shots == 0
            ? 0
            : chances.Zip(seen, (chance, count) => Math.Pow(count - shots * chance, 2) / (shots * chance)).Sum();
    }

    private static double[] Shrunk(double[] chances, double[] seen, double trust)
    {
        double shots = seen.Sum();
        double weightOfShot = trust / (shots + seen.Length);
        return [.. chances.Zip(seen, (chance, count) => (1 - weightOfShot * shots) * chance + weightOfShot * count)];
    }

    private bool IsTimeToFit(TableDesign table, long shots)
    {
        bool canFit = !KeepsDesign && !table.IsCorrected && shotsPerDraw <= 1 && Designer.CanFit(table.Block);
        double cells = table.PreparationCount * table.Block.Projectors.Count;
        return canFit && shots >= Math.Max(2 * _shotsAtLastFit, ShotsPerCell * cells);
    }

    private void Refit(TableDesign table, CountSet counts)
    {
        _shotsAtLastFit = counts.Shots;
        double[][] answers = Answers(table, counts);
        TableDesign? fitted = TableFit.Fit(table.Block, table.Axes, table.Chances, answers, FitSteps, work);
        if (fitted is null)
            return;

        // A fit lowers the variance but may widen the range, which caps the stakes. What counts is the reach of the
        // shots to come.
        bool savesVariance = fitted.Under(answers).Variance < (1 - WorthwhileSaving) * table.Under(answers).Variance;
        if (savesVariance && Reach(fitted, answers) < Reach(table, answers))
        {
            Design = fitted;
            _known = new ScoreTally().Add(fitted.Under(answers), _known.Total);
        }
    }

    /// <summary>
    /// The observed frequencies, shrunk toward those of a depolarized device of the same fidelity by as much as chance
    /// could explain their difference. Unshrunk, a preparation that happens to have had no error would look free of
    /// variance, and be starved of shots.
    /// </summary>
    private double[][] Answers(TableDesign table, CountSet counts)
    {
        int outcomes = table.Block.Projectors.Count;
        double noise = Math.Clamp((1 - _known.Mean) / (1 - 1.0 / outcomes), LeastNoise, 1);
        double[][] model = table.Answers(noise);
        double[][] seen = [.. table.Keys.Select(Seen)];

        int freedom = model.Length * (outcomes - 1);
        double trust = Math.Max(0, 1 - 2 * freedom / model.Zip(seen, ChiSquare).Sum());
        return [.. model.Zip(seen, (chances, row) => Shrunk(chances, row, trust))];

        double[] Seen(SettingKey key)
        {
            double[] row = new double[outcomes];
            foreach (OutcomeCount count in counts.Of(key))
                row[count.Outcome.Number] = count.Shots;
            return row;
        }
    }

    private double Reach(TableDesign table, double[][] answers) =>
        new Forecast(table.Under(answers), table.Lowest, table.Highest).Reach(2 * _known.Total, risk: 0.05);
}
