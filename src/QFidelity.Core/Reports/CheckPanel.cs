using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>The worst checks and the worst data qubits of a measurement that keeps the state.</summary>
internal static class CheckPanel
{
    private const int Rows = 8;

    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        if (!estimate.Evidence.Target.KeepsState)
            return [];

        var known = CheckErrors.Find(estimate, work).Where(row => row.ErrorRate is not null).ToLookup(row => row.Kind);
        return
        [
            .. Worst(
                [.. known[CheckError.OfCheck]],
                "checks",
                "Chance of a wrong bit",
                "How often each check's bit was wrong, among the shots that prepared an eigenstate of it."
            ),
            .. Worst(
                [.. known[CheckError.OfQubit]],
                "data qubits",
                "Chance of a fault there alone",
                "How often a fault on one data qubit was a shot's only fault. Noise can take it below 0."
            ),
        ];
    }

    private static XElement[] Worst(CheckError[] rows, string kind, string title, string meaning)
    {
        if (rows.Length == 0)
            return [];

        string? choice =
            rows.Length <= Rows
                ? null
                : Invariant(
                    $"These are the worst {Rows} of {rows.Length:N0} {kind}. "
                        + $"The largest of many noisy figures tend to be too high. Get-CheckError gives them all."
                );
        return
        [
            RowChart.Draw([.. rows.Take(Rows).Select(Row)], title, reference: 0),
            Note(meaning, "A bar is one standard error each way.", choice),
        ];
    }

    private static ChartRow Row(CheckError row)
    {
        double rate = row.ErrorRate!.Value;
        double error = row.StandardError!.Value;
        string label = row.Bit is int bit
            ? Invariant($"Bit {bit} on qubit {row.Qubit}")
            : Invariant($"Data qubit {row.Qubit}");
        return new ChartRow(label, rate, Recorded.WithError(rate, error), new ChartBar(rate - error, rate + error));
    }
}
