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
    private const int WidestOnPhone = 8;
    private const int MostMatrices = 4;
    private const int ListedErrors = 8;

    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        ConfusionEntry[] entries =
        [
            .. Diagnoser.Confusion(estimate, work).Select(entry => Named(entry, estimate.Evidence.Target)),
        ];
        ConfusionEntry[] known = [.. entries.Where(entry => entry.Probability is not null)];
        if (known.Length == 0)
            return [];

        Block[] blocks = [.. entries.GroupBy(entry => entry.Bits, (bits, group) => new Block(bits, [.. group]))];
        if (blocks.Length > MostMatrices || !blocks.All(block => block.IsMatrix))
            return [.. ByPlace(blocks), .. LargestErrors(known)];

        double? largestError = known.Max(entry => entry.StandardError);
        XElement[] matrices =
        [
            .. blocks.Select(Matrix),
            Note(
                "The chance of each outcome (column), given the expected one (row).",
                Invariant(
                    $"Standard errors are up to {largestError:G2}, and noise can take an entry below 0 or above 1."
                )
            ),
        ];
        if (blocks.All(block => block.Outcomes.Length <= WidestOnPhone))
            return matrices;
        return [Tag("div", Class("wide"), matrices), Tag("div", Class("narrow"), LargestErrors(known))];
    }

    /// <summary>A Bell state goes by its name as well as by its bits.</summary>
    private static ConfusionEntry Named(ConfusionEntry entry, Pvm target)
    {
        if (entry.Bits is not null)
            return entry;

        Figure? figure = entry.Probability is double chance ? new Figure(chance, entry.StandardError ?? 0) : null;
        return new ConfusionEntry(null, Name(entry.Expected), Name(entry.Outcome), figure);

        string Name(string bits) =>
            target.NameOf(Outcome.Parse(bits)) is var name && name != bits ? $"{bits} {name}" : bits;
    }

    private static bool IsRight(ConfusionEntry entry) => entry.Expected == entry.Outcome;

    private static XElement Matrix(Block block)
    {
        string corner = block.Bits is null ? "" : $"Bits {block.Bits}";
        var rows = block.Entries.GroupBy(
            entry => entry.Expected,
            (expected, row) => (object[])[expected, .. row.Select(Cell)]
        );
        return Table.Matrix([corner, .. block.Outcomes], rows);
    }

    /// <summary>The shade follows the root of the chance, so that errors of a few percent show.</summary>
    private static XElement Cell(ConfusionEntry entry)
    {
        if (entry.Probability is not double chance)
            return Tag("td", "no data");

        double opacity = 0.5 * Math.Sqrt(Math.Clamp(chance, 0, 1));
        OxyColor colour = Chart.Main;
        return Tag(
            "td",
            IsRight(entry) ? Class("right") : null,
            Attribute("style", Invariant($"background: rgba({colour.R}, {colour.G}, {colour.B}, {opacity:F2})")),
            Attribute("title", Recorded.WithError(chance, entry.StandardError)),
            Invariant($"{Math.Round(chance, 3) + 0:F3}")
        );
    }

    /// <summary>A chart of the chance of an error at each bit or block, if there are more than a few.</summary>
    private static IEnumerable<XElement> ByPlace(Block[] blocks)
    {
        Block[] placed = [.. blocks.Where(block => block.Bits is not null && block.IsKnown)];
        if (placed.Length <= MostMatrices)
            return [];

        DataPoint[] points = Array.ConvertAll(placed, block => new DataPoint(block.FirstBit, block.ErrorChance));
        string place = placed.Any(block => block.Bits!.Contains(','))
            ? "First outcome bit of the block"
            : "Outcome bit";
        var chart = new Chart();
        chart.AddAxis(AxisPosition.Bottom, place, Array.ConvertAll(points, point => point.X)).MinimumMajorStep = 1;
        chart.AddAxis(AxisPosition.Left, "Chance of an error", [0, .. points.Select(point => point.Y)]);
        chart.AddMarks(points, Chart.Main, size: points.Length > 100 ? 1.5 : 3);
        return [chart.ToSvg(200, "The chance of an error at each place of the outcome")];
    }

    private static XElement[] LargestErrors(ConfusionEntry[] known)
    {
        ConfusionEntry[] errors =
        [
            .. known.Where(entry => !IsRight(entry)).OrderByDescending(entry => entry.Probability),
        ];
        if (errors.Length == 0)
            return [];

        string[] headings = ["Bits", "Expected", "Outcome", "Chance"];
        int firstColumn = errors[0].Bits is null ? 1 : 0;
        var rows = errors.Take(ListedErrors).Select(entry => ErrorRow(entry)[firstColumn..]);
        string note =
            errors.Length <= ListedErrors
                ? "The chance of each error, with its standard error."
                : Invariant(
                    $"The {ListedErrors} largest of {errors.Length:N0} errors, with their standard errors. The "
                        + $"largest of many noisy figures tend to be too high. Get-ConfusionMatrix gives them all."
                );
        return [Table.Of(headings[firstColumn..], rows), Note(note)];
    }

    private static object[] ErrorRow(ConfusionEntry entry) =>
        [entry.Bits ?? "", entry.Expected, entry.Outcome, Recorded.WithError(entry.Probability, entry.StandardError)];

    /// <summary>The entries about some of the outcome's bits, such as 2,3, or with null about all of them.</summary>
    private sealed record Block(string? Bits, ConfusionEntry[] Entries)
    {
        public string[] Outcomes { get; } = [.. Entries.Select(entry => entry.Outcome).Distinct()];

        /// <summary>A lone bit of a large target has only its two errors, and no diagonal.</summary>
        public bool IsMatrix => Entries.Any(IsRight) && Outcomes.Length <= WidestMatrix;

        public bool IsKnown => Entries.All(entry => entry.Probability is not null);

        public int FirstBit => int.Parse(Bits!.Split(',')[0], CultureInfo.InvariantCulture);

        /// <summary>The chance of a wrong outcome, averaged over the expected ones.</summary>
        public double ErrorChance
        {
            get
            {
                double total = Entries.Where(entry => !IsRight(entry)).Sum(entry => entry.Probability!.Value);
                return total / Entries.DistinctBy(entry => entry.Expected).Count();
            }
        }
    }
}
