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

    public static XElement Of(FidelityEstimate estimate)
    {
        var (evidence, isPlanned) = (estimate.Evidence, estimate.Seed is not null);
        bool isLive = evidence.Options.Count > 0;
        List<(string Name, string Value)> parameters = isLive
            ?
            [
                ("Pvm", "$target"),
                ("Device", "$device"),
                .. evidence.Options.Select(option => (option.Name, option.Value)),
            ]
            : [isPlanned ? ("Plan", "$plan") : ("Pvm", "$target")];
        if (isLive && estimate.Threshold() is null)
            parameters.Add(("Protocol", estimate.Protocol));
        parameters.Add(("Confidence", Invariant($"{estimate.Confidence}")));
        if (isLive)
            parameters.Add(("Seed", Invariant($"{estimate.Seed}")));
        if (!evidence.Error.IsNone)
        {
            var chances = evidence.Error.Chances;
            parameters.Add(
                (
                    "PreparationError",
                    string.Join(
                        ", ",
                        chances
                            .Take(chances.Min() == chances.Max() ? 1 : chances.Count)
                            .Select(chance => Invariant($"{chance}"))
                    )
                )
            );
        }

        // A span keeps a line from breaking after a parameter's hyphen.
        string command =
            !isLive ? "$counts | Measure-Fidelity"
            : estimate.Threshold() is null ? "Invoke-FidelityEstimate"
            : "Assert-Fidelity -PassThru";
        var arguments = parameters.Select(parameter =>
            new object[] { " ", Tag("span", $"-{parameter.Name} {parameter.Value}") }
        );
        string needs =
            isLive ? "$device is the same device. A simulated one repeats the run exactly."
            : isPlanned
                ? Invariant(
                    $"$counts are the same count rows, and $plan is their {estimate.Protocol} plan, which has seed "
                        + $"{estimate.Seed}; Import-FidelityPlan reads its folder."
                )
            : "$counts are the same count rows, as Import-MeasurementCount gives them.";
        return Panel(
            "To repeat it",
            Tag("pre", command, arguments),
            Tag("p", Class("note"), needs, isLive || !isPlanned ? Target(evidence.Target) : null)
        );
    }

    private static object[] Target(Pvm target)
    {
        bool isLarge = target
            .Sources.OfType<BasisSource>()
            .Any(source => source.Parts.Any(part => part.Qubits.Length > EmbeddedDenseQubits));
        byte[]? file = isLarge ? null : Encoding.UTF8.GetBytes(TargetJson.Write(target).ToJsonString());
        return file is null or { Length: > EmbeddedBytes }
            ? [" $target is the same target, which is too large to keep in this page; Export-Pvm stores it."]
            :
            [
                " $target is what Import-Pvm reads from ",
                Tag(
                    "a",
                    new XAttribute("download", "target.json"),
                    new XAttribute("href", "data:application/json;base64," + Convert.ToBase64String(file)),
                    "target.json"
                ),
                ", which is kept in this page.",
            ];
    }
}
