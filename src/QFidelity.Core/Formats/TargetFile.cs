namespace QFidelity.Formats;

/// <summary>What the user says about a target's file. Null is not given.</summary>
internal sealed record TargetOptions(int[]? Ancillas = null, MatrixLayout? Layout = null, BitOrder? BitOrder = null)
{
    public string? Worksheet { get; init; }

    /// <summary>Whether the state that is left counts. Naming the outputs says so too.</summary>
    public bool KeepsState
    {
        get => field || Outputs is not null;
        init;
    }

    public int[]? Outputs { get; init; }

    public bool RepeatBlock { get; init; }

    /// <summary>The parameters that were given, by name.</summary>
    public IEnumerable<string> Given()
    {
        if (Ancillas is not null)
            yield return "-Ancilla";
        if (Layout is not null)
            yield return "-Layout";
        if (BitOrder is not null)
            yield return "-BitOrder";
        if (Outputs is not null)
            yield return "-Output";
        else if (KeepsState)
            yield return "-KeepsState";
        if (RepeatBlock)
            yield return "-RepeatBlock";
    }
}

/// <summary>A target in a file: a circuit, a matrix, or one that we stored.</summary>
internal static class TargetFile
{
    public static Pvm Read(string path, TargetOptions options, Work work)
    {
        if (options.Worksheet is not null && !Workbook.Recognizes(path))
            throw Workbook.HasNoSheets(path);
        if (!IsMatrix(path) && CircuitFile.Recognizes(path))
        {
            RefuseUnused(path, "a circuit", options, "-Ancilla", "-Output", "-KeepsState", "-RepeatBlock");
            return CircuitTarget.Read(path, Name(path), options, work);
        }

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
        RefuseUnused(path, "a matrix", options, "-Layout", "-BitOrder", "-Output", "-KeepsState");
        Pvm target = QFidelityException.In(path, () =>
            Catalogue.FromStates(
                Name(path),
                MatrixStates.Of(matrix, options.Layout, options.BitOrder ?? BitOrder.Qubit0First),
                work
            )
        );
        return options.KeepsState ? Catalogue.Keeping(target, options.Outputs, work) : target;
    }

    public static void Write(Pvm target, string path, bool overwrite)
    {
        if (IsMatrix(path) || CircuitFile.HasCircuitName(path))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"A target is stored as JSON, and {path} would not be read back as that. Name the file .json."
            );
        WholeFile.Write(path, overwrite, stream => StoredFormat.Save(TargetJson.Write(target), stream));
    }

    private static void RefuseUnused(string path, string kind, TargetOptions options, params string[] applicable)
    {
        if (options.Given().Except(applicable).FirstOrDefault() is { } parameter)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"{path} holds {kind}, to which {parameter} does not apply. Leave it out."
            );
    }

    private static string Name(string path) =>
        Path.GetFileNameWithoutExtension(path) is { Length: > 0 } name ? name : Path.GetFileName(path);

    private static bool IsMatrix(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".NPY" or ".CSV" or ".TSV" || Workbook.Recognizes(path);
}
