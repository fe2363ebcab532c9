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
internal sealed record ChartRow(string Label, double? Value, string Text, ChartBar? Bar = null, bool StandsOut = false);

/// <summary>The ends of an error bar.</summary>
internal sealed record ChartBar(double Lower, double Upper);

/// <summary>Named values along one axis, top to bottom.</summary>
internal static class RowChart
{
    /// <summary>More rows than this share the same height, and only some are labelled.</summary>
    private const int LabelledRows = 32;

    private const int LabelLength = 28;
    private const double LabelWidth = 180;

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
        string[] labels = [.. rows.Select(row => Fitted(row.Label))];
        string[] texts = [.. rows.Select(row => row.Text)];
        double?[] places = [reference, .. rows.SelectMany(row => new[] { row.Value, row.Bar?.Lower, row.Bar?.Upper })];

        var chart = new Chart(Margin(labels), Margin(texts));
        chart.AddAxis(AxisPosition.Bottom, title, [.. places.OfType<double>()], isLog10);
        AddLabels(chart, AxisPosition.Left, labels);
        AddLabels(chart, AxisPosition.Right, texts);
        if (reference is double place)
            chart.AddReference(new DataPoint(place, -0.5), new DataPoint(place, rows.Count - 0.5));

        double size = rows.Count <= 2 * LabelledRows ? 4 : 2;
        for (int at = 0; at < rows.Count; at++)
            AddRow(chart, rows[at], at, size);
        return chart.ToSvg(52 + 22 * Math.Min(rows.Count, LabelledRows), title);
    }

    private static void AddRow(Chart chart, ChartRow row, int at, double size)
    {
        OxyColor colour = row.StandsOut ? Chart.Accent : Chart.Main;
        if (row.Bar is { } bar)
            chart.AddLine([new(bar.Lower, at), new(bar.Upper, at)], colour, size / 2);
        if (row.Value is double value)
            chart.AddMarks([new(value, at)], colour, size, row.StandsOut ? MarkerType.Diamond : MarkerType.Circle);
    }

    private static string Fitted(string label)
    {
        for (int length = LabelLength; length > 3; length--)
        {
            string shown = Html.Shortened(label, length);
            if (TextWidth(shown) <= LabelWidth)
                return shown;
        }

        return "…";
    }

    private static double Margin(string[] labels) => 14 + labels.Max(TextWidth);

    private static double TextWidth(string text) => text.Sum(LetterWidth);

    /// <summary>A generous guess, since the reader's font is not known.</summary>
    private static double LetterWidth(char letter) =>
        letter switch
        {
            'W' or 'M' or 'w' or 'm' or '@' or > '\u2000' => 13,
            ' ' or '.' or ',' => 4.2,
            '±' => 11,
            _ => char.IsUpper(letter) ? 10 : 8.3,
        };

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
