using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>
/// The confusion matrix where it fits a page, and otherwise where the errors are and which are largest.
/// </summary>
internal static class ConfusionPanel
{
    private const int WidestMatrix = 16;
    private const int MostMatrices = 4;
    private const int ListedErrors = 8;

    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        var entries = Diagnoser.Confusion(estimate, work);
        ConfusionEntry[] known = [.. entries.Where(entry => entry.Probability is not null)];
        if (known.Length == 0)
            return [Tag("p", "These counts give no entry of the confusion matrix.")];

        var groups = entries.GroupBy(entry => entry.Bits).ToList();
        if (
            groups.Count <= MostMatrices
            && groups.All(group =>
                group.Any(IsRight) && group.DistinctBy(entry => entry.Outcome).Count() <= WidestMatrix
            )
        )
        {
            return
            [
                .. groups.Select(Matrix),
                Note(
                    Invariant(
                        $"The chance of each outcome (column), given the expected one (row). Standard errors are "
                            + $"up to {known.Max(entry => entry.StandardError):G2}, and noise can take an entry "
                            + $"below 0 or above 1."
                    )
                ),
            ];
        }

        return
        [
            .. ByPlace(groups),
            .. Largest([.. known.Where(entry => !IsRight(entry))], hasBits: groups[0].Key is not null),
        ];
    }

    private static bool IsRight(ConfusionEntry entry) => entry.Expected == entry.Outcome;

    private static XElement Matrix(IGrouping<string?, ConfusionEntry> entries)
    {
        string[] outcomes = [.. entries.Select(entry => entry.Outcome).Distinct()];
        XElement table = Table(
            [entries.Key is null ? "" : $"Bits {entries.Key}", .. outcomes],
            entries.GroupBy(entry => entry.Expected, (expected, row) => (object[])[expected, .. row.Select(Cell)])
        );
        return Tag("div", Class(outcomes.Length > WidestMatrix / 2 ? "matrix wide" : "matrix"), table);
    }

    /// <summary>The shade follows the root of the chance, so that errors of a few percent show.</summary>
    private static XElement Cell(ConfusionEntry entry) =>
        entry.Probability is not double chance
            ? Tag("td", "no data")
            : Tag(
                "td",
                IsRight(entry) ? Class("right") : null,
                new XAttribute(
                    "style",
                    Invariant(
                        $"background: rgba({Chart.Main.R}, {Chart.Main.G}, {Chart.Main.B}, "
                            + $"{0.5 * Math.Sqrt(Math.Clamp(chance, 0, 1)):F2})"
                    )
                ),
                new XAttribute("title", Recorded.WithError(chance, entry.StandardError)),
                Invariant($"{Math.Round(chance, 3) + 0:F3}")
            );

    /// <summary>For each bit or block, its chance of a wrong outcome, averaged over the expected ones.</summary>
    private static IEnumerable<XElement> ByPlace(List<IGrouping<string?, ConfusionEntry>> groups)
    {
        DataPoint[] points =
        [
            .. from bits in groups
            where bits.Key is not null && bits.All(entry => entry.Probability is not null)
            select new DataPoint(
                int.Parse(bits.Key!.Split(',')[0], CultureInfo.InvariantCulture),
                bits.Where(entry => !IsRight(entry)).Sum(entry => entry.Probability!.Value)
                    / bits.DistinctBy(entry => entry.Expected).Count()
            ),
        ];
        if (points.Length <= MostMatrices)
            yield break;

        var chart = new Chart();
        string place = groups.Any(bits => bits.Key!.Contains(',')) ? "First outcome bit of the block" : "Outcome bit";
        chart.AddAxis(AxisPosition.Bottom, place, Array.ConvertAll(points, point => point.X)).MinimumMajorStep = 1;
        chart.AddAxis(AxisPosition.Left, "Chance of an error", [0, .. points.Select(point => point.Y)]);
        chart.AddLine(points, Chart.Main, 1, LineStyle.None, MarkerType.Circle, points.Length > 100 ? 1.5 : 3);
        yield return chart.ToSvg(200, "The chance of an error at each place of the outcome");
    }

    private static XElement[] Largest(ConfusionEntry[] errors, bool hasBits) =>
        [
            Table(
                ((string[])["Bits", "Expected", "Outcome", "Chance"]).Skip(hasBits ? 0 : 1),
                errors
                    .OrderByDescending(entry => entry.Probability)
                    .Take(ListedErrors)
                    .Select(entry =>
                        (
                            (object[])
                                [
                                    entry.Bits ?? "",
                                    entry.Expected,
                                    entry.Outcome,
                                    Recorded.WithError(entry.Probability, entry.StandardError),
                                ]
                        )[(hasBits ? 0 : 1)..]
                    )
            ),
            Note(
                errors.Length <= ListedErrors
                    ? "The chance of each error, with its standard error."
                    : Invariant(
                        $"The {ListedErrors} largest of {errors.Length:N0} errors, with their standard errors. The "
                            + $"largest of many noisy figures tend to be too high. Get-ConfusionMatrix gives them all."
                    )
            ),
        ];
}
