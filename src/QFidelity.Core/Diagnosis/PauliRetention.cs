namespace QFidelity.Estimation.Diagnosis;

/// <summary>How much of one Pauli string of the target a device's outcomes still reflect.</summary>
public sealed record PauliRetention
{
    internal PauliRetention(string pauli, Figure? figure)
    {
        Pauli = pauli;
        Retention = figure?.Value;
        StandardError = figure?.Error;
    }

    /// <summary>The letters, qubit 0 leftmost.</summary>
    public string Pauli { get; }

    /// <summary>
    /// 1 for a perfect device, and 0 for one that is blind to the string. Null where the counts cannot give it.
    /// </summary>
    public double? Retention { get; }

    /// <summary>Its standard error. Null where the counts cannot give the retention.</summary>
    public double? StandardError { get; }
}
