namespace QFidelity.Diagnosis;

/// <summary>Which check and which data qubit of a measurement are worst, from an estimate's counts.</summary>
internal static class CheckErrors
{
    /// <summary>The checks and then the data qubits, each with the worst first. Notes go out as warnings.</summary>
    /// <param name="estimate">The estimate.</param>
    /// <param name="work">Takes the notes.</param>
    /// <param name="top">The most rows to give of each kind.</param>
    public static IReadOnlyList<CheckError> Find(FidelityEstimate estimate, Work work, int? top = null)
    {
        if (top < 0)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Top is {top}, which is no number of rows. Give 0 or more.")
            );

        Evidence evidence = estimate.Evidence;
        Pvm target = evidence.Target;
        var numbers = QubitNumbers.Of(target, work);
        CheckError[] checks = CheckRates.Find(evidence, numbers, work);
        if (checks.Length == 0 && !target.KeepsState)
        {
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                $"No outcome bit of {target.Name} measures a Pauli string, so it has no checks. "
                    + $"Get-ConfusionMatrix shows its errors."
            );
        }

        CheckError[] qubits = target.KeepsState ? QubitFaults.Find(estimate, numbers, work) : [];
        WarnOfGaps(evidence, checks, qubits, work);
        return [.. WorstFirst(checks), .. WorstFirst(qubits)];

        IEnumerable<CheckError> WorstFirst(CheckError[] rows) =>
            rows.OrderByDescending(row => row.ErrorRate).Take(top ?? rows.Length);
    }

    private static void WarnOfGaps(Evidence evidence, CheckError[] checks, CheckError[] qubits, Work work)
    {
        if (!evidence.Error.IsNone)
            work.Warn(
                "These rates are as counted. Unlike the estimate, they include the errors of preparation and final "
                    + "readout."
            );
        if (checks.Length < evidence.Target.OutcomeBits && evidence.Target.OutcomeTarget is not null)
            work.Warn("Outcome bits that measure no Pauli string have no row. Get-ConfusionMatrix shows their errors.");

        string[] untested = [.. checks.Where(row => row.ErrorRate is null).Select(row => Invariant($"bit {row.Bit}"))];
        if (untested.Length > 0)
            work.Warn($"No shot prepared an eigenstate of the check of {Excerpt.List(untested)}, so there is no rate.");

        string[] unknown =
        [
            .. qubits.Where(row => row.ErrorRate is null).Select(row => Invariant($"qubit {row.Qubit}")),
        ];
        if (unknown.Length > 0)
        {
            work.Warn(
                Invariant(
                    $"The counts cannot single out the faults of {Excerpt.List(unknown)}. Unless the target is "
                        + $"Clifford and the counts are a plan's, that takes a table of every preparation and "
                        + $"readout, on at most {Limits.UnplannedKeptQubits} inputs and outputs."
                )
            );
        }
    }
}

/// <summary>
/// The numbers that a target's circuit gives its qubits. Without a circuit they are the target's own.
/// </summary>
/// <param name="Inputs">By input.</param>
/// <param name="Outputs">By output.</param>
/// <param name="Read">By outcome bit, the qubit that is measured.</param>
internal sealed record QubitNumbers(int[] Inputs, int[] Outputs, int[] Read)
{
    public static QubitNumbers Of(Pvm target, Work work)
    {
        if (target.Wiring(work) is { } wiring)
        {
            int[] Numbered(IEnumerable<int> wires) =>
                [.. wires.Select(wire => wiring.Circuit.Layout.QubitNumbers[wire])];
            return new QubitNumbers(
                Numbered(wiring.Inputs),
                Numbered(wiring.Outputs),
                Numbered(wiring.Circuit.Measured)
            );
        }

        List<int> inputs = [];
        List<int> outputs = [];
        List<int> read = [];
        int first = 0;
        foreach (TargetSource source in target.Sources)
        {
            Wiring? own = source.Wiring(work);
            int[] all = [.. Enumerable.Range(0, own?.Circuit.Qubits ?? source.Qubits)];
            inputs.AddRange((own?.Inputs ?? all).Select(wire => first + wire));
            outputs.AddRange(((source as KeepingSource)?.Outputs ?? []).Select(wire => first + wire));
            read.AddRange((own?.Circuit.Measured ?? all).Select(wire => first + wire));
            first += all.Length;
        }

        return new QubitNumbers([.. inputs], [.. outputs], [.. read]);
    }
}
