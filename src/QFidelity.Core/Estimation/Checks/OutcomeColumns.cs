namespace QFidelity.Estimation.Checks;

/// <summary>Turns rows of counts into a column for each outcome that occurs.</summary>
internal static class OutcomeColumns
{
    /// <summary>Each outcome's counts by row.</summary>
    public static IEnumerable<double[]> Of(IReadOnlyList<FitRow> rows) => ByOutcome(rows).Values;

    public static Dictionary<Outcome, double[]> ByOutcome(IReadOnlyList<FitRow> rows)
    {
        Dictionary<Outcome, double[]> columns = [];
        for (int row = 0; row < rows.Count; row++)
        {
            foreach (var (outcome, shots) in rows[row].Counts)
            {
                if (!columns.TryGetValue(outcome, out double[]? column))
                    columns[outcome] = column = new double[rows.Count];
                column[row] = shots;
            }
        }

        return columns;
    }

    /// <summary>A column as the model takes it: √N times the frequency.</summary>
    public static double[] Scaled(double[] counts, LinearModel model)
    {
        double[] scaled = new double[counts.Length];
        for (int row = 0; row < scaled.Length; row++)
            scaled[row] = counts[row] / model.Roots[row];
        return scaled;
    }
}
