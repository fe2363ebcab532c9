namespace QFidelity.Formats.Stim;

/// <summary>
/// One pass of the REPEAT body of a memory experiment. The qubits that the body resets are its ancillas, and start as
/// the pass before would leave them.
/// </summary>
internal static class StimRound
{
    public static StimLine Block(List<StimLine> lines) =>
        lines.FindAll(line => line.Body is not null) switch
        {
            [StimLine only] => only,
            [] => throw new QFidelityException(
                ErrorId.InvalidArgument,
                "There is no REPEAT block. Leave out -RepeatBlock to take the whole circuit."
            ),
            var blocks => throw blocks[1]
                .Invalid(
                    Invariant(
                        $"This is a second REPEAT block, after that on line {blocks[0].Number}, so -RepeatBlock "
                            + $"cannot tell which is meant. Keep one."
                    ),
                    ErrorId.InvalidArgument
                ),
        };

    public static DynamicCircuit Translate(List<StimLine> body, CancellationToken cancellation)
    {
        var translator = new StimTranslator(isOneRound: true, cancellation);
        Dictionary<int, Ancilla> ancillas = [];
        Survey(body, ancillas, used: []);
        foreach (var (qubit, ancilla) in ancillas.Where(entry => !entry.Value.IsResetFirst))
        {
            if (ancilla.UseAfterReset is StimLine use)
                throw use.Invalid(
                    Invariant(
                        $"Qubit {qubit} is used here after its last reset and again in the next pass, so one pass "
                            + $"cannot stand alone. Move the start of the REPEAT block to a reset."
                    ),
                    ErrorId.InvalidTarget
                );
            translator.Reset(qubit, ancilla.Axis);
        }

        translator.Run(body);
        DynamicCircuit round = translator.Build();
        int[] reset =
        [
            .. Enumerable.Range(0, round.Qubits).Where(at => ancillas.ContainsKey(round.Layout.QubitNumbers[at])),
        ];
        return new DynamicCircuit(round.Qubits, round.Instructions, round.Layout, reset);
    }

    /// <summary>Finds how each reset qubit enters and leaves the body.</summary>
    private static void Survey(List<StimLine> lines, Dictionary<int, Ancilla> ancillas, HashSet<int> used)
    {
        foreach (StimLine line in lines.Where(line => !StimReader.IsNoise(line)))
        {
            if (line.Body is not null)
                Survey(line.Body, ancillas, used);

            string name = StimGates.FullName(line.Name);
            bool resets = name is "RX" or "RY" or "RZ" or "MRX" or "MRY" or "MRZ";
            foreach (
                StimTarget target in line.Targets.Where(target =>
                    target.Kind is StimTargetKind.Qubit or StimTargetKind.Pauli
                )
            )
            {
                bool isFirstUse = used.Add(target.Value);
                Ancilla? known = ancillas.GetValueOrDefault(target.Value);
                if (resets)
                    ancillas[target.Value] = new(name[^1], known?.IsResetFirst ?? (isFirstUse && name[0] == 'R'));
                else if (known is { UseAfterReset: null })
                    ancillas[target.Value] = known with { UseAfterReset = line };
            }
        }
    }

    /// <summary>A qubit that the body resets.</summary>
    /// <param name="Axis">The axis of its last reset.</param>
    /// <param name="IsResetFirst">Whether the body resets it before anything else acts on it.</param>
    /// <param name="UseAfterReset">The first line that acts on it after its last reset.</param>
    private sealed record Ancilla(char Axis, bool IsResetFirst, StimLine? UseAfterReset = null);
}
