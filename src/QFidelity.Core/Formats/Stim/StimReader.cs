namespace QFidelity.Formats.Stim;

/// <summary>
/// Reads a Stim circuit, with its noise. Outcome bit i is the i-th result of Stim's measurement record.
/// </summary>
internal static class StimReader
{
    /// <param name="text">The file's text.</param>
    /// <param name="fileName">For messages.</param>
    /// <param name="repeatBlock">Whether to take one pass of the REPEAT body in place of the whole circuit.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static DynamicCircuit Read(string text, string fileName, bool repeatBlock, CancellationToken cancellation)
    {
        Limits.Check(text.Length, Limits.CircuitBytes, $"The characters of {fileName}", "Use a shorter circuit.");
        try
        {
            List<StimLine> lines = StimParser.Parse(text, cancellation);
            if (repeatBlock)
                lines = StimRound.Block(lines).Body!;

            DropEmptyLines(lines);
            CheckUnrolledSize(lines);
            if (repeatBlock)
                return StimRound.Translate(lines, cancellation);

            var translator = new StimTranslator(isOneRound: false, cancellation);
            translator.Run(lines);
            return translator.Build();
        }
        catch (QFidelityException error)
        {
            string separator = error.Message.StartsWith("line ", StringComparison.Ordinal) ? "," : ":";
            throw new QFidelityException(error.Id, $"{fileName}{separator} {error.Message}", error);
        }
    }

    public static bool IsNoise(StimLine line) =>
        StimNoise.ErrorsOf(line.Name) is not null
        || StimGates.FullName(line.Name) is "E" or "ELSE_CORRELATED_ERROR" or "I_ERROR" or "II_ERROR";

    /// <summary>A block that held only annotations would cost time for each pass, and add nothing.</summary>
    private static void DropEmptyLines(List<StimLine> lines)
    {
        foreach (StimLine block in lines.Where(line => line.Body is not null))
            DropEmptyLines(block.Body!);
        lines.RemoveAll(line => line.Body is []);
    }

    /// <summary>Refuses a circuit that is too long before any of it is unrolled.</summary>
    private static void CheckUnrolledSize(List<StimLine> lines)
    {
        double gates = 0;
        double noise = 0;
        foreach (StimLine line in lines)
        {
            gates += UnrolledSize(line, ofNoise: false);
            noise += UnrolledSize(line, ofNoise: true);
            if (Math.Max(gates, noise) <= Limits.Gates)
                continue;

            string counted = gates >= noise ? "gates, measurements and resets" : "noise channels";
            Limits.Check(
                Math.Max(gates, noise),
                Limits.Gates,
                Invariant($"line {line.Number}: With every REPEAT unrolled, the circuit's {counted}"),
                "Take one pass with -RepeatBlock, or use a shorter circuit."
            );
        }
    }

    private static double UnrolledSize(StimLine line, bool ofNoise)
    {
        if (line.Body is not null)
            return line.Repeats * line.Body.Sum(inner => UnrolledSize(inner, ofNoise));
        if (IsNoise(line) != ofNoise)
            return 0;

        string name = StimGates.FullName(line.Name);
        bool takesPairs =
            name is [_, 'C', _] or "CXSWAP" or "CZSWAP" or "DEPOLARIZE2" or "PAULI_CHANNEL_2"
            || StimGates.Find(name)?.Qubits == 2;
        return Math.Max(1, line.Targets.Length / (takesPairs ? 2 : 1));
    }
}
