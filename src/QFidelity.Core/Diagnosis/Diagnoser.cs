namespace QFidelity.Diagnosis;

/// <summary>
/// What an estimate's counts say about a device beyond its fidelity, corrected for the same preparation error. Notes go
/// out as warnings.
/// </summary>
internal static class Diagnoser
{
    /// <summary>
    /// The whole matrix row by row, with no Bits. For a large target, each small block's matrix and the two error rates
    /// of each other bit.
    /// </summary>
    public static IReadOnlyList<ConfusionEntry> Confusion(FidelityEstimate estimate, Work work)
    {
        if (estimate.Evidence.IsLossy)
            return LossyDiagnosis.For(estimate, work)?.Confusion() ?? [];

        estimate = estimate.OutcomesOnly();
        return new ConfusionRows(estimate.Evidence.Target, Inference.For(estimate, work), work).Find();
    }

    /// <summary>The same rows as <see cref="Confusion"/>, from the nearest real measurement.</summary>
    public static IReadOnlyList<ConfusionEntry> PhysicalConfusion(FidelityEstimate estimate, Work work)
    {
        LossyDiagnosis.Refuse(estimate, "-Physical");
        estimate = estimate.OutcomesOnly();
        var inference = Inference.For(estimate, work);

        // The frequencies on a target's own states are real chances as they stand.
        if (inference is not OwnStateInference)
            inference = new PhysicalInference(inference, estimate.Evidence, work);
        return new ConfusionRows(estimate.Evidence.Target, inference, work).Find();
    }

    /// <summary>The retention of the strings that <see cref="RetainedStrings"/> chooses.</summary>
    /// <param name="estimate">The estimate.</param>
    /// <param name="work">Takes the notes.</param>
    /// <param name="top">The most strings to give.</param>
    public static IReadOnlyList<PauliRetention> Retention(FidelityEstimate estimate, Work work, int? top = null)
    {
        if (estimate.Evidence.IsLossy && !(top < 0))
            return LossyDiagnosis.For(estimate, work)?.Retention(top ?? RetainedStrings.ListedStrings) ?? [];

        estimate = estimate.OutcomesOnly();
        List<BlockString> strings = new RetainedStrings(estimate.Evidence, top, work).Choose();
        var inference = Inference.For(estimate, work);
        var rows = new PauliRetention[strings.Count];
        work.InParallel(rows.Length, "Estimating each string's retention", index =>
        {
            var probe = Probe.Of(strings[index].Part, strings[index].Letters, work);
            rows[index] = new PauliRetention(
                probe.Letters(estimate.Evidence.Target.Qubits),
                inference.Retention(probe)
            );
        });

        WarnOfMissing(rows, inference, work);
        return rows;
    }

    /// <summary>Whether a block's whole confusion matrix is within the limits.</summary>
    public static bool IsSmall(Block block) =>
        block.Qubits <= Limits.ConfusionQubits && block.OutcomeBits <= Limits.UnplannedOutcomeBits;

    private static void WarnOfMissing(PauliRetention[] rows, Inference inference, Work work)
    {
        string[] missing = [.. rows.Where(row => row.Retention is null).Select(row => Excerpt.Of(row.Pauli))];
        if (missing.Length == 0)
            return;

        string reason =
            inference is OwnStateInference
                ? "the target's own states test a string only if they are its eigenstates, and several are needed. "
                    + "The other protocols test any string."
                : "the preparations that test a string are its eigenstates, and those are missing or too few.";
        work.Warn($"The counts cannot give the retention of {Excerpt.List(missing)}: {reason}");
    }
}
