using System.Globalization;
using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>A run's shots beside what each protocol should take for the same accuracy.</summary>
internal static class CostPanel
{
    /// <summary>Above this, a dense block's design and its survey of 8^n coefficients would hold up the page.</summary>
    private const int QuickDenseQubits = 8;

    /// <summary>An interval that reaches further says too little to be worth matching.</summary>
    private const double WidestMatched = 0.4;

    public static XElement Of(FidelityEstimate estimate, Work work)
    {
        Pvm target = estimate.Evidence.Target;
        double reached = Math.Max(1e-9, estimate.Interval.HalfWidth);
        bool isMatched = reached <= WidestMatched;
        double precision =
            !isMatched ? Accuracy.DefaultPrecision
            : estimate.AskedPrecision() is double asked && estimate.Reached(asked) ? asked
            : double.Parse(reached.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

        bool isLarge = target.Parts.Any(part => part.Block is DenseBlock { Qubits: > QuickDenseQubits });
        ChartRow[] rows =
        [
            Row("This run", Math.Log10(estimate.Shots)) with
            {
                StandsOut = true,
            },
            .. Costs
                .Applicable(target)
                .Select(protocol =>
                    isLarge && protocol is Protocol.Optimized or Protocol.Direct
                        ? new ChartRow(protocol.ToString(), null, "left out")
                        : Row(
                            protocol.ToString(),
                            Costs
                                .Of(target, protocol, new Accuracy(precision, estimate.Confidence), work)
                                .Log10ExpectedShots
                        )
                ),
        ];
        return Panel(
            "Cost beside the other protocols",
            RowChart.Draw(rows, "Shots", isLog10: true),
            Note(
                Invariant(
                    $"Expected shots for ±{precision:0.##########} at "
                        + $"{estimate.Percent()}{(isMatched ? ", as this run reached" : ", which this run did not reach")}. "
                )
                    + "Optimized's figure is for a device with depolarizing noise 0.1, and a better one takes fewer. "
                    + (
                        target.IsRankOne
                            ? "Global needs entangled inputs."
                            : "The other protocols need a target with one state for each outcome."
                    )
                    + (
                        isLarge
                            ? " The costs left out are slow to work out for so large a dense target; "
                                + "Get-FidelityCost gives them."
                            : ""
                    )
            )
        );
    }

    private static ChartRow Row(string label, double log10Shots) =>
        new(label, double.IsFinite(log10Shots) ? log10Shots : null, FidelityCost.Describe(log10Shots));
}
