namespace QFidelity.Formats.Qasm;

/// <summary>
/// Reads OpenQASM 2 or 3. <see cref="QasmLexer"/> cuts it into tokens, <see cref="QasmParser"/> makes statements of
/// them, and <see cref="QasmInterpreter"/> runs those to make the circuit.
/// </summary>
internal static class QasmReader
{
    public static DynamicCircuit Read(string text, string fileName, Work work)
    {
        Limits.Check(text.Length, Limits.CircuitBytes, $"The characters of {fileName}", "Use a shorter circuit.");
        var parser = new QasmParser(text, work.Cancellation);
        var interpreter = new QasmInterpreter(message => work.Warn($"{fileName}: {message}"), work.Cancellation);
        bool isRunning = false;
        try
        {
            while (parser.Next() is Statement statement)
            {
                isRunning = true;
                interpreter.Run(statement);
                isRunning = false;
            }

            return interpreter.Build(text);
        }
        catch (QFidelityException error)
        {
            int line = isRunning ? interpreter.Line : parser.Line;
            throw new QFidelityException(error.Id, Invariant($"{fileName}, line {line}: {error.Message}"), error);
        }
    }
}
