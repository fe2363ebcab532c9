namespace QFidelity.Planning;

/// <summary>
/// The shots that a protocol wants for each preparation, how they are scored, and the half-width that they should
/// reach.
/// </summary>
internal sealed record Allocation(
    IReadOnlyList<(string Preparation, long Shots)> Shots,
    Scoring Scoring,
    double Precision
);
