using MathNet.Numerics.Statistics;

namespace QFidelity.Estimation.Checks;

/// <summary>Recognises a table that holds only the shots in which the device answered.</summary>
internal static class PostSelection
{
    public const string Advice =
        "If the device announces only some outcomes, name them with -Announces on the target. Then give the lost "
        + "trials or each row's exposure, or, if every input had the same effort, use Measure-Fidelity "
        + "-PostSelected.";

    /// <summary>
    /// An outcome is missing if a perfect device would give it this often, and the table has a twentieth of that.
    /// </summary>
    private const double LeastExpected = 20;
    private const double MissingShare = 0.05;

    /// <summary>
    /// Row totals follow the target if they spread by this share of their mean, and with this correlation.
    /// </summary>
    private const double LeastSpread = 0.15;
    private const double LeastCorrelation = 0.8;

    /// <summary>Sentences on why the rows look post-selected, or null.</summary>
    /// <param name="rows">One for each preparation.</param>
    /// <param name="planned">The settings that were asked for, if a plan was run.</param>
    /// <param name="predictor">The target's laws.</param>
    /// <param name="fitsNoDevice">Whether the counts have failed another test.</param>
    public static string? Find(
        FitRow[] rows,
        IReadOnlyList<Setting>? planned,
        DensePredictor predictor,
        bool fitsNoDevice
    )
    {
        int[] missing = MissingOutcomes(rows, predictor);
        if (missing.Length == 0)
            return null;

        bool totalsFollow = TotalsFollow(rows, planned, row =>
            1 - missing.Sum(outcome => predictor.Law(row.Preparation)[outcome])
        );
        if (!totalsFollow && !fitsNoDevice)
            return null;

        int bits = int.Log2(predictor.Outcomes);
        string named = Excerpt.List([.. missing.Select(outcome => Outcome.FromNumber(outcome, bits).ToString())]);
        string subject =
            missing.Length == 1
                ? $"the outcome {named} all but never occurs"
                : $"the outcomes {named} all but never occur";
        string totals = totalsFollow ? ", and the rows that should give more of that have fewer counts" : "";
        return $"The counts look post-selected: {subject}{totals}. {Advice}";
    }

    private static int[] MissingOutcomes(FitRow[] rows, DensePredictor predictor)
    {
        double[] seen = new double[predictor.Outcomes];
        foreach (FitRow row in rows)
            RealVector.AddScaled(seen, 1, predictor.Counts(row));

        double shots = seen.Sum();
        if (seen.Min() > MissingShare * shots)
            return [];

        double[] expected = new double[predictor.Outcomes];
        foreach (FitRow row in rows)
            RealVector.AddScaled(expected, row.Trials, predictor.Law(row.Preparation));

        // Where the rows that should give an outcome have lost their shots too, weighing by shots would hide it.
        double[] evenly = new double[predictor.Outcomes];
        foreach (FitRow row in rows)
            RealVector.AddScaled(evenly, shots / rows.Length, predictor.Law(row.Preparation));

        return [.. Enumerable.Range(0, seen.Length).Where(IsMissing)];

        bool IsMissing(int outcome)
        {
            double wanted = Math.Max(expected[outcome], evenly[outcome]);
            return wanted >= LeastExpected && seen[outcome] <= MissingShare * wanted;
        }
    }

    /// <summary>
    /// Whether each row's total, beside what was asked of it, goes with its chance of the outcomes that occur.
    /// </summary>
    private static bool TotalsFollow(FitRow[] rows, IReadOnlyList<Setting>? planned, Func<FitRow, double> chanceKept)
    {
        var asked = planned?.ToLookup(setting => setting.Key.Preparation, setting => (double)setting.Shots);
        double[] totals = Array.ConvertAll(rows, row => row.Trials / (asked?[row.Preparation].Sum() ?? 1));
        double[] chances = [.. rows.Select(chanceKept)];
        return rows.Length > 2
            && totals.PopulationStandardDeviation() > LeastSpread * totals.Average()
            && chances.PopulationStandardDeviation() > 1e-6
            && Correlation.Pearson(totals, chances) > LeastCorrelation;
    }
}
