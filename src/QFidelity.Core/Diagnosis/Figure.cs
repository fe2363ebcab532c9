namespace QFidelity.Diagnosis;

/// <summary>An estimate and its standard error.</summary>
internal readonly record struct Figure(double Value, double Error);
