using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>Fidelities against the times at which they were measured. Times are seconds since 1970, in UTC.</summary>
internal static class TimeChart
{
    private const int Minute = 60;
    private const int Hour = 60 * Minute;
    private const int Day = 24 * Hour;
    private const int Year = 365 * Day;

    /// <summary>About how many labels fit side by side on the time axis.</summary>
    private const int MostTicks = 5;

    private const int NameLength = 60;

    private static readonly double[] Steps =
    [
        1,
        2,
        5,
        15,
        30,
        Minute,
        2 * Minute,
        5 * Minute,
        15 * Minute,
        30 * Minute,
        Hour,
        3 * Hour,
        6 * Hour,
        12 * Hour,
        Day,
        2 * Day,
        4 * Day,
        7 * Day,
        14 * Day,
        28 * Day,
        91 * Day,
        182 * Day,
    ];

    /// <summary>Colours of the Okabe-Ito palette, each with a shape of its own.</summary>
    private static readonly Style[] Styles =
    [
        new(Chart.Main, MarkerType.Circle, '●'),
        new(Chart.Accent, MarkerType.Square, '■'),
        new(OxyColor.Parse("#009E73"), MarkerType.Triangle, '▲'),
        new(OxyColor.Parse("#CC79A7"), MarkerType.Diamond, '◆'),
    ];

    /// <summary>
    /// Whether the runs are a history. The points of a sweep are not: each is of another target or device, and all are
    /// made at one sitting.
    /// </summary>
    public static bool Suits(IReadOnlyList<FidelityEstimate> estimates)
    {
        double span = estimates.Max(Seconds) - estimates.Min(Seconds);
        bool repeatsDevice = estimates.DistinctBy(TargetOnDevice).Count() < estimates.Count;
        return span >= (repeatsDevice ? 1 : Hour);
    }

    public static IEnumerable<XElement> Draw(IReadOnlyList<FidelityEstimate> estimates, double? threshold)
    {
        var chart = new Chart(right: 40);
        Axis time = AddTimeAxis(chart, [.. estimates.Select(Seconds)]);
        double?[] heights =
        [
            threshold,
            .. estimates.SelectMany(estimate => new double?[] { estimate.Lower, estimate.Upper }),
        ];
        chart.AddAxis(AxisPosition.Left, "Fidelity", [.. heights.OfType<double>()]);
        if (threshold is double least)
            chart.AddReference(new DataPoint(time.Minimum, least), new DataPoint(time.Maximum, least));

        var series = Series(estimates);
        double size = estimates.Count <= 60 ? 4 : 2;
        foreach (var (runs, style) in series.Zip(Styles))
        {
            foreach (FidelityEstimate run in runs)
                chart.AddLine([new(Seconds(run), run.Lower), new(Seconds(run), run.Upper)], style.Colour, size / 2);
            chart.AddMarks(runs.Select(Point), style.Colour, size, style.Shape);
        }

        chart.AddRings(estimates.Where(Cautions.HasWarnings).Select(Point), 2 * size);
        yield return chart.ToSvg(260, "The fidelity over time");
        if (series.Count > 1)
            yield return Tag("p", Class("note"), series.Zip(Styles, (runs, style) => Key(runs.Key, style)));
    }

    /// <summary>
    /// The runs of each device if there are styles enough, else those of each target, else all as one.
    /// </summary>
    private static List<IGrouping<string, FidelityEstimate>> Series(IReadOnlyList<FidelityEstimate> estimates)
    {
        Func<FidelityEstimate, string>[] names = [TargetOnDevice, estimate => estimate.Target, _ => ""];
        return names.Select(name => estimates.GroupBy(name).ToList()).First(series => series.Count <= Styles.Length);
    }

    private static XElement Key(string name, Style style)
    {
        XElement glyph = Tag("span", Attribute("style", $"color: #{style.Colour.ToString()[^6..]}"), $"{style.Glyph} ");
        return Tag("span", Class("key"), glyph, Tag("bdi", Shortened(name, NameLength)));
    }

    private static Axis AddTimeAxis(Chart chart, double[] times)
    {
        double shortestStep = (times.Max() - times.Min()) / MostTicks;
        double step = Steps.FirstOrDefault(nice => nice >= shortestStep, Year * Math.Ceiling(shortestStep / Year));
        string format = step switch
        {
            < Minute => "HH:mm:ss",
            < 12 * Hour => "HH:mm",
            < Day => "ddd HH:mm",
            < 91 * Day => "d MMM",
            _ => "MMM yyyy",
        };

        Axis axis = chart.AddAxis(AxisPosition.Bottom, $"Time (UTC), from {Text(times.Min(), "d MMM yyyy")}", times);
        axis.MajorStep = step;
        axis.MinorStep = step;
        axis.LabelFormatter = seconds => Text(seconds, format);
        return axis;
    }

    private static string Text(double seconds, string format)
    {
        long earliest = DateTimeOffset.MinValue.ToUnixTimeSeconds();
        long latest = DateTimeOffset.MaxValue.ToUnixTimeSeconds();
        long whole = Math.Clamp((long)Math.Floor(seconds + 1e-3), earliest, latest);
        return DateTimeOffset.FromUnixTimeSeconds(whole).ToString(format, CultureInfo.InvariantCulture);
    }

    private static string TargetOnDevice(FidelityEstimate estimate) =>
        estimate.Device is null ? estimate.Target : $"{estimate.Target} on {estimate.Device}";

    private static double Seconds(FidelityEstimate estimate) =>
        estimate.Evidence.Time.ToUnixTimeMilliseconds() / 1000.0;

    private static DataPoint Point(FidelityEstimate estimate) => new(Seconds(estimate), estimate.Fidelity);

    private sealed record Style(OxyColor Colour, MarkerType Shape, char Glyph);
}
