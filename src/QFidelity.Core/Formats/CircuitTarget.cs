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
        if (options.KeepsState && !options.RepeatBlock && CircuitFile.HasRepeatBlock(path))
        {
            work.Warn(
                $"{path}: the target is the whole file, with its REPEAT unrolled. For one round of a memory "
                    + $"experiment, give -RepeatBlock."
            );
        }

        if (ancillas.Length == 0)
            WarnOfUnnamedAncillas(path, circuit, work);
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

    /// <summary>
    /// A circuit that measures only some qubits is most likely a round of checks, if it resets all qubits first or the
    /// measured ones last.
    /// </summary>
    private static void WarnOfUnnamedAncillas(string path, DynamicCircuit circuit, Work work)
    {
        int[] measured = [.. circuit.Measured.Distinct().Order()];
        if (circuit.Ancillas.Count > 0 || measured.Length == circuit.Qubits)
            return;

        var reset = circuit.Instructions.OfType<Instruction.Reset>().Select(instruction => instruction.Qubit);
        if (!circuit.Layout.ResetsEveryQubit && !reset.Intersect(measured).Any())
            return;

        string list = Excerpt.List([.. measured.Select(qubit => Invariant($"{qubit}"))]);
        work.Warn(
            Invariant(
                $"{path} singles out no ancilla, so all {circuit.Qubits} qubits are taken as inputs. If the measured "
                    + $"ones start in |0>, name them with -Ancilla, which counts them as {list}."
            )
        );
    }

    /// <summary>Warns if a number that the user gave is one of the file's own, and means something else here.</summary>
    private static void WarnOfNumbering(string path, string parameter, int[] wires, CircuitLayout layout, Work work)
    {
        List<int> numbers = [.. layout.QubitNumbers];
        int[] unclear = Array.FindAll(wires, given => numbers.Contains(given) && numbers.IndexOf(given) != given);
        if (unclear is not [int wire, ..])
            return;

        string meaning = wire < numbers.Count ? Invariant($"the file's qubit {numbers[wire]}") : "none of them";
        work.Warn(
            Invariant(
                $"{path}: -{parameter} counts only the qubits that the circuit uses, so "
                    + $"{parameter.ToLowerInvariant()} {wire} is {meaning}. For the file's qubit {wire}, "
                    + $"give {numbers.IndexOf(wire)}."
            )
        );
    }
}
