namespace QFidelity.Targets;

/// <summary>
/// Checks that counts have a target's size, and drops the bits that its circuit declares but never writes.
/// </summary>
internal static class CountShape
{
    public static CountSet ConformedTo(this CountSet counts, Pvm target, Work work)
    {
        if (counts.Shots == 0)
        {
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                "There are no counts. Pipe in rows with a Preparation, an Outcome and Shots, as "
                    + "Import-MeasurementCount gives them."
            );
        }

        foreach (SettingKey key in counts.Keys)
            CheckKey(key, target);

        bool allFit = counts.Keys.All(key => counts[key].Keys.All(outcome => Fits(outcome, target)));
        return allFit ? counts : counts.Mapped(Conformed);

        Outcome Conformed(SettingKey key, Outcome outcome)
        {
            work.Check();
            return Written(outcome, target, $"The outcome {Excerpt.Of($"{outcome}")} of {Excerpt.Of($"{key}")}", work);
        }
    }

    /// <summary>
    /// An outcome of the target's width: itself, or the written bits of one that spans all the circuit's classical
    /// bits.
    /// </summary>
    /// <param name="outcome">As it was given.</param>
    /// <param name="target">The target.</param>
    /// <param name="subject">The start of the message if it does not fit.</param>
    /// <param name="work">Cancellation.</param>
    public static Outcome Written(Outcome outcome, Pvm target, string subject, Work work)
    {
        if (Fits(outcome, target))
            return outcome;

        bool isCircuit = target.Sources.All(source => source is CircuitSource);
        Circuit? circuit = isCircuit ? target.Realization(work)!.Circuit : null;
        if (circuit?.ClassicalBits != outcome.Bits.Length)
        {
            throw Mismatch(
                Invariant(
                    $"{subject} has {outcome.Bits.Length} bits, and an outcome of {target.Name} has "
                        + $"{target.OutcomeBits}. Check that the counts belong to this target."
                )
            );
        }

        BitString written = outcome.Bits.Select([.. circuit.ClassicalIndex]);
        if (written.CountOnes() != outcome.Bits.CountOnes())
            throw Mismatch(
                $"{subject} has a 1 in a bit that the circuit of {target.Name} never writes. Check -BitOrder."
            );
        return outcome with { Bits = written };
    }

    private static bool Fits(Outcome outcome, Pvm target) =>
        !outcome.IsLost && outcome.Bits.Length == target.OutcomeBits;

    private static void CheckKey(SettingKey key, Pvm target)
    {
        Preparation preparation = key.Preparation;
        if (preparation.Qubits != target.Qubits)
        {
            throw Mismatch(
                Invariant(
                    $"The preparation {Excerpt.Of($"{preparation}")} is on {preparation.Qubits} qubits and the "
                        + $"target {target.Name} has {target.Qubits}. Check that the counts belong to this target."
                )
            );
        }
    }

    private static QFidelityException Mismatch(string message) => new(ErrorId.QubitMismatch, message);
}
