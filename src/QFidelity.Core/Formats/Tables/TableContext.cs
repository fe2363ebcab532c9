namespace QFidelity.Formats.Tables;

/// <summary>What all the tables of one file or sheet share.</summary>
internal sealed class TableContext(TableSource source, TableOptions options, Action<string, string> warnOnce)
{
    public TableSource Source => source;

    public TableOptions Options => options;

    /// <summary>Takes the kind of a warning and its text.</summary>
    public Action<string, string> WarnOnce => warnOnce;

    public TableNumbers Numbers { get; } = new(source, warnOnce);

    public LostZeros OutcomeZeros { get; } = new(source);

    /// <summary>Whether the header of the first table has been passed.</summary>
    public bool HasStarted { get; set; }

    /// <summary>The first preparation as it was spelled, whose size every other must have.</summary>
    public string? FirstPreparation { get; set; }

    public int Qubits { get; set; }

    /// <summary>The sum of all counts so far.</summary>
    public long Shots { get; set; }

    /// <summary>The patterns of the outcome map that the rows or the columns have named.</summary>
    public HashSet<string> PatternsSeen { get; } = [];

    /// <summary>Warns about the current row, unless a warning of this kind was given before.</summary>
    public void Warn(string kind, string problem) => warnOnce(kind, $"{source.Where}: {problem}");

    public void WarnAt(int line, string kind, string problem) => warnOnce(kind, $"{source.At(line)}: {problem}");

    public void WarnOfWhole(string kind, string problem) => warnOnce(kind, $"{source.Name}: {problem}");
}
