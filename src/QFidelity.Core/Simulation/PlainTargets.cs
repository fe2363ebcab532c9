namespace QFidelity.Simulation;

/// <summary>Every target announces all its outcomes.</summary>
internal static class PlainTargets
{
    extension(Pvm target)
    {
        public IReadOnlyList<Outcome>? Announced => target.Qubits > 0 ? null : [];

        public bool IsBell => target.Name == "Bell";
    }
}
