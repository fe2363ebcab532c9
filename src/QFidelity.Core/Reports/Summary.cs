using System.Xml.Linq;
using static QFidelity.Reports.Html;
using static QFidelity.Reports.Recorded;

namespace QFidelity.Reports;

/// <summary>The device, its fidelity with the interval, and what that rests on.</summary>
internal static class Summary
{
    private const int DeviceLength = 400;

    /// <summary>One line a fact, in the order of the page. A fact that gives null is left out.</summary>
    private static readonly Fact[] Facts =
    [
        new("Acceptance", Acceptance),
        new("Outcomes", Outcomes),
        new("Success", Success),
        new("Entanglement", Entanglement),
        new("Announces", Announcements),
        new("Clipping", Clipping),
        new("Target", Target),
        new("Preparation", Preparation),
        new("Final readout", FinalReading),
        new("Consistency", Consistency),
        new("Drift", Drift),
        new("Run", Run),
    ];

    public static XElement[] Of(FidelityEstimate estimate)
    {
        XElement fidelity = Tag("strong", $"F = {estimate.Format(estimate.Fidelity)}");
        XElement interval = Tag("span", $"{estimate.Range(estimate.Interval)} at {estimate.Percent()} confidence");
        return
        [
            Tag(
                "dl",
                Entry("Device", Tag("bdi", Shortened(Device(estimate), DeviceLength))),
                Entry("Time", estimate.When())
            ),
            Tag("p", Class("result"), fidelity, " ", interval),
            Tag("dl", Facts.Select(fact => Entry(fact.Name, fact.Text(estimate)))),
        ];
    }

    private static XElement[] Entry(string name, object? text) =>
        text is null ? [] : [Tag("dt", name), Tag("dd", text)];

    private static string Device(FidelityEstimate estimate)
    {
        string? simulation = estimate.Evidence.Origin.Simulation;
        if (estimate.Device is not string name)
            return "Not recorded";
        return simulation is null || name.Contains(simulation, StringComparison.Ordinal)
            ? name
            : $"{name}: {simulation}";
    }

    private static string? Acceptance(FidelityEstimate estimate)
    {
        if (estimate.Threshold() is not double threshold)
            return null;

        if (estimate.SuccessThreshold() is double least)
        {
            return Verdict.Objection(estimate, threshold, least) is { } either
                ? $"Not passed. {either.Message}"
                : Invariant(
                    $"Passed: the fidelity is at least {threshold}, and the success probability at least {least}."
                );
        }

        return Verdict.Objection(estimate, threshold) switch
        {
            null => Invariant(
                $"Passed: the whole interval is at or above {threshold}. The run went on only until that was decided."
            ),
            _ when estimate.Consistent == false => "Inconclusive, because the counts are inconsistent.",
            _ when estimate.Upper < threshold => Invariant(
                $"Failed: the whole interval is below {threshold}. The run went on only until that was decided."
            ),
            _ when estimate.Lower < threshold => Invariant($"Inconclusive: the interval contains {threshold}."),
            var objection => $"Not passed. {objection.Message}",
        };
    }

    private static string? Outcomes(FidelityEstimate estimate) =>
        estimate.Evidence switch
        {
            { Target.KeepsState: false } => null,
            { Outcomes: { } interval } =>
                $"Their fidelity alone is {estimate.Format(interval.Fidelity)}, from {estimate.Range(interval)}, "
                    + $"whatever state is left.",
            { Target.OutcomeTarget: null } => "They are no projective measurement, so they have no fidelity.",
            _ => "Too few of these shots test them. Estimate the target without -KeepsState for their fidelity.",
        };

    private static string? Success(FidelityEstimate estimate)
    {
        if (estimate.Evidence.Success is not { } success)
            return estimate.Evidence.IsLossy ? "Not known, since the counts do not hold every trial." : null;
        return Invariant(
            $"A trial is announced with a chance of {success.Fidelity:G4}, within [{success.Lower:G4}, "
                + $"{success.Upper:G4}]."
        );
    }

    private static string? Announcements(FidelityEstimate estimate)
    {
        if (estimate.Events is not long events)
            return null;

        Pvm target = estimate.Evidence.Target;
        string announced = target.Announced is { } outcomes
            ? Excerpt.List(outcomes.Order().Select(target.NameOf), outcomes.Count)
            : "Every outcome";
        return $"{announced}. F is the chance that an announcement is right, from {Counted(events, "event")}. "
            + $"Dark counts, extra photons and unequal sources all count against the device.";
    }

    private static string? Entanglement(FidelityEstimate estimate) =>
        estimate.Evidence.Target switch
        {
            { Qubits: 1 } => null,
            { IsRankOne: false } =>
                "Not certified: there is a separable bound only where each outcome stands for one state.",
            { SeparableBound: null } => "Not certified: the separable bound of so large a target is out of reach.",
            { SeparableBound: > 1 - 1e-9 } =>
                "Cannot be certified: the separable bound is 1, since a state of the target is a product across "
                    + "some cut.",
            { SeparableBound: var bound } when estimate.CertifiesEntanglement => Invariant(
                $"Certified: the whole interval is above the separable bound of {bound:0.####}, the most that a "
                    + $"device separable across some cut can reach."
            ),
            { SeparableBound: var bound } when estimate.Lower > bound =>
                "Not certified, because of the warnings above.",
            { SeparableBound: var bound } => Invariant(
                $"Not certified: the interval is not wholly above the separable bound of {bound:0.####}."
            ),
        };

    private static string? Clipping(FidelityEstimate estimate) =>
        Math.Abs(estimate.RawFidelity - estimate.Fidelity) > 1e-4
            ? Invariant($"The counts give {estimate.RawFidelity:G5}, and F is that clipped to [0, 1].")
            : null;

    private static string Target(FidelityEstimate estimate)
    {
        Pvm target = estimate.Evidence.Target;
        string size = $"{Counted(target.Qubits, "qubit")}, {Counted(target.OutcomeBits, "outcome bit")}.";
        if (target.KeepsState)
            return $"{size} F judges the outcome and the state left on {Counted(target.OutputQubits, "output qubit")}.";
        return target.IsRankOne
            ? size
            : $"{size} An outcome stands for a subspace. F judges the outcomes, not the state left behind.";
    }

    private static string Preparation(FidelityEstimate estimate)
    {
        PreparationError error = estimate.Evidence.Error.WithoutFinal();
        return error.IsNone ? "Not corrected, so F includes any error in preparing the inputs." : Corrected(error);
    }

    private static string? FinalReading(FidelityEstimate estimate) =>
        estimate.Evidence switch
        {
            { Target.KeepsState: false } => null,
            { Error.Final: { } final } => Corrected(final),
            _ => "Not corrected, so F includes any error in reading the outputs.",
        };

    private static string Corrected(PreparationError error)
    {
        double least = error.Chances.Min();
        double most = error.Chances.Max();
        return least == most
            ? Invariant(
                $"Corrected for a flip chance of {least} on every qubit. The interval takes that chance as exact."
            )
            : Invariant(
                $"Corrected for flip chances from {least} to {most}, one for each qubit. "
                    + $"The interval takes them as exact."
            );
    }

    private static string? Consistency(FidelityEstimate estimate) =>
        estimate.Consistent switch
        {
            true => "One steady measurement could have given these counts.",
            false => "No steady measurement could have given these counts, so the interval may miss the true fidelity.",
            null => null,
        };

    private static string Drift(FidelityEstimate estimate) =>
        estimate switch
        {
            { Drifted: true } => "Found; see the warning above.",
            { Evidence.Passes: > 1 and int passes } => Invariant($"None found across {passes:N0} passes."),
            { Batches: 1 } => "Not tested, as that needs a run of several batches or a plan of several passes. "
                + "The interval assumes a steady device.",
            _ => Invariant($"None found across {estimate.Batches:N0} batches."),
        };

    private static string Run(FidelityEstimate estimate)
    {
        bool isPlanned = estimate.Protocol != FidelityEstimate.Unplanned;
        string protocol = isPlanned ? $"{estimate.Protocol} protocol" : "Counts taken without a plan";
        string unit = estimate.Evidence.Target.KeepsState ? "setting" : "preparation";
        return $"{protocol}, {Counted(estimate.Shots, "shot")} of {Counted(estimate.SettingCount, unit)}.";
    }

    private sealed record Fact(string Name, Func<FidelityEstimate, string?> Text);
}
