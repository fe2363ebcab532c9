using QFidelity.Algebra;
using QFidelity.Protocols;
using QFidelity.Protocols.Designs;

namespace QFidelity.Estimation;

/// <summary>What a run has learnt of the device: a forecast for the next stakes and, for a small target, a design fitted to its answers.</summary>
internal sealed class Learner(Design design, double shotsPerDraw, Work work)
{
    /// <summary>First stakes are set for a poor device, as if it had given this many scores. A bold stake on a poor device is very costly.</summary>
    private const double PriorNoise = 0.3;
    private const double PriorWeight = 8;

    /// <summary>A fit needs this many shots for each preparation and outcome, and must save this share of the variance, or it is fitting noise.</summary>
    private const double ShotsPerCell = 10;
    private const double WorthwhileSaving = 0.15;
    private const int FitSteps = 5;

    private ScoreTally _known = new ScoreTally().Add(design.Model(PriorNoise, work).Averaged(shotsPerDraw), PriorWeight);
    private long _fittedAt;

    public Design Design { get; private set; } = design;

    public Forecast Forecast => new(_known, Design.Lowest, Design.Highest);

    /// <param name="scores">The last batch's scores.</param>
    /// <param name="counts">All counts so far.</param>
    public void Observe(ScoreTally scores, CountSet counts)
    {
        _known.Add(scores, scores.Total);
        if (Design is not TableDesign { IsCorrected: false } table || shotsPerDraw > 1 || !Designer.CanFit(table.Block)
            || counts.Shots < Math.Max(2 * _fittedAt, ShotsPerCell * table.PreparationCount * table.Block.Projectors.Count))
        {
            return;
        }

        _fittedAt = counts.Shots;
        double[][] answers = [.. table.Answers(Design.NominalNoise).Zip(table.Preparations, (nominal, preparation) => Blend(nominal, counts, preparation))];
        if (TableFit.Fit(table.Block, table.Axes, table.Chances, answers, FitSteps, work) is { } fitted
            && fitted.Under(answers).Variance < (1 - WorthwhileSaving) * table.Under(answers).Variance
            && IsCheaper(fitted, table, answers))
        {
            (Design, _known) = (fitted, new ScoreTally().Add(fitted.Under(answers), _known.Total));
        }
    }

    /// <summary>The observed frequencies, with one nominal shot for each outcome so that none is zero.</summary>
    private static double[] Blend(double[] nominal, CountSet counts, string preparation)
    {
        double[] blend = Array.ConvertAll(nominal, chance => chance * nominal.Length);
        foreach (var (outcome, shots) in counts[preparation])
            blend[Bits.Number(outcome)] += shots;
        double total = blend.Sum();
        return Array.ConvertAll(blend, weight => weight / total);
    }

    /// <summary>A fit lowers the variance but may widen the range, which caps the stakes. What counts is the reach of the shots to come.</summary>
    private bool IsCheaper(TableDesign fitted, TableDesign table, double[][] answers)
    {
        return Reach(fitted) < Reach(table);

        double Reach(TableDesign candidate) => new Forecast(candidate.Under(answers), candidate.Lowest, candidate.Highest).Reach(2 * _known.Total, 0.05);
    }
}
