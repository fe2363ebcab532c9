namespace QFidelity.Targets;

/// <summary>What a target, or one operand of a joined target, was defined by. This is what a stored target records.</summary>
internal abstract class TargetSource
{
    /// <summary>The independent blocks, which together cover its qubits and outcome bits.</summary>
    public abstract IReadOnlyList<Part> Parts { get; }

    /// <summary>A circuit that performs it, or null.</summary>
    public abstract Realization? Realization(Work work);
}
