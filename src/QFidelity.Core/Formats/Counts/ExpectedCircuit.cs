namespace QFidelity.Formats.Counts;

/// <summary>A circuit whose result an import expects: a setting of a plan, or an entry of -Preparation.</summary>
/// <param name="Preparation">In any spelling.</param>
/// <param name="Shots">Null unless it comes from a plan.</param>
internal sealed record ExpectedCircuit(string Preparation, long? Shots = null)
{
    /// <summary>The axes of the final readout, for a target that keeps its state.</summary>
    public string? Readout { get; init; }

    /// <summary>Its pass, if the plan has several.</summary>
    public int? Pass { get; init; }
}
