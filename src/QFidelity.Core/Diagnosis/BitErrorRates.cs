namespace QFidelity.Diagnosis;

/// <summary>
/// The chances that one outcome bit reads 1 for 0, and 0 for 1. Each is null where the counts cannot give it.
/// </summary>
internal readonly record struct BitErrorRates(Figure? ZeroToOne, Figure? OneToZero);
