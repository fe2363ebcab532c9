using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Diagnosis;

/// <summary>Splits 1 − F into what can be calibrated away and what cannot.</summary>
internal static class ErrorBudget
{
    public const string Rotation = "Rotation";
    public const string Interaction = "Interaction";
    public const string Incoherent = "Incoherent";

    /// <summary>A correction is advised if its gain is this many standard errors above zero.</summary>
    private const double Significant = 2;

    private const string NothingToWin = "Nothing to win that these shots can show.";

    /// <summary>Each block's rotations and interaction, then the rest. The rows add up to 1 − F.</summary>
    /// <exception cref="QFidelityException">The target is too large, or the counts are not complete.</exception>
    public static IReadOnlyList<ErrorBudgetEntry> For(FidelityEstimate estimate, Work work)
    {
        LossyDiagnosis.Refuse(estimate, "Get-ErrorBudget");
        IReadOnlyList<Part> parts = CompleteDesign.Blocks(estimate.Evidence.Target, "Get-ErrorBudget");
        List<ErrorBudgetEntry> rows = [];
        for (int index = 0; index < parts.Count; index++)
        {
            work.Progress("Fitting corrections", (double)index / parts.Count);
            rows.AddRange(Coherent(estimate, parts[index], isWhole: parts.Count == 1, work));
        }

        if (estimate.Consistent == false)
            work.Warn(
                "The counts are inconsistent, so the budget may blame the device for what is wrong with them. "
                    + "See the estimate's Warnings."
            );
        return [.. rows, Rest(estimate, rows)];
    }

    private static List<ErrorBudgetEntry> Coherent(FidelityEstimate estimate, Part part, bool isWhole, Work work)
    {
        var counts = BlockCounts.Of(estimate.Evidence, part);
        Tomography device = Tomography.Of(counts) ?? throw NotComplete(estimate);
        Figure[] gains = CoherentGains.Of(counts, work) ?? throw TooFew(estimate);
        var landscape = new Landscape(Unitaries.Projectors(counts.Block), device.Effects);

        // A shot that one block wins back counts only if the other blocks are right too.
        double ownFidelity = landscape.Fidelity(Unitaries.Identity(counts.Qubits));
        double othersRight = isWhole || ownFidelity <= estimate.Fidelity ? 1 : estimate.Fidelity / ownFidelity;
        Figure[] shares = Array.ConvertAll(gains, gain => new Figure(
            othersRight * gain.Value,
            othersRight * gain.Error
        ));

        List<ErrorBudgetEntry> rows = [];
        Matrix<Complex>[] advised = landscape.BestRotations(work);
        for (int place = 0; place < counts.Qubits; place++)
        {
            int qubit = part.Qubits[place];
            QubitRotation? rotation = IsShown(gains[place]) ? QubitRotation.From(advised[place], gains[place]) : null;
            advised[place] = rotation?.Unitary ?? Unitaries.Identity(1);
            rows.Add(
                new ErrorBudgetEntry(
                    Rotation,
                    qubit,
                    shares[place],
                    rotation?.Advice(qubit) ?? NothingToWin,
                    rotation?.Qasm(qubit)
                )
            );
        }

        if (counts.Qubits > 1)
        {
            PauliRotations? turns = IsShown(gains[^1])
                ? new PauliRotations(landscape, Unitaries.Product(advised), gains[^1].Error / 2, work)
                : null;
            string where = isWhole ? "" : $"Qubits {string.Join(", ", part.Qubits)}: ";
            rows.Add(
                new ErrorBudgetEntry(
                    Interaction,
                    null,
                    shares[^1],
                    where + (turns?.Advice(part.Qubits) ?? NothingToWin),
                    turns?.Qasm(part.Qubits)
                )
            );
        }

        return rows;
    }

    private static bool IsShown(Figure gain) => gain.Value > Significant * gain.Error && gain.Value > 1e-9;

    private static ErrorBudgetEntry Rest(FidelityEstimate estimate, List<ErrorBudgetEntry> coherent)
    {
        // Noise that lowers F raises the gains, so adding their variances errs on the safe side.
        double fidelityError =
            estimate.Interval.HalfWidth / Normal.InvCDF(0, 1, (1 + Math.Max(0.5, estimate.Confidence)) / 2);
        double variance = fidelityError * fidelityError + coherent.Sum(row => row.StandardError * row.StandardError);
        var rest = new Figure(1 - estimate.Fidelity - coherent.Sum(row => row.Infidelity), Math.Sqrt(variance));
        string causes = estimate.Evidence.Error.IsNone
            ? "decoherence, readout error or faulty inputs"
            : "decoherence or readout error";
        string advice = IsShown(rest)
            ? $"No gate before the device wins this back. Look for {causes} with Get-PauliRetention."
            : NothingToWin;
        return new ErrorBudgetEntry(Incoherent, null, rest, advice);
    }

    private static QFidelityException NotComplete(FidelityEstimate estimate) =>
        new(
            ErrorId.IncompleteCounts,
            $"The counts of {estimate.Target} do not test every Pauli string, so they cannot tell a rotation from "
                + $"noise. Take them with -Complete on Invoke-FidelityEstimate or New-FidelityPlan, with shots "
                + $"enough for every setting, or as a tomography table: "
                + $"Z+, Z-, X+ and Y+ on each qubit, in every combination."
        );

    private static QFidelityException TooFew(FidelityEstimate estimate) =>
        new(
            ErrorId.IncompleteCounts,
            Invariant(
                $"An error budget fits a correction on half of the shots and tests it on the others, and "
                    + $"{estimate.Shots:N0} shots are too few to split. Take more, at least two for each preparation."
            )
        );
}
