using System.Collections.Concurrent;
using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>Estimates as one HTML page that runs no script and loads nothing.</summary>
internal static class Report
{
    private const int HeadingLength = 200;

    /// <summary>Writes the page whole or not at all.</summary>
    public static void Write(
        IReadOnlyList<FidelityEstimate> estimates,
        string? title,
        string path,
        bool overwrite,
        Work work
    )
    {
        XElement page = Page(
            estimates,
            Shortened(string.IsNullOrWhiteSpace(title) ? "Measurement fidelity" : title, HeadingLength),
            work
        );
        WholeFile.Write(path, overwrite, stream => Save(page, stream));
    }

    private static XElement Page(IReadOnlyList<FidelityEstimate> estimates, string title, Work work) =>
        Tag(
            "html",
            new XAttribute("lang", "en"),
            Tag(
                "head",
                new XElement("meta", new XAttribute("charset", "utf-8")),
                new XElement(
                    "meta",
                    new XAttribute("name", "viewport"),
                    new XAttribute("content", "width=device-width, initial-scale=1")
                ),
                new XElement(
                    "meta",
                    new XAttribute("http-equiv", "Content-Security-Policy"),
                    new XAttribute("content", "default-src 'none'; style-src 'unsafe-inline'")
                ),
                Tag("title", title),
                Tag("style", StyleSheet())
            ),
            Tag(
                "body",
                Tag("h1", title),
                estimates.Count > 1 ? Comparison.Of(estimates) : null,
                estimates.Select(
                    (estimate, at) =>
                    {
                        work.Check();
                        work.Progress("Drawing the report", (double)at / estimates.Count);
                        return Article(estimate, estimates.Count > 1 ? at + 1 : null, work.Quiet);
                    }
                ),
                Tag("footer", Note($"Written by QFidelity {typeof(Report).Assembly.GetName().Version!.ToString(3)}."))
            )
        );

    private static XElement Article(FidelityEstimate estimate, int? number, Work work) =>
        Tag(
            "article",
            new XAttribute("id", Comparison.Anchor(number ?? 1)),
            Tag(
                "h2",
                number is null ? null : Invariant($"{number}. "),
                Tag("bdi", Shortened(estimate.Target, HeadingLength))
            ),
            Summary.Of(estimate),
            Tag(
                "div",
                Class("panels"),
                HistoryPanel.Of(estimate),
                CostPanel.Of(estimate, work),
                Diagnosed("Confusion", ConfusionPanel.Of, estimate, work),
                Diagnosed("Pauli weights and retention", RetentionPanel.Of, estimate, work)
            ),
            RepeatPanel.Of(estimate)
        );

    /// <summary>A diagnosis's notes go under it, and so does its reason for giving nothing.</summary>
    private static XElement Diagnosed(
        string heading,
        Func<FidelityEstimate, Work, IEnumerable<XElement>> content,
        FidelityEstimate estimate,
        Work work
    )
    {
        var (panel, notes) = (Panel(heading), new ConcurrentQueue<string>());
        try
        {
            panel.Add(content(estimate, work with { Warn = notes.Enqueue }));
        }
        catch (QFidelityException refusal)
        {
            notes.Enqueue(refusal.Message);
        }

        string name = Shortened(estimate.Target, 40);
        panel.Add(
            notes
                .Distinct()
                .Select(note =>
                    Note(name == estimate.Target ? note : note.Replace(estimate.Target, name, StringComparison.Ordinal))
                )
        );
        return panel;
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(
            typeof(Report).Assembly.GetManifestResourceStream(typeof(Report), "Report.css")!
        );
        return reader.ReadToEnd();
    }
}
