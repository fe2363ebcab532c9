namespace QFidelity.Formats.Qasm;

/// <summary>Failures met inside a statement. <see cref="QasmReader"/> adds the file and the line.</summary>
internal static class QasmError
{
    private const int QuotedLength = 40;

    public static QFidelityException Invalid(string message) => new(ErrorId.InvalidFile, message);

    public static QFidelityException NoMeasurement(string cause) =>
        new(
            ErrorId.InvalidTarget,
            $"{cause} A target is gates followed by measurements; keep only that part of the circuit."
        );

    public static string Quote(string text) => $"'{(text.Length > QuotedLength ? text[..QuotedLength] + "…" : text)}'";
}
