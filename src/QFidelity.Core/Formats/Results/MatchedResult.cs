namespace QFidelity.Formats.Results;

/// <summary>A result, and the counts that it gave its setting.</summary>
internal sealed record MatchedResult(CircuitResult Result, CircuitCounts Circuit)
{
    /// <summary>The bits of one shot.</summary>
    public int Width => Circuit.Counts.Keys.FirstOrDefault()?.Length ?? 0;

    /// <summary>How many of those should be readings of the outputs.</summary>
    public int FinalWidth => Circuit.Tally.Label.Readout?.Length ?? 0;
}
