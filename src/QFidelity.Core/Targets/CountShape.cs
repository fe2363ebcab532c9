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

        if (!target.KeepsState)
            counts = counts.OutcomesOnly();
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
    /// bits. One that the target does not announce is lost.
    /// </summary>
    /// <param name="outcome">As it was given.</param>
    /// <param name="target">The target.</param>
    /// <param name="subject">The start of the message if it does not fit.</param>
    /// <param name="work">Cancellation.</param>
    public static Outcome Written(Outcome outcome, Pvm target, string subject, Work work)
    {
        if (outcome.IsLost)
            target.RefuseKeptState("The outcome 'lost'");
        Outcome whole =
            outcome.IsLost || HasWidth(outcome, target) ? outcome : WrittenBits(outcome, target, subject, work);
        return target.IsAnnounced(whole) ? whole : Outcome.Lost;
    }

    private static Outcome WrittenBits(Outcome outcome, Pvm target, string subject, Work work)
    {
        if (outcome.Final.Length != target.OutputQubits)
        {
            throw Mismatch(
                Invariant(
                    $"{subject} has {outcome.Final.Length} final bits, and {target.Name} has {target.OutputQubits} "
                        + $"output qubits. Give the outcome first, and then one bit for each of them."
                )
            );
        }

        bool isCircuit = target.Sources.All(source => source is CircuitSource || source.IsDynamic);
        CircuitLayout? circuit = isCircuit ? target.Wiring(work)?.Circuit.Layout : null;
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
        outcome.IsLost ? !target.KeepsState : HasWidth(outcome, target) && target.IsAnnounced(outcome);

    private static bool HasWidth(Outcome outcome, Pvm target) =>
        outcome.Bits.Length == target.OutcomeBits && outcome.Final.Length == target.OutputQubits;

    public static void CheckKey(SettingKey key, Pvm target)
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

        if (target.KeepsState)
            CheckReadout(key, target);
    }

    private static void CheckReadout(SettingKey key, Pvm target)
    {
        if (key.Preparation.IsOwnState)
        {
            throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"The counts hold {Excerpt.Of($"{key}")}, but {target.Name} keeps its state, which is judged from "
                    + $"product preparations only."
            );
        }

        if (key.Readout is not { } readout)
        {
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                $"The counts of {Excerpt.Of($"{key}")} have no Readout and Final, so they say nothing of the state "
                    + $"that {target.Name} leaves. Add those columns, or make the target without -KeepsState."
            );
        }

        if (readout.Qubits != target.OutputQubits)
        {
            throw Mismatch(
                Invariant(
                    $"The readout {Excerpt.Of($"{readout}")} is on {readout.Qubits} qubits and the target "
                        + $"{target.Name} has {target.OutputQubits} outputs. "
                        + $"Check -Output, and that the counts belong to this target."
                )
            );
        }
    }

    private static QFidelityException Mismatch(string message) => new(ErrorId.QubitMismatch, message);
}
