namespace QFidelity;

/// <summary>Which end of a bit string, or of a vector's index, is qubit 0.</summary>
public enum BitOrder
{
    /// <summary>Qubit 0 is leftmost, the top bit. This is QFidelity's own order.</summary>
    Qubit0First,

    /// <summary>Qubit 0 is rightmost, the lowest bit, as in Qiskit.</summary>
    Qubit0Last,
}
