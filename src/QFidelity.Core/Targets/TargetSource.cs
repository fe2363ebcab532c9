namespace QFidelity.Targets;

/// <summary>
/// What a target, or one operand of a joined target, was defined by. This is what a stored target records.
/// </summary>
internal abstract class TargetSource
{
    /// <summary>The independent blocks, which together cover its qubits and outcome bits.</summary>
    public abstract IReadOnlyList<Part> Parts { get; }

    public virtual int Qubits => Parts.Sum(part => part.Qubits.Length);

    public virtual int OutcomeBits => Parts.Sum(part => part.Bits.Length);

    /// <summary>The numbers that its dense blocks hold.</summary>
    public virtual double Amplitudes =>
        Parts.Where(part => part.Block is DenseBlock).Sum(part => Math.ScaleB(1, 2 * part.Qubits.Length));

    /// <summary>The states that it was given as. Null for one that has a circuit.</summary>
    public virtual BasisSource? Basis => null;

    /// <summary>Whether it takes more than gates and then a readout to describe it.</summary>
    public virtual bool IsDynamic => false;

    /// <summary>Whether it is one pass of a Stim file's REPEAT block.</summary>
    public bool IsRepeatBlock { get; init; }

    /// <summary>Gates and then a readout that perform it, or null.</summary>
    public abstract Realization? Realization(Work work);

    /// <summary>A circuit of any kind that performs it, or null.</summary>
    public virtual Wiring? Wiring(Work work) => Realization(work) is { } plain ? Targets.Wiring.Of(plain) : null;
}
