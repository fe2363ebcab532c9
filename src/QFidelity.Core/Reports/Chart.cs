using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace QFidelity.Reports;

/// <summary>An OxyPlot chart in the report's style, as SVG that can stand in a page beside others.</summary>
internal sealed class Chart
{
    /// <summary>Narrow enough that its text can still be read when a phone scales it down.</summary>
    private const double Width = 440;

    /// <summary>
    /// OxyPlot measures text this much smaller than it writes it. So it lays out a larger font, and the style sheet
    /// sets the true one.
    /// </summary>
    private const double PointsPerPixel = 0.75;

    /// <summary>Starts a stand-in for a label.</summary>
    private const char StandIn = '@';

    private readonly List<string> _labels = [];

    /// <param name="left">The margin for labels on the left. NaN leaves it to OxyPlot.</param>
    /// <param name="right">The same on the right.</param>
    public Chart(double left = double.NaN, double right = 26) =>
        Model = new()
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = 13 / PointsPerPixel,
            Padding = new OxyThickness(2),
            PlotMargins = new OxyThickness(left, 8, right, double.NaN),
            PlotAreaBorderColor = OxyColors.Gray,
            PlotAreaBorderThickness = new OxyThickness(1, 0, 0, 1),
        };

    /// <summary>Blue and vermilion from the Okabe-Ito palette. Shape or text always says the same as colour.</summary>
    public static OxyColor Main { get; } = OxyColor.Parse("#0072B2");

    public static OxyColor Accent { get; } = OxyColor.Parse("#D55E00");

    public PlotModel Model { get; }

    /// <summary>Adds an axis that holds all the values with a little room, since nothing is clipped.</summary>
    /// <param name="position">Its side.</param>
    /// <param name="title">Its title.</param>
    /// <param name="values">What it must hold.</param>
    /// <param name="isLog10">
    /// Whether the values are decimal logarithms, which can stand for numbers beyond a double.
    /// </param>
    public Axis AddAxis(AxisPosition position, string title, IReadOnlyCollection<double> values, bool isLog10 = false)
    {
        double least = isLog10 ? Math.Floor(values.Min()) : values.Min();
        double most = isLog10 ? Math.Ceiling(values.Max()) : values.Max();
        double room = most > least ? (most - least) / 25 : 0.01;
        var axis = new LinearAxis
        {
            Position = position,
            Title = title,
            AxisTitleDistance = position == AxisPosition.Left ? 14 : 6,
            Minimum = least - room,
            Maximum = most + room,
            MinimumMajorStep = isLog10 ? 1 : 0,
            IntervalLength = position == AxisPosition.Left ? 30 : 56,
            MinorTickSize = 0,
            MajorTickSize = 4,
            TicklineColor = OxyColors.Gray,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#E4E4E4"),
            LabelFormatter = value => isLog10 ? PowerOfTen(value, most) : Plain(value),
        };
        Model.Axes.Add(axis);
        return axis;
    }

    public void AddLine(IEnumerable<DataPoint> points, OxyColor colour, double thickness) =>
        Model.Series.Add(
            new LineSeries
            {
                ItemsSource = points.ToList(),
                Color = colour,
                StrokeThickness = thickness,
            }
        );

    /// <summary>A dashed line that marks a threshold or an ideal value.</summary>
    public void AddReference(DataPoint from, DataPoint to) =>
        Model.Series.Add(
            new LineSeries
            {
                ItemsSource = new[] { from, to },
                Color = OxyColors.Black,
                StrokeThickness = 1,
                LineStyle = LineStyle.Dash,
            }
        );

    public void AddMarks(
        IEnumerable<DataPoint> points,
        OxyColor colour,
        double size,
        MarkerType shape = MarkerType.Circle
    ) =>
        Model.Series.Add(
            new LineSeries
            {
                ItemsSource = points.ToList(),
                LineStyle = LineStyle.None,
                MarkerType = shape,
                MarkerFill = colour,
                MarkerSize = size,
            }
        );

    public void AddRings(IEnumerable<DataPoint> points, double size) =>
        Model.Series.Add(
            new LineSeries
            {
                ItemsSource = points.ToList(),
                LineStyle = LineStyle.None,
                MarkerType = MarkerType.Circle,
                MarkerFill = OxyColors.Transparent,
                MarkerStroke = OxyColors.Black,
                MarkerSize = size,
            }
        );

    /// <summary>
    /// A stand-in to give OxyPlot in place of a label. It would read _{ } and ^{ } in the label itself as markup, and
    /// has no escape for them.
    /// </summary>
    public string Literal(string label)
    {
        _labels.Add(label);
        return Invariant($"{StandIn}{_labels.Count - 1}");
    }

    /// <param name="height">In the units of the width.</param>
    /// <param name="description">What a screen reader says.</param>
    public XElement ToSvg(double height, string description)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(Model, Width, height, isDocument: false));
        XNamespace space = svg.Name.Namespace;

        // Every chart numbers its clip paths from 1, so in one page they would clip each other.
        svg.Descendants(space + "clipPath").Remove();
        svg.Descendants().Attributes("clip-path").Remove();

        // The style sheet sets the font.
        svg.Descendants().Attributes("font-family").Remove();
        svg.Descendants().Attributes("font-size").Remove();

        XElement[] standIns = [.. svg.Descendants(space + "text").Where(text => text.Value.StartsWith(StandIn))];
        foreach (XElement text in standIns)
            text.Value = _labels[int.Parse(text.Value.AsSpan(1), CultureInfo.InvariantCulture)];

        svg.ReplaceAttributes(
            new XAttribute("viewBox", Invariant($"0 0 {Width} {height}")),
            new XAttribute("role", "img")
        );
        svg.AddFirst(new XElement(space + "title", description));
        return svg;
    }

    /// <summary>Adding 0 turns −0 into 0.</summary>
    private static string Plain(double value) => Invariant($"{Math.Round(value, 12) + 0:#,0.############}");

    /// <summary>Written out in full on an axis that is short enough for that.</summary>
    private static string PowerOfTen(double exponent, double largest) =>
        exponent < 6 && largest < 7 ? Invariant($"{Math.Pow(10, exponent):N0}") : Invariant($"1e{exponent:F0}");
}
