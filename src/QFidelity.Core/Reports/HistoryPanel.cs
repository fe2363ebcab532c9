using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>How the interval narrowed with shots. Counts that were scored at once have no such panel.</summary>
internal static class HistoryPanel
{
    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        var history = estimate.Evidence.History;
        if (history.Count == 1)
            return [];

        double? threshold = estimate.Threshold();
        List<DataPoint> estimates = Points(interval => interval.Fidelity);
        List<DataPoint> lower = Points(interval => interval.Lower);
        List<DataPoint> upper = Points(interval => interval.Upper);
        double?[] heights = [threshold, .. lower.Concat(upper).Select(point => point.Y)];

        var chart = new Chart();
        Axis shots = chart.AddAxis(
            AxisPosition.Bottom,
            "Shots so far",
            estimates.ConvertAll(point => point.X),
            isLog10: true
        );
        chart.AddAxis(AxisPosition.Left, "Fidelity", [.. heights.OfType<double>()]);
        chart.Model.Series.Add(Band(lower, upper));
        chart.AddLine(estimates, Chart.Main, thickness: 2);
        chart.AddMarks(estimates, Chart.Main, size: 3);
        if (threshold is double least)
            chart.AddReference(new DataPoint(shots.Minimum, least), new DataPoint(shots.Maximum, least));

        string first = Invariant($"{estimate.Range(history[0].Interval)} after the first {history[0].Shots:N0} shots");
        XElement note = Note(
            $"Each dot is the estimate after a batch, and the band is its interval: {first}.",
            threshold is null ? null : "The dashed line is the threshold."
        );
        return [chart.ToSvg(220, "The interval after each batch"), note];

        List<DataPoint> Points(Func<Interval, double> value) =>
            [.. history.Select(step => new DataPoint(Math.Log10(Math.Max(1, step.Shots)), value(step.Interval)))];
    }

    private static AreaSeries Band(List<DataPoint> lower, List<DataPoint> upper)
    {
        var band = new AreaSeries
        {
            Color = Chart.Main,
            Fill = OxyColor.FromAColor(45, Chart.Main),
            StrokeThickness = 1,
        };
        band.Points.AddRange(lower);
        band.Points2.AddRange(upper);
        return band;
    }
}
