using System.Xml.Linq;
using static QFidelity.Reports.Html;
using static QFidelity.Reports.Recorded;

namespace QFidelity.Reports;

/// <summary>The fidelity with its interval, and what a reader must know before quoting it.</summary>
internal static class Summary
{
    public static XElement[] Of(FidelityEstimate estimate)
    {
        Pvm target = estimate.Evidence.Target;
        string protocol =
            estimate.Protocol == FidelityEstimate.Unplanned
                ? "Counts taken without a plan"
                : $"{estimate.Protocol} protocol";
        return
        [
            Tag(
                "p",
                Class("result"),
                Tag("strong", $"F = {estimate.Format(estimate.Fidelity)}"),
                " ",
                Tag("span", $"{estimate.Range(estimate.Interval)} at {estimate.Percent()} confidence")
            ),
            Tag(
                "dl",
                estimate.Threshold() is double threshold ? Acceptance(estimate, threshold) : null,
                Shortfall(estimate) is string shortfall ? Fact("Precision", shortfall, warns: true) : null,
                Math.Abs(estimate.RawFidelity - estimate.Fidelity) > 1e-4
                    ? Fact(
                        "Clipping",
                        Invariant($"The counts give {estimate.RawFidelity:G5}, and F is that clipped to [0, 1].")
                    )
                    : null,
                Fact(
                    "Target",
                    $"{Counted(target.Qubits, "qubit", "qubits")}, "
                        + $"{Counted(target.OutcomeBits, "outcome bit", "outcome bits")}."
                        + (
                            target.IsRankOne
                                ? ""
                                : " An outcome stands for a subspace. F judges the outcomes, not the state left behind."
                        )
                ),
                Fact(
                    "Run",
                    $"{protocol}, {Counted(estimate.Shots, "shot", "shots")} of "
                        + $"{Counted(estimate.SettingCount, "preparation", "preparations")}, scored {estimate.When()}."
                ),
                Fact("Preparation", Preparation(estimate)),
                Fact("Drift", Drift(estimate), estimate.Drifted),
                Fact("Entanglement", Entanglement(estimate))
            ),
        ];
    }

    private static XElement[] Fact(string name, string text, bool warns = false) =>
        [Tag("dt", name), Tag("dd", warns ? Class("warning") : null, text)];

    private static XElement[] Acceptance(FidelityEstimate estimate, double threshold) =>
        Verdict.Objection(estimate, threshold) is null
            ? Fact(
                "Acceptance",
                Invariant(
                    $"Passed: the whole interval is at or above {threshold}. "
                        + $"The run went on only until that was decided."
                )
            )
            : Fact(
                "Acceptance",
                Invariant($"Not passed: the interval is not wholly at or above {threshold}."),
                warns: true
            );

    private static string? Shortfall(FidelityEstimate estimate) =>
        estimate.Upper - estimate.Lower > 0.5 ? "The interval is too wide to say much. Go by its ends, not by F."
        : estimate.AskedPrecision() is double asked && !estimate.Reached(asked)
            ? Invariant($"The run did not reach the ±{asked} that was asked for. Its interval is valid all the same.")
        : null;

    private static string Preparation(FidelityEstimate estimate)
    {
        var chances = estimate.Evidence.Error.Chances;
        if (estimate.Evidence.Error.IsNone)
            return "Not corrected, so F includes any error in preparing the inputs.";
        return chances.Min() == chances.Max()
            ? Invariant(
                $"Corrected for a flip chance of {chances[0]} on every qubit. The interval takes that chance as exact."
            )
            : Invariant(
                $"Corrected for flip chances from {chances.Min()} to {chances.Max()}, one for each qubit. "
                    + $"The interval takes them as exact."
            );
    }

    private static string Drift(FidelityEstimate estimate) =>
        estimate switch
        {
            { Drifted: true } => "The device drifted: its batches disagree by more than chance allows. "
                + "F is the mean over the run, and the interval assumes a steady device.",
            { Batches: 1 } => "Not tested, since there is one batch. The interval assumes a steady device.",
            _ => Invariant($"None found across {estimate.Batches:N0} batches."),
        };

    private static string Entanglement(FidelityEstimate estimate) =>
        estimate.Evidence.Target switch
        {
            { Qubits: 1 } => "Does not apply to one qubit.",
            { IsRankOne: false } =>
                "Not certified: there is a separable bound only where each outcome stands for one state.",
            { SeparableBound: null } => "Not certified: the separable bound of so large a target is out of reach.",
            { SeparableBound: > 1 - 1e-9 } =>
                "Cannot be certified: the separable bound is 1, since a state of the target is a product across "
                    + "some cut.",
            { SeparableBound: var bound } => estimate.CertifiesEntanglement
                ? Invariant(
                    $"Certified: the whole interval is above the separable bound of {bound:0.####}, the most that "
                        + $"a device separable across some cut can reach."
                )
                : Invariant($"Not certified: the interval is not wholly above the separable bound of {bound:0.####}."),
        };
}
