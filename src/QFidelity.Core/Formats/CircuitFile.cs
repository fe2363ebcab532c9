using System.Text.RegularExpressions;

namespace QFidelity.Formats;

/// <summary>A circuit in a file, in OpenQASM or in Stim's format.</summary>
internal static partial class CircuitFile
{
    private const int SampleLength = 1 << 16;

    private enum Language
    {
        None,
        Qasm,
        Stim,
    }

    /// <summary>Whether the file's name or else its start shows it to be a circuit.</summary>
    public static bool Recognizes(string path) => LanguageOf(path) != Language.None;

    public static bool IsStim(string path) => LanguageOf(path) == Language.Stim;

    public static bool HasRepeatBlock(string path) =>
        IsStim(path) && RepeatLine().IsMatch(TextFile.Read(path, Limits.CircuitBytes));

    /// <summary>Whether a file of this name is taken for a circuit, whatever it holds.</summary>
    public static bool HasCircuitName(string path) => LanguageOfName(path) != Language.None;

    /// <summary>The circuit, with any noise that the file gives.</summary>
    /// <param name="path">The file.</param>
    /// <param name="repeatBlock">Whether to take one pass of a Stim file's REPEAT body.</param>
    /// <param name="work">Warnings and cancellation.</param>
    public static DynamicCircuit Read(string path, bool repeatBlock, Work work)
    {
        string text = TextFile.Read(path, Limits.CircuitBytes);
        if (IsStim(path))
            return StimReader.Read(text, path, repeatBlock, work.Cancellation);

        if (repeatBlock)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"{path} is not a Stim file, so -RepeatBlock does not apply. Leave it out."
            );
        return QasmReader.Read(text, path, work);
    }

    private static Language LanguageOf(string path)
    {
        if (HasCircuitName(path))
            return LanguageOfName(path);
        if (
            Path.GetExtension(path).ToUpperInvariant() is ".NPY" or ".CSV" or ".TSV" or ".XLSX"
            || JsonFile.Recognizes(path)
        )
            return Language.None;

        using var reader = TextFile.Open(path, Limits.FileBytes);
        char[] buffer = new char[SampleLength];
        ReadOnlySpan<char> start = buffer.AsSpan(0, TextFile.Guard(path, () => reader.ReadBlock(buffer)));
        if (QasmStatement().IsMatch(start))
            return Language.Qasm;
        return StimParser.LooksLikeStim(start) ? Language.Stim : Language.None;
    }

    private static Language LanguageOfName(string path)
    {
        string extension = Path.GetExtension(path);
        if (extension.Equals(".stim", StringComparison.OrdinalIgnoreCase))
            return Language.Stim;
        return extension.Contains("qasm", StringComparison.OrdinalIgnoreCase) ? Language.Qasm : Language.None;
    }

    [GeneratedRegex(@"^[ \t]*REPEAT\b", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex RepeatLine();

    [GeneratedRegex(@"OPENQASM|\bqreg\s|\bqubit\s*\[|\bqubit\s+\w+\s*;|\$\d+\s*;")]
    private static partial Regex QasmStatement();
}
