namespace QFidelity.Planning;

/// <summary>
/// The shots that a protocol wants for each setting, how they are scored, and the half-width that they should reach.
/// </summary>
internal sealed record Allocation(IReadOnlyList<Allotment> Shots, Scoring Scoring, double Precision);

/// <summary>The shots that are given to one setting, and the pass that they run in.</summary>
internal readonly record struct Allotment(SettingKey Key, long Shots, int Pass = 1);
