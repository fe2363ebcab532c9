using System.Collections.Concurrent;
using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>A titled part of an estimate's page. <see cref="Report"/> lists them.</summary>
/// <param name="Heading">Its title.</param>
/// <param name="Content">
/// Its tables, charts and text. What it warns of becomes a note under them. If it gives nothing or throws one of our
/// errors, the panel is left out, and a line at the end gives its warnings or the error as the reason.
/// </param>
internal sealed record Panel(string Heading, Func<FidelityEstimate, Work, IEnumerable<XElement>> Content)
{
    private const int TargetNameLength = 40;

    public DrawnPanel Draw(FidelityEstimate estimate, Work work)
    {
        var said = new ConcurrentQueue<string>();
        XElement[] content = [];
        try
        {
            content = [.. Content(estimate, work with { Warn = said.Enqueue })];
        }
        catch (QFidelityException refusal)
        {
            said.Enqueue(refusal.Message);
        }

        string[] notes = [.. said.Distinct().Select(note => WithShortName(note, estimate))];
        if (content.Length > 0)
            return new DrawnPanel(
                Tag("section", Class("panel"), Tag("h3", Heading), content, notes.Select(Note)),
                WhyLeftOut: null
            );

        XElement? reason = notes.Length == 0 ? null : Note($"{Heading}: not shown. {string.Join(' ', notes)}");
        return new DrawnPanel(Section: null, reason);
    }

    /// <summary>A message that names the target, with a very long name cut short.</summary>
    public static string WithShortName(string message, FidelityEstimate estimate) =>
        estimate.Target.Length <= TargetNameLength
            ? message
            : message.Replace(estimate.Target, Shortened(estimate.Target, TargetNameLength), StringComparison.Ordinal);
}

/// <summary>A panel as drawn for one estimate. One that does not apply has neither part.</summary>
internal sealed record DrawnPanel(XElement? Section, XElement? WhyLeftOut);
