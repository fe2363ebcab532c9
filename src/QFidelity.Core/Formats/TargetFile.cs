using System.Text.RegularExpressions;

namespace QFidelity.Formats;

/// <summary>What the user says about a target's file. Null is not given.</summary>
internal sealed record TargetOptions(int[]? Ancillas = null, MatrixLayout? Layout = null, BitOrder? BitOrder = null)
{
    public string? Worksheet { get; init; }
}

/// <summary>A target in a file: a circuit, a matrix, or one that we stored.</summary>
internal static partial class TargetFile
{
    private const int SampleLength = 1 << 16;

    public static Pvm Read(string path, TargetOptions options, Work work)
    {
        if (options.Worksheet is not null && !Workbook.Recognizes(path))
            throw Workbook.HasNoSheets(path);
        if (IsCircuit(path))
            return ReadCircuit(path, options, work);

        if (!IsMatrix(path) && JsonFile.Recognizes(path) && !PrintedMatrix.Recognizes(path))
        {
            using var document = JsonFile.Read(path);
            if (new JsonItem(document.RootElement, path) is var json && StoredFormat.Marks(json))
            {
                RefuseUnused(path, "a stored target", options);
                return TargetJson.Read(json, work);
            }
        }

        var matrix = MatrixFile.Read(path, work, options.Worksheet);
        RefuseUnused(path, "a matrix", options with { Layout = null, BitOrder = null });
        return QFidelityException.In(path, () =>
            Catalogue.FromStates(
                Name(path),
                MatrixStates.Of(matrix, options.Layout, options.BitOrder ?? BitOrder.Qubit0First),
                work
            )
        );
    }

    public static void Write(Pvm target, string path, bool overwrite)
    {
        if (IsMatrix(path) || HasCircuitName(path))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"A target is stored as JSON, and {path} would not be read back as that. Name the file .json."
            );
        WholeFile.Write(path, overwrite, stream => StoredFormat.Save(TargetJson.Write(target), stream));
    }

    private static Pvm ReadCircuit(string path, TargetOptions options, Work work)
    {
        RefuseUnused(path, "a circuit", options with { Ancillas = null });
        Circuit circuit = QasmReader.ReadFile(path, work.Cancellation);
        int[] ancillas = options.Ancillas ?? [];
        foreach (
            int ancilla in ancillas
                .Where(ancilla =>
                    ancilla < circuit.Qubits
                    && circuit.QubitNumbers.Contains(ancilla)
                    && circuit.QubitNumbers[ancilla] != ancilla
                )
                .Take(1)
        )
        {
            work.Warn(
                Invariant(
                    $"{path}: -Ancilla counts only the qubits that the circuit uses, so ancilla {ancilla} is the "
                        + $"file's qubit {circuit.QubitNumbers[ancilla]}, not its qubit {ancilla}."
                )
            );
        }

        return QFidelityException.In(path, () => Catalogue.FromCircuit(Name(path), circuit, ancillas, work));
    }

    private static void RefuseUnused(string path, string kind, TargetOptions unused)
    {
        if (
            (
                unused.Ancillas is not null ? "-Ancilla"
                : unused.Layout is not null ? "-Layout"
                : unused.BitOrder is not null ? "-BitOrder"
                : null
            ) is
            { } parameter
        )
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"{path} holds {kind}, to which {parameter} does not apply. Leave it out."
            );
    }

    private static string Name(string path) =>
        Path.GetFileNameWithoutExtension(path) is { Length: > 0 } name ? name : Path.GetFileName(path);

    private static bool IsMatrix(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".NPY" or ".CSV" or ".TSV" || Workbook.Recognizes(path);

    private static bool HasCircuitName(string path) =>
        Path.GetExtension(path).Contains("qasm", StringComparison.OrdinalIgnoreCase);

    /// <summary>By its extension where that says, else by how it starts.</summary>
    private static bool IsCircuit(string path)
    {
        if (HasCircuitName(path) || IsMatrix(path) || JsonFile.Recognizes(path))
            return HasCircuitName(path);
        using var reader = TextFile.Open(path, Limits.FileBytes);
        char[] start = new char[SampleLength];
        return QasmStatement().IsMatch(start.AsSpan(0, TextFile.Guard(path, () => reader.ReadBlock(start))));
    }

    [GeneratedRegex(@"OPENQASM|\bqreg\s|\bqubit\s*\[|\bqubit\s+\w+\s*;|\$\d+\s*;")]
    private static partial Regex QasmStatement();
}
