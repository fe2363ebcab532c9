namespace QFidelity.Formats;

/// <summary>The target that a circuit in a file performs.</summary>
internal static class CircuitTarget
{
    public static Pvm Read(string path, string name, TargetOptions options, Work work)
    {
        DynamicCircuit circuit = CircuitFile.Read(path, options.RepeatBlock, work);
        int[] ancillas = options.Ancillas ?? [];
        WarnOfNumbering(path, "Ancilla", ancillas, circuit.Layout, work);
        WarnOfNumbering(path, "Output", options.Outputs ?? [], circuit.Layout, work);
        try
        {
            return QFidelityException.In(path, () =>
                options.KeepsState
                    ? new Pvm(
                        name,
                        [
                            new KeepingSource(Wiring.Of(circuit, ancillas), options.Outputs, work)
                            {
                                IsRepeatBlock = options.RepeatBlock,
                            },
                        ]
                    )
                    : Catalogue.FromCircuit(name, circuit, ancillas, options.RepeatBlock, work)
            );
        }
        catch (QFidelityException failure)
            when (failure.Id == ErrorId.InvalidTarget && !options.RepeatBlock && CircuitFile.IsStim(path))
        {
            throw new QFidelityException(
                failure.Id,
                $"{failure.Message} If the file is a memory experiment, -RepeatBlock takes one round of it.",
                failure
            );
        }
    }

    /// <summary>Warns if a number that the user gave is one of the file's own, and means another qubit here.</summary>
    private static void WarnOfNumbering(string path, string parameter, int[] wires, CircuitLayout layout, Work work)
    {
        IReadOnlyList<int> numbers = layout.QubitNumbers;
        foreach (
            int wire in wires
                .Where(wire => wire < numbers.Count && numbers.Contains(wire) && numbers[wire] != wire)
                .Take(1)
        )
        {
            work.Warn(
                Invariant(
                    $"{path}: -{parameter} counts only the qubits that the circuit uses, so "
                        + $"{parameter.ToLowerInvariant()} {wire} is the file's qubit {numbers[wire]}, not its "
                        + $"qubit {wire}."
                )
            );
        }
    }
}
