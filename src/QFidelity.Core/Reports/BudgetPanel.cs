using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>Where the lost fidelity went, for counts that are complete.</summary>
internal static class BudgetPanel
{
    /// <summary>A target with more qubits would have more rows than the chart can label.</summary>
    private const int MostQubits = 12;

    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        if (estimate.Evidence.Target.Qubits > MostQubits || Budget(estimate, work) is not { } budget)
            return [];

        XElement note = Note(
            "The parts of 1 − F. A rotation or an interaction is what gates before the device would win back, and "
                + "a diamond marks one that the counts show. A bar is one standard error each way."
        );
        XElement chart = RowChart.Draw([.. budget.Select(Row)], "Fidelity lost", reference: 0);
        return [chart, note, .. budget.Where(row => row.Qasm is not null).Select(row => Tag("p", row.Advice))];
    }

    /// <summary>
    /// Most runs are not complete and most targets could not be, which needs no remark in every report.
    /// </summary>
    private static IReadOnlyList<ErrorBudgetEntry>? Budget(FidelityEstimate estimate, Work work)
    {
        try
        {
            return ErrorBudget.For(estimate, work);
        }
        catch (QFidelityException)
        {
            return null;
        }
    }

    private static ChartRow Row(ErrorBudgetEntry row) =>
        new(
            row.Qubit is null ? row.Cause : Invariant($"{row.Cause}, qubit {row.Qubit}"),
            row.Infidelity,
            Recorded.WithError(row.Infidelity, row.StandardError),
            new ChartBar(row.Infidelity - row.StandardError, row.Infidelity + row.StandardError),
            StandsOut: row.Qasm is not null
        );
}
