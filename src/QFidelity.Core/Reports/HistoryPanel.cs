using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>How the interval narrowed with shots.</summary>
internal static class HistoryPanel
{
    public static XElement Of(FidelityEstimate estimate)
    {
        const string Heading = "How the interval narrowed";
        var history = estimate.Evidence.History;
        if (history.Count == 1)
            return Panel(
                Heading,
                Tag("p", "All the counts were scored at once, so there is one interval and no narrowing to chart.")
            );

        double? threshold = estimate.Threshold();
        var chart = new Chart();
        Axis shots = chart.AddAxis(
            AxisPosition.Bottom,
            "Shots so far",
            Points(interval => interval.Raw).ConvertAll(point => point.X),
            isLog10: true
        );
        chart.AddAxis(
            AxisPosition.Left,
            "Fidelity",
            [
                .. history
                    .SelectMany(step => new[] { step.Interval.Lower, step.Interval.Upper, threshold })
                    .OfType<double>(),
            ]
        );

        var band = new AreaSeries
        {
            Color = Chart.Main,
            Fill = OxyColor.FromAColor(45, Chart.Main),
            StrokeThickness = 1,
        };
        band.Points.AddRange(Points(interval => interval.Lower));
        band.Points2.AddRange(Points(interval => interval.Upper));
        chart.Model.Series.Add(band);
        chart.AddLine(Points(interval => interval.Fidelity), Chart.Main, 2, marker: MarkerType.Circle, markerSize: 3);
        if (threshold is double least)
            chart.AddLine([new(shots.Minimum, least), new(shots.Maximum, least)], OxyColors.Black, 1, LineStyle.Dash);

        return Panel(
            Heading,
            chart.ToSvg(220, "The interval after each batch"),
            Note(
                Invariant(
                    $"Each dot is the estimate after a batch, and the band is its interval: "
                        + $"{estimate.Range(history[0].Interval)} after the first {history[0].Shots:N0} shots."
                ) + (threshold is null ? "" : " The dashed line is the threshold.")
            )
        );

        List<DataPoint> Points(Func<Interval, double> value) =>
            [.. history.Select(step => new DataPoint(Math.Log10(Math.Max(1, step.Shots)), value(step.Interval)))];
    }
}
