using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>What a reader must see before the number: that it is of a simulation, and any reason to doubt it.</summary>
internal static class Cautions
{
    /// <summary>An interval wider than this says little.</summary>
    private const double WidestUseful = 0.5;

    public static IEnumerable<XElement> Of(FidelityEstimate estimate)
    {
        if (estimate.Simulated)
            yield return Simulation("These counts were not taken on hardware.");
        foreach (string warning in Warnings(estimate))
            yield return Warning(Panel.WithShortName(warning, estimate));
    }

    public static XElement Simulation(string text) =>
        Tag("p", Class("simulation"), Tag("strong", "Simulation."), " ", text);

    public static XElement Warning(params object[] content) =>
        Tag("p", Class("warning"), Tag("strong", "Warning."), " ", content);

    public static bool HasWarnings(FidelityEstimate estimate) => Warnings(estimate).Any();

    private static IEnumerable<string> Warnings(FidelityEstimate estimate)
    {
        foreach (string warning in estimate.Warnings.Count > 0 ? estimate.Warnings : Unrecorded(estimate))
            yield return warning;
        if (estimate.Upper - estimate.Lower > WidestUseful)
            yield return "The interval is too wide to say much. Go by its ends, not by F.";
    }

    /// <summary>What the figures show by themselves, for an estimate that was stored without its warnings.</summary>
    private static IEnumerable<string> Unrecorded(FidelityEstimate estimate)
    {
        if (estimate.Drifted)
            yield return "The device drifted: its batches disagree by more than chance allows. "
                + "F is the mean over the run, and the interval assumes a steady device.";
        if (estimate.AskedPrecision() is double asked && !estimate.Reached(asked))
            yield return Invariant(
                $"The run did not reach the ±{asked} that was asked for. Its interval is valid all the same."
            );
    }
}
