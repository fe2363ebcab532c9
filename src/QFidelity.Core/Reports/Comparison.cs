using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>Several estimates in one chart and one table, in the order given.</summary>
internal static class Comparison
{
    public static string Anchor(int number) => Invariant($"estimate-{number}");

    public static XElement Of(IReadOnlyList<FidelityEstimate> estimates)
    {
        double[] thresholds = [.. estimates.Select(estimate => estimate.Threshold()).OfType<double>().Distinct()];
        double? threshold = thresholds.Length == 1 ? thresholds[0] : null;
        Func<FidelityEstimate, string> label = Label(estimates);
        return Tag(
            "section",
            Class("comparison"),
            Tag("h2", Invariant($"{estimates.Count:N0} estimates compared")),
            RowChart.Draw(
                [
                    .. estimates.Select(
                        (estimate, at) =>
                            new ChartRow(
                                Invariant($"{at + 1}. {label(estimate)}"),
                                estimate.Fidelity,
                                estimate.Format(estimate.Fidelity),
                                (estimate.Lower, estimate.Upper),
                                estimate.Drifted
                            )
                    ),
                ],
                "Fidelity",
                threshold
            ),
            Note(
                "A bar is an estimate's own interval, so among many a few may miss."
                    + (threshold is null ? "" : Invariant($" The dashed line is the threshold, {threshold}."))
                    + (estimates.Any(estimate => estimate.Drifted) ? " A diamond marks a run that drifted." : "")
            ),
            Table(
                ["Target", "F", "Interval", "Confidence", "Shots", "Protocol", "Scored"],
                estimates.Select(
                    (estimate, at) =>
                        new object[]
                        {
                            Tag(
                                "a",
                                new XAttribute("href", "#" + Anchor(at + 1)),
                                Invariant($"{at + 1}. "),
                                Tag("bdi", Shortened(estimate.Target, 30))
                            ),
                            estimate.Format(estimate.Fidelity),
                            estimate.Range(estimate.Interval),
                            estimate.Percent(),
                            Invariant($"{estimate.Shots:N0}"),
                            estimate.Protocol,
                            estimate.When(),
                        }
                )
            )
        );
    }

    /// <summary>What tells the estimates apart: their targets, else their protocols, else their times.</summary>
    private static Func<FidelityEstimate, string> Label(IReadOnlyList<FidelityEstimate> estimates)
    {
        Func<FidelityEstimate, string>[] choices =
        [
            estimate => estimate.Target,
            estimate => estimate.Protocol,
            estimate => Invariant($"{estimate.Evidence.Time.UtcDateTime:d MMM HH:mm}"),
        ];
        return choices.FirstOrDefault(choice => estimates.DistinctBy(choice).Skip(1).Any(), choices[0]);
    }
}
