using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;

namespace QFidelity.Reports;

/// <summary>One row of a <see cref="RowChart"/>.</summary>
/// <param name="Label">The text on its left.</param>
/// <param name="Value">Where its mark goes. Null for no mark.</param>
/// <param name="Text">The text on its right.</param>
/// <param name="Bar">The ends of a bar through the mark.</param>
/// <param name="StandsOut">Whether the mark is a vermilion diamond, and not a blue dot.</param>
internal sealed record ChartRow(
    string Label,
    double? Value,
    string Text,
    (double Lower, double Upper)? Bar = null,
    bool StandsOut = false
);

/// <summary>Named values along one axis, top to bottom.</summary>
internal static class RowChart
{
    /// <summary>More rows than this share the same height, and only some are labelled.</summary>
    private const int LabelledRows = 32;

    private const int LabelLength = 28;
    private const double LabelWidth = 170;

    /// <param name="rows">At least one has a value.</param>
    /// <param name="title">The axis's title.</param>
    /// <param name="reference">Where a dashed line goes.</param>
    /// <param name="isLog10">Whether the values are decimal logarithms.</param>
    public static XElement Draw(
        IReadOnlyList<ChartRow> rows,
        string title,
        double? reference = null,
        bool isLog10 = false
    )
    {
        string[] labels = [.. rows.Select(row => Fitted(row.Label))],
            texts = [.. rows.Select(row => row.Text)];
        var chart = new Chart(Margin(labels), Margin(texts));
        chart.AddAxis(
            AxisPosition.Bottom,
            title,
            [
                .. rows.SelectMany(row => new[] { row.Value, row.Bar?.Lower, row.Bar?.Upper, reference })
                    .OfType<double>(),
            ],
            isLog10
        );
        AddLabels(chart, AxisPosition.Left, labels);
        AddLabels(chart, AxisPosition.Right, texts);

        if (reference is double place)
            chart.AddLine([new(place, -0.5), new(place, rows.Count - 0.5)], OxyColors.Black, 1, LineStyle.Dash);
        double size = rows.Count <= 2 * LabelledRows ? 4 : 2;
        for (int at = 0; at < rows.Count; at++)
        {
            var (colour, marker) = rows[at].StandsOut
                ? (Chart.Accent, MarkerType.Diamond)
                : (Chart.Main, MarkerType.Circle);
            if (rows[at].Bar is var (lower, upper))
                chart.AddLine([new(lower, at), new(upper, at)], colour, size / 2);
            if (rows[at].Value is double value)
                chart.AddLine([new(value, at)], colour, 1, LineStyle.None, marker, size);
        }

        return chart.ToSvg(52 + 22 * Math.Min(rows.Count, LabelledRows), title);
    }

    private static string Fitted(string label) =>
        Enumerable
            .Range(0, LabelLength - 3)
            .Select(cut => Html.Shortened(label, LabelLength - cut))
            .FirstOrDefault(shown => TextWidth(shown) <= LabelWidth)
        ?? "…";

    private static double Margin(string[] labels) => 14 + labels.Max(TextWidth);

    /// <summary>A generous guess, since the reader's font is not known.</summary>
    private static double TextWidth(string text) =>
        text.Sum(letter =>
            letter is 'W' or 'M' or 'w' or 'm' or '@' or > '\u2000' ? 13
            : char.IsUpper(letter) ? 9.5
            : letter is ' ' or '.' or ',' ? 4
            : 7.3
        );

    private static void AddLabels(Chart chart, AxisPosition side, string[] labels) =>
        chart.Model.Axes.Add(
            new LinearAxis
            {
                Position = side,
                Minimum = -0.5,
                Maximum = labels.Length - 0.5,
                StartPosition = 1,
                EndPosition = 0,
                MajorStep = Math.Ceiling((double)labels.Length / LabelledRows),
                MinorStep = labels.Length,
                TickStyle = TickStyle.None,
                MajorGridlineStyle = side == AxisPosition.Left ? LineStyle.Solid : LineStyle.None,
                MajorGridlineColor = OxyColor.Parse("#F0F0F0"),
                LabelFormatter = at => chart.Literal(labels.ElementAtOrDefault((int)Math.Round(at)) ?? ""),
            }
        );
}
