using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>Estimates as one HTML page that runs no script and loads nothing.</summary>
internal static class Report
{
    private const int HeadingLength = 200;

    /// <summary>One line a panel, in the order of the page: the physics, then the run, and the cost last.</summary>
    private static readonly Panel[] Panels =
    [
        new("Error budget", BudgetPanel.Of),
        new("Worst checks and data qubits", CheckPanel.Of),
        new("Confusion", ConfusionPanel.Of),
        new("Pauli weights and retention", RetentionPanel.Of),
        new("How the interval narrowed", HistoryPanel.Of),
        new("To repeat it", RepeatPanel.Of),
        new("Cost beside the other protocols", CostPanel.Of),
    ];

    /// <summary>Writes the page whole or not at all.</summary>
    public static void Write(
        IReadOnlyList<FidelityEstimate> estimates,
        string? title,
        string path,
        bool overwrite,
        Work work
    )
    {
        string heading = string.IsNullOrWhiteSpace(title) ? "Measurement fidelity" : Shortened(title, HeadingLength);
        XElement page = Tag("html", Attribute("lang", "en"), Head(heading), Body(heading, estimates, work));
        WholeFile.Write(path, overwrite, stream => Save(page, stream));
    }

    private static XElement Head(string title) =>
        Tag(
            "head",
            new XElement("meta", Attribute("charset", "utf-8")),
            Meta("name", "viewport", "width=device-width, initial-scale=1"),
            Meta("http-equiv", "Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'"),
            Tag("title", title),
            Tag("style", StyleSheet())
        );

    private static XElement Meta(string kind, string name, string content) =>
        new("meta", Attribute(kind, name), Attribute("content", content));

    private static XElement Body(string title, IReadOnlyList<FidelityEstimate> estimates, Work work)
    {
        XElement body = Tag("body", Tag("h1", title));
        bool areSeveral = estimates.Count > 1;
        if (areSeveral)
            body.Add(Overview.Of(estimates));

        for (int at = 0; at < estimates.Count; at++)
        {
            work.Check();
            work.Progress("Drawing the report", (double)at / estimates.Count);
            body.Add(Article(estimates[at], areSeveral ? at + 1 : null, work.Quiet));
        }

        string version = typeof(Report).Assembly.GetName().Version!.ToString(3);
        body.Add(Tag("footer", Note($"Written by QFidelity {version}.")));
        return body;
    }

    private static XElement Article(FidelityEstimate estimate, int? number, Work work)
    {
        XElement name = Tag("bdi", Shortened(estimate.Name(), HeadingLength));
        DrawnPanel[] panels = Array.ConvertAll(Panels, panel => panel.Draw(estimate, work));
        return Tag(
            "article",
            Attribute("id", Overview.Anchor(number ?? 1)),
            Tag("h2", number is null ? null : Invariant($"{number}. "), name),
            Cautions.Of(estimate),
            Summary.Of(estimate),
            Tag("div", Class("panels"), panels.Select(panel => panel.Section)),
            panels.Select(panel => panel.WhyLeftOut)
        );
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(
            typeof(Report).Assembly.GetManifestResourceStream(typeof(Report), "Report.css")!
        );
        return reader.ReadToEnd();
    }
}
