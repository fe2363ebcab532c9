namespace QFidelity.Formats.Qasm;

/// <summary>Failures met inside a statement. <see cref="QasmReader"/> adds the file and the line.</summary>
internal static class QasmError
{
    public const string WriteItOut = "Write the circuit out as gates, measurements, resets and if.";

    public static QFidelityException Invalid(string message) => new(ErrorId.InvalidFile, message);

    /// <summary>For valid OpenQASM that we do not read.</summary>
    /// <param name="feature">Its name, as the start of a sentence.</param>
    /// <param name="advice">A sentence on what to write instead.</param>
    public static QFidelityException Unsupported(string feature, string advice = WriteItOut) =>
        Invalid($"{feature} is not supported. {advice}");

    public static QFidelityException DeclaredTwice(string name) =>
        Invalid($"{Excerpt.Of(name)} is declared twice. A file holds one circuit, and each name stands for one thing.");
}
