namespace QFidelity.Targets;

/// <summary>A Pauli string in a target's support, and its share of the target.</summary>
public sealed record PauliWeight
{
    internal PauliWeight(string pauli, double weight, double log2Weight) =>
        (Pauli, Weight, Log2Weight) = (pauli, weight, log2Weight);

    /// <summary>The letters, qubit 0 leftmost.</summary>
    public string Pauli { get; }

    /// <summary>The weight. A target's weights sum to 1.</summary>
    public double Weight { get; }

    /// <summary>The weight's binary logarithm, which stays exact where the weight is too small for a double.</summary>
    public double Log2Weight { get; }
}
