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
    private long _fittedAt;

    public Design Design { get; private set; } = design;

    public Forecast Forecast => new(_known, Design.Lowest, Design.Highest);

    /// <param name="scores">The last batch's scores.</param>
    /// <param name="counts">All counts so far.</param>
    public void Observe(ScoreTally scores, CountSet counts)
    {
        _known.Add(scores, scores.Total);
        if (
            Design is not TableDesign { IsCorrected: false } table
            || shotsPerDraw > 1
            || !Designer.CanFit(table.Block)
            || counts.Shots
                < Math.Max(2 * _fittedAt, ShotsPerCell * table.PreparationCount * table.Block.Projectors.Count)
        )
        {
            return;
        }

        _fittedAt = counts.Shots;
        double[][] answers = Answers(table, counts);
        if (
            TableFit.Fit(table.Block, table.Axes, table.Chances, answers, FitSteps, work) is { } fitted
            && fitted.Under(answers).Variance < (1 - WorthwhileSaving) * table.Under(answers).Variance
            && IsCheaper(fitted, table, answers)
        )
        {
            (Design, _known) = (fitted, new ScoreTally().Add(fitted.Under(answers), _known.Total));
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
        double[][] model = table.Answers(Math.Clamp((1 - _known.Mean) / (1 - 1.0 / outcomes), LeastNoise, 1));
        double[][] observed =
        [
            .. table.Preparations.Select(preparation =>
                Enumerable
                    .Range(0, outcomes)
                    .Select(outcome =>
                        (double)counts[preparation].GetValueOrDefault(Bits.Text(outcome, table.Block.OutcomeBits))
                    )
                    .ToArray()
            ),
        ];
        double chiSquare = model
            .Zip(observed, (chances, shots) =>
                shots.Sum() is > 0 and var total
                    ? chances.Zip(shots, (chance, seen) => Math.Pow(seen - total * chance, 2) / (total * chance)).Sum()
                    : 0
            )
            .Sum();
        double trust = Math.Max(0, 1 - 2 * model.Length * (outcomes - 1) / chiSquare);
        return [.. model.Zip(observed, (chances, shots) =>
            {
                double total = shots.Sum(),
                    share = trust / (total + outcomes);
                return chances.Zip(shots, (chance, seen) => (1 - share * total) * chance + share * seen).ToArray();
            })];
    }

    /// <summary>
    /// A fit lowers the variance but may widen the range, which caps the stakes. What counts is the reach of the shots
    /// to come.
    /// </summary>
    private bool IsCheaper(TableDesign fitted, TableDesign table, double[][] answers)
    {
        return Reach(fitted) < Reach(table);

        double Reach(TableDesign candidate) =>
            new Forecast(candidate.Under(answers), candidate.Lowest, candidate.Highest).Reach(2 * _known.Total, 0.05);
    }
}
