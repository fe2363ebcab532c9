using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>Several estimates together: their cautions, a chart, and a table in the order given.</summary>
internal static class Overview
{
    private const int NameLength = 40;

    /// <summary>What may tell the rows of a chart apart, best first.</summary>
    private static readonly Func<FidelityEstimate, string>[] Labels =
    [
        estimate => estimate.Label ?? estimate.Target,
        estimate => estimate.Target,
        estimate => estimate.Device ?? estimate.Target,
        estimate => estimate.Protocol,
    ];

    public static string Anchor(int number) => Invariant($"estimate-{number}");

    public static XElement Of(IReadOnlyList<FidelityEstimate> estimates)
    {
        XElement section = Tag(
            "section",
            Class("comparison"),
            Tag("h2", Invariant($"{estimates.Count:N0} estimates compared"))
        );
        section.Add(CautionsOf(estimates));

        double? threshold = CommonThreshold(estimates);
        bool isOverTime = TimeChart.Suits(estimates);
        if (isOverTime)
            section.Add(TimeChart.Draw(estimates, threshold));
        else
            section.Add(ByRow(estimates, threshold));

        string mark = isOverTime ? "ring" : "diamond";
        section.Add(
            Note(
                "A bar is an estimate's own interval, so among many a few may miss.",
                threshold is null ? null : Invariant($"The dashed line is the threshold, {threshold}."),
                estimates.Any(Cautions.HasWarnings) ? $"A {mark} marks a run with a warning." : null
            ),
            Table.Of(["Run", "F", "Interval", "Confidence", "Device", "Time (UTC)", "Shots"], estimates.Select(Row))
        );
        return section;
    }

    private static IEnumerable<XElement> CautionsOf(IReadOnlyList<FidelityEstimate> estimates)
    {
        int simulated = estimates.Count(estimate => estimate.Simulated);
        if (simulated == estimates.Count)
            yield return Cautions.Simulation("None of these runs was on hardware.");
        else if (simulated > 0)
            yield return Cautions.Simulation(
                Invariant($"Not on hardware: {simulated:N0} of these runs, as the table marks.")
            );

        int[] doubted =
        [
            .. Enumerable.Range(1, estimates.Count).Where(number => Cautions.HasWarnings(estimates[number - 1])),
        ];
        if (doubted.Length > 0)
        {
            var links = doubted.Select(number => new object[] { " ", Link(number, Invariant($"{number}")) });
            yield return Cautions.Warning(
                doubted.Length == 1 ? "Read the warnings of run" : "Read the warnings of runs",
                links,
                "."
            );
        }
    }

    private static double? CommonThreshold(IReadOnlyList<FidelityEstimate> estimates)
    {
        double[] thresholds = [.. estimates.Select(estimate => estimate.Threshold()).OfType<double>().Distinct()];
        return thresholds.Length == 1 ? thresholds[0] : null;
    }

    private static XElement ByRow(IReadOnlyList<FidelityEstimate> estimates, double? threshold)
    {
        var label = Labels.FirstOrDefault(choice => estimates.DistinctBy(choice).Count() > 1, Labels[0]);
        return RowChart.Draw([.. estimates.Select(ChartRow)], "Fidelity", threshold);

        ChartRow ChartRow(FidelityEstimate estimate, int at) =>
            new(
                Invariant($"{at + 1}. {label(estimate)}"),
                estimate.Fidelity,
                estimate.Format(estimate.Fidelity),
                new ChartBar(estimate.Lower, estimate.Upper),
                StandsOut: Cautions.HasWarnings(estimate)
            );
    }

    private static object[] Row(FidelityEstimate estimate, int at) =>
        [
            Link(at + 1, Invariant($"{at + 1}. "), Tag("bdi", Shortened(estimate.Name(), NameLength))),
            estimate.Format(estimate.Fidelity),
            estimate.Range(estimate.Interval),
            estimate.Percent(),
            Tag("bdi", DeviceName(estimate)),
            Invariant($"{estimate.Evidence.Time.UtcDateTime:yyyy-MM-dd HH:mm}"),
            Invariant($"{estimate.Shots:N0}"),
        ];

    /// <summary>A simulated device's noise is left to its own part of the page.</summary>
    private static string DeviceName(FidelityEstimate estimate)
    {
        bool isNamed = estimate.Device is not null && estimate.Device != estimate.Evidence.Origin.Simulation;
        if (!isNamed)
            return estimate.Simulated ? "simulated" : "not recorded";

        string name = Shortened(estimate.Device!, NameLength);
        return estimate.Simulated ? $"{name} (simulated)" : name;
    }

    private static XElement Link(int number, params object[] content) =>
        Tag("a", Attribute("href", $"#{Anchor(number)}"), content);
}
