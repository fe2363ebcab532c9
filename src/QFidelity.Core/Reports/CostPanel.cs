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

    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        Pvm target = estimate.Evidence.Target;
        if (target.KeepsState)
            return [];

        bool isMatched = estimate.Interval.HalfWidth <= WidestMatched;
        double precision = isMatched ? PrecisionReached(estimate) : Accuracy.DefaultPrecision;
        var accuracy = new Accuracy(precision, estimate.Confidence);
        bool isLarge = target.Parts.Any(part => part.Block is DenseBlock { Qubits: > QuickDenseQubits });

        // Where the trials are not known, the shots of the run are its events.
        double success = Math.Max(1e-12, estimate.SuccessProbability ?? 1);
        List<ChartRow> rows = [Row("This run", Math.Log10(Math.Max(1, estimate.Shots))) with { StandsOut = true }];
        foreach (Protocol protocol in estimate.Evidence.IsLossy ? [Protocol.Optimized] : Costs.Applicable(target))
        {
            if (isLarge && protocol is Protocol.Optimized or Protocol.Direct)
                rows.Add(new ChartRow(protocol.ToString(), Value: null, "left out"));
            else
                rows.Add(
                    Row(protocol.ToString(), Costs.Of(target, protocol, accuracy, work, success).Log10ExpectedShots)
                );
        }

        string match = isMatched ? "as this run reached" : "which this run did not reach";
        XElement note = Note(
            Invariant($"Expected shots for ±{precision:0.##########} at {estimate.Percent()}, {match}."),
            "Optimized's figure is for a device with depolarizing noise 0.1, and a better one takes fewer.",
            estimate.Evidence.IsLossy ? "The other protocols need a device that always answers."
                : target.IsRankOne ? "Global needs entangled inputs."
                : "The other protocols need a target with one state for each outcome.",
            isLarge
                ? "The costs left out are slow to work out for so large a dense target; Get-FidelityCost gives them."
                : null
        );
        return [RowChart.Draw(rows, "Shots", isLog10: true), note];
    }

    /// <summary>
    /// The precision that was asked for if the run reached it, and otherwise its own, to two figures.
    /// </summary>
    private static double PrecisionReached(FidelityEstimate estimate)
    {
        if (estimate.AskedPrecision() is double asked && estimate.Reached(asked))
            return asked;

        double reached = Math.Max(1e-9, estimate.Interval.HalfWidth);
        return double.Parse(Invariant($"{reached:G2}"), CultureInfo.InvariantCulture);
    }

    private static ChartRow Row(string label, double log10Shots) =>
        new(label, double.IsFinite(log10Shots) ? log10Shots : null, FidelityCost.Describe(log10Shots));
}
