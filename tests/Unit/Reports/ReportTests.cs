using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace QFidelity.Tests.Reports;

public sealed class ReportTests
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly Noise Light = new() { Depolarizing = 0.1 };

    [Fact]
    public void A_page_shows_the_figures_of_a_known_device()
    {
        // Dephasing p on both qubits keeps ZZ, and leaves (1 − 2p)² = 0.64 of XX and YY. It flips the first bit with
        // chance 2p(1 − p) = 0.18.
        var estimate = Run(Catalogue.Bell(), new Noise { Dephasing = 0.1 }, precision: 0.001);
        XElement page = Page(estimate);
        Assert.Contains(
            $"F = {estimate.Format(estimate.Fidelity)} {estimate.Format(estimate.Lower)} to "
                + $"{estimate.Format(estimate.Upper)} at 95% confidence",
            page.Value
        );

        double[] matrix = [.. Panel(page, "Confusion").Descendants("td").Select(cell => Number(cell.Value))];
        Assert.Equal(
            Enumerable
                .Range(0, 16)
                .Select(at =>
                    (at / 4 ^ at % 4) switch
                    {
                        0 => 0.82,
                        2 => 0.18,
                        _ => 0,
                    }
                ),
            matrix,
            (a, b) => Math.Abs(a - b) < 0.005
        );

        string[] strings = Texts(Panel(page, "Pauli"));
        Assert.Equal(["XX (0.25)", "YY (0.25)", "ZZ (0.25)"], strings.Where(text => text.Contains('(')));
        Assert.Equal(
            [0.64, 0.64, 1],
            strings.Where(text => text.Contains('±')).Select(text => Number(text.Split(' ')[0])),
            (a, b) => Math.Abs(a - b) < 0.005
        );
        Assert.Equal(estimate.Batches, Panel(page, "How").Descendants(Svg + "ellipse").Count());
    }

    [Fact]
    public void Costs_are_for_the_accuracy_of_the_run()
    {
        XElement page = Page(Run(Catalogue.Bell(), Light, Protocol.Efficient, precision: 0.1, confidence: 0.9));
        Assert.Subset(
            Texts(Panel(page, "Cost")).ToHashSet(),
            new HashSet<string> { "This run", "8,000", "48,000", "150" }
        );
    }

    [Fact]
    public void Cautions_come_first_then_the_device_then_the_physics_and_the_cost_last()
    {
        var origin = new Origin("night 3", "model B", "simulated Bell (noise: none)", IsSimulated: true);
        string text = Page(Run(Catalogue.Bell(), Light, precision: 0.001, maxShots: 2000).From(origin))
            .Element("body")!
            .Value;
        string[] parts =
        [
            "Bell: night 3",
            "Simulation.",
            "Warning.",
            "model B: simulated Bell",
            "F = ",
            "Confusion",
            "To repeat it",
            "Cost beside",
        ];
        int[] places = Array.ConvertAll(parts, part => text.IndexOf(part, StringComparison.Ordinal));
        Assert.DoesNotContain(-1, places);
        Assert.Equal(places.Order(), places);
    }

    [Fact]
    public void Inconsistent_counts_lead_with_their_own_warning_and_certify_nothing()
    {
        FidelityEstimate good = Run(Catalogue.Bell(), Light);
        FidelityEstimate bad = good.With(
            good.Evidence with
            {
                Consistent = false,
                Warnings = new WarningLog(["Row <3> fits worst."]),
            }
        );
        XElement page = Page(null, good, bad);

        Assert.Contains("Read the warnings of run 2.", page.Descendants("section").First().Value);
        XElement article = page.Descendants("article").Last();
        Assert.Equal("Warning. Row <3> fits worst.", article.Elements("p").First().Value);
        Assert.Contains("Not certified, because of the warnings", article.Value);
    }

    [Fact]
    public void A_clean_run_on_hardware_has_no_caution()
    {
        var origin = new Origin(Label: null, "bench A", Simulation: null, IsSimulated: false);
        Assert.DoesNotMatch(
            "Simulation|Warning",
            Page(Run(Catalogue.Bell(), Light).From(origin)).Element("body")!.Value
        );
    }

    [Fact]
    public void A_panel_with_nothing_to_show_is_left_out_and_a_line_says_why()
    {
        XElement page = Page(Run(Catalogue.Ejm(1), Light, Protocol.Global));
        Assert.Equal(
            ["Confusion", "To repeat it", "Cost beside the other protocols"],
            page.Descendants("h3").Select(heading => heading.Value)
        );
        Assert.Contains("Pauli weights and retention: not shown. The counts cannot give", page.Value);
    }

    [Fact]
    public void Runs_stand_on_the_time_axis_as_far_apart_as_they_were_taken()
    {
        FidelityEstimate run = Run(Catalogue.Bell(), Light);
        var start = new DateTimeOffset(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);
        int[] days = [0, 10, 1, 4];
        XElement chart = Page(null, [.. days.Select(day => run.From(Origin.Unknown, start.AddDays(day)))])
            .Descendants(Svg + "svg")
            .First();

        double[] marks = [.. chart.Descendants(Svg + "ellipse").Select(mark => Number(mark.Attribute("cx")!.Value))];
        double perDay = (marks[1] - marks[0]) / 10;
        Assert.Equal(days.Select(day => (double)day), marks.Select(mark => (mark - marks[0]) / perDay), (a, b) =>
            Math.Abs(a - b) < 0.01
        );
        Assert.Contains("Time (UTC), from 1 Mar 2026", Texts(chart));
        Assert.InRange(Texts(chart).Count(text => text.EndsWith(" Mar", StringComparison.Ordinal)), 2, 6);
    }

    [Theory]
    [InlineData("2026-03-01T00:00:01Z")]
    [InlineData("2026-03-01T09:00:00Z")]
    [InlineData("2031-01-01T00:00:00Z")]
    [InlineData("9999-12-31T00:00:00Z")]
    public void A_time_axis_of_any_length_has_a_few_labels(string end)
    {
        FidelityEstimate run = Run(Catalogue.Bell(), Light);
        FidelityEstimate At(string time) =>
            run.From(Origin.Unknown, DateTimeOffset.Parse(time, CultureInfo.InvariantCulture));
        XElement chart = Page(null, At("2026-03-01T00:00:00Z"), At(end)).Descendants(Svg + "svg").First();

        string[] ticks = [.. Texts(chart).Where(text => Regex.IsMatch(text, @"^(\d\d:\d\d|[A-Z][a-z]{2} \d)"))];
        Assert.InRange(ticks.Length, 2, 6);
        Assert.Distinct(ticks);
    }

    [Theory]
    [InlineData("<script>alert(1)</script>")]
    [InlineData("a & b \"c\" 'd'")]
    [InlineData("x_{1}^{2} {0} {")]
    [InlineData("]]><!-- &amp;")]
    [InlineData("@0")]
    [InlineData("θ 🧪")]
    public void A_label_stays_text_in_the_page_and_in_its_chart(string label)
    {
        XElement page = Page(label, Run(Catalogue.Bell().Labelled(label), Light), Run(Catalogue.Bell(), Light));
        Assert.Equal(
            [label, label, label],
            [
                page.Descendants("title").Single().Value,
                page.Descendants("h1").Single().Value,
                page.Descendants("h2").ElementAt(1).Element("bdi")!.Value,
            ]
        );
        string[] ends = Texts(page.Descendants("section").First())
            .Single(text => text.StartsWith("1. ", StringComparison.Ordinal))[3..]
            .Split('…');
        Assert.Equal(label, string.Join(label[ends[0].Length..^(ends.Length > 1 ? ends[1].Length : 0)], ends));
        Assert.DoesNotContain(page.Descendants(), element => element.Name.LocalName == "script");
    }

    [Fact]
    public void Control_characters_are_replaced_and_long_names_cut()
    {
        XElement page = Page(
            "a\0\u001b\u202e\ud800\uffffb",
            Run(Catalogue.Ghz(8).Labelled(new string('W', 100_000) + "\aend"), Light),
            Run(Catalogue.Bell(), Light)
        );
        Assert.Equal("a\ufffd\ufffd\ufffd\ufffd\ufffdb", page.Descendants("h1").Single().Value);
        Assert.EndsWith("W\ufffdend", page.Descendants("h2").ElementAt(1).Value);
        Assert.DoesNotContain(new string('W', 201), page.Value);
    }

    [Fact]
    public void A_page_loads_nothing_and_is_the_same_in_any_culture()
    {
        FidelityEstimate[] estimates =
        [
            Run(Catalogue.Ejm(1), Light, error: [0.01, 0.02]),
            Run(Catalogue.Ghz(12), Light),
        ];
        XElement page = Page(null, estimates);
        Assert.All(
            page.Descendants().Attributes().Where(attribute => attribute.Name.LocalName is "href" or "src"),
            link => Assert.Matches("^(#|data:)", link.Value)
        );
        Assert.DoesNotMatch(@"url\(|@import", page.ToString());
        Assert.DoesNotMatch("[<>&]", page.Descendants("style").Single().Value);
        Assert.Distinct(page.Descendants().Attributes("id").Select(id => id.Value));

        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo("sv-SE");
            Assert.Equal(page.ToString(), Page(null, estimates).ToString());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void The_summary_says_what_the_number_rests_on()
    {
        var good = Run(Catalogue.Bell(), Light);
        Assert.Contains("F includes any error in preparing", Page(good).Value);
        Assert.Matches("Certified: .* bound of 0.5,", Page(good).Value);
        Assert.Contains(
            "The device drifted",
            Page(new FidelityEstimate(good.Evidence, good.Protocol, 0.95, 1, drifted: true)).Value
        );
        Assert.Contains("flip chance of 0.02 on every qubit", Page(Run(Catalogue.Bell(), Light, error: [0.02])).Value);
        Assert.Matches(
            "Not certified: .* bound of 0.933",
            Page(Run(Catalogue.Ejm(0), new Noise { Depolarizing = 0.3 })).Value
        );
        Assert.Contains("Cannot be certified", Page(Run(Catalogue.Computational(2), Light)).Value);
        Assert.Contains("not the state left behind", Page(Run(Simulated.Stabilizers("ZZ"), Light)).Value);
    }

    [Theory]
    [InlineData("Ghz", 1000)]
    [InlineData("Joined", 20)]
    [InlineData("Random", 5)]
    [InlineData("Computational", 1)]
    public void Any_size_gives_a_small_page_of_finite_figures(string kind, int size)
    {
        Pvm target = kind switch
        {
            "Ghz" => Catalogue.Ghz(size),
            "Joined" => Catalogue.Join([.. Enumerable.Repeat(Catalogue.Ejm(1.4), size)]),
            "Random" => Catalogue.Random(size, 1, Work.Silent),
            _ => Catalogue.Computational(size),
        };
        XElement page = Page(Run(target, new Noise(), maxShots: 300));
        Assert.DoesNotMatch("NaN|Infinity|∞", string.Concat(page.Descendants(Svg + "svg")) + page.Value);
        Assert.InRange(page.ToString().Length, 1, 500_000);
        Assert.InRange(Texts(page).Max(text => text.Length), 1, 40);
    }

    [Fact]
    public void Counts_without_a_plan_are_reported_with_their_own_command()
    {
        var estimate = Simulated
            .Device(Catalogue.Bell(), Light)
            .Take(CountTables.Tomography(2), 1000)
            .Unplanned(Catalogue.Bell());
        Assert.Equal(
            "$counts | Measure-Fidelity -Pvm $target -Confidence 0.95",
            Page(estimate).Descendants("pre").Single().Value
        );
    }

    private static FidelityEstimate Run(
        Pvm target,
        Noise noise,
        Protocol protocol = Protocol.Optimized,
        double precision = 0.05,
        double confidence = 0.95,
        double[]? error = null,
        long maxShots = 1_000_000_000
    ) =>
        Trials.Run(
            target,
            Simulated.Device(target, noise),
            new PlanOptions
            {
                Protocol = protocol,
                Accuracy = new(precision, confidence),
                Seed = 1,
                MaxShots = maxShots,
            },
            PreparationError.From(error, target.Qubits),
            null,
            Work.Silent
        );

    private static XElement Page(FidelityEstimate estimate) => Page(null, estimate);

    private static XElement Page(string? title, params FidelityEstimate[] estimates)
    {
        using var folder = new TempFolder();
        string path = folder["report.html"];
        Report.Write(estimates, title, path, overwrite: false, Work.Silent with { Warn = Assert.Fail });
        return XElement.Parse(File.ReadAllText(path), LoadOptions.PreserveWhitespace);
    }

    private static XElement Panel(XElement page, string heading) =>
        page.Descendants("h3").Single(h3 => h3.Value.StartsWith(heading, StringComparison.Ordinal)).Parent!;

    private static string[] Texts(XElement element) =>
        [.. element.Descendants(Svg + "text").Select(text => text.Value)];

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
