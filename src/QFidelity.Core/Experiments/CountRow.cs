namespace QFidelity;

/// <summary>How often one preparation gave one outcome.</summary>
/// <param name="Preparation">
/// An axis and a sign per qubit, such as X+Z-; or psi:01 for one of the target's own states.
/// </param>
/// <param name="Outcome">A bit string, bit 0 leftmost.</param>
/// <param name="Shots">The number of times.</param>
public sealed record CountRow(string Preparation, string Outcome, long Shots);
