using System.Text;
using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>The command that repeats a run, and the target as a file inside the page.</summary>
internal static class RepeatPanel
{
    private const int EmbeddedBytes = 128 << 10;

    /// <summary>
    /// A larger dense block is surely above <see cref="EmbeddedBytes"/> when given as vectors, so it is not even
    /// written out.
    /// </summary>
    private const int EmbeddedDenseQubits = 6;

    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        if (estimate.Evidence.Options.Count > 0)
            return OnDevice(estimate);
        return estimate.Seed is null ? FromTable(estimate) : FromPlan(estimate);
    }

    private static XElement[] OnDevice(FidelityEstimate estimate)
    {
        bool isCheck = estimate.Threshold() is not null;
        List<string> arguments = ["-Pvm $target", "-Device $device"];
        arguments.AddRange(estimate.Evidence.Options.Select(option => $"-{option.Name} {option.Value}".TrimEnd()));
        if (!isCheck)
            arguments.Add($"-Protocol {estimate.Protocol}");
        arguments.Add(Invariant($"-Seed {estimate.Seed}"));

        const string Needs = "$device is the same device. A simulated one repeats the run exactly.";
        return
        [
            Command(isCheck ? "Assert-Fidelity -PassThru" : "Invoke-FidelityEstimate", arguments, estimate),
            Tag("p", Class("note"), Needs, Target(estimate.Evidence.Target)),
        ];
    }

    private static XElement[] FromPlan(FidelityEstimate estimate) =>
        [
            Command("$counts | Measure-Fidelity", ["-Plan $plan"], estimate),
            Note(
                Invariant(
                    $"$counts are the same count rows, and $plan is their {estimate.Protocol} plan, which has seed "
                        + $"{estimate.Seed}; Import-FidelityPlan reads its folder."
                )
            ),
        ];

    private static XElement[] FromTable(FidelityEstimate estimate)
    {
        const string Needs = "$counts are the same count rows, as Import-MeasurementCount gives them.";
        return
        [
            Command("$counts | Measure-Fidelity", ["-Pvm $target"], estimate),
            Tag("p", Class("note"), Needs, Target(estimate.Evidence.Target)),
        ];
    }

    /// <summary>A span keeps a line from breaking after a parameter's hyphen.</summary>
    private static XElement Command(string name, IEnumerable<string> arguments, FidelityEstimate estimate)
    {
        XElement command = Tag("pre", name);
        foreach (string argument in arguments.Concat(ScoringArguments(estimate)))
            command.Add(" ", Tag("span", argument));
        return command;
    }

    /// <summary>What every way of estimating takes.</summary>
    private static IEnumerable<string> ScoringArguments(FidelityEstimate estimate)
    {
        yield return Invariant($"-Confidence {estimate.Confidence}");
        if (estimate.Evidence.Exposures is not null)
            yield return "-PostSelected";
        PreparationError error = estimate.Evidence.Error;
        if (!error.WithoutFinal().IsNone)
            yield return $"-PreparationError {Chances(error.Chances)}";
        if (error.Final is { } final)
            yield return $"-FinalReadoutError {Chances(final.Chances)}";
    }

    /// <summary>One value if all are the same.</summary>
    private static string Chances(IReadOnlyList<double> chances)
    {
        int needed = chances.Min() == chances.Max() ? 1 : chances.Count;
        return string.Join(", ", chances.Take(needed).Select(chance => Invariant($"{chance}")));
    }

    private static object[] Target(Pvm target)
    {
        byte[]? file = IsLarge(target) ? null : Encoding.UTF8.GetBytes(TargetJson.Write(target).ToJsonString());
        if (file is null or { Length: > EmbeddedBytes })
            return [" $target is the same target, which is too large to keep in this page; Export-Pvm stores it."];

        string address = $"data:application/json;base64,{Convert.ToBase64String(file)}";
        XElement link = Tag("a", Attribute("download", "target.json"), Attribute("href", address), "target.json");
        return [" $target is what Import-Pvm reads from ", link, ", which is kept in this page."];
    }

    private static bool IsLarge(Pvm target) =>
        target
            .Sources.OfType<BasisSource>()
            .SelectMany(source => source.Parts)
            .Any(part => part.Qubits.Length > EmbeddedDenseQubits);
}
