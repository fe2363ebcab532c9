namespace QFidelity.Protocols;

/// <summary>How inputs are chosen and scored.</summary>
public enum Protocol
{
    /// <summary>Product inputs, a betting interval, and far fewer shots than the others.</summary>
    Optimized,

    /// <summary>Shen and Wang's protocol that draws Pauli strings by weight.</summary>
    Efficient,

    /// <summary>Shen and Wang's protocol that draws an outcome and a Pauli string.</summary>
    Direct,

    /// <summary>Shen and Wang's protocol that prepares the target's own, entangled, states.</summary>
    Global,
}
