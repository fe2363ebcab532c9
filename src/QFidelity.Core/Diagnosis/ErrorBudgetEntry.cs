namespace QFidelity.Estimation.Diagnosis;

/// <summary>The part of 1 − F that is due to one cause.</summary>
public sealed record ErrorBudgetEntry
{
    internal ErrorBudgetEntry(string cause, int? qubit, Figure figure, string advice, string? qasm = null)
    {
        Cause = cause;
        Qubit = qubit;
        Infidelity = figure.Value;
        StandardError = figure.Error;
        Advice = advice;
        Qasm = qasm;
    }

    /// <summary>
    /// Rotation: what a rotation of one qubit before the device would win back. Interaction: what a unitary on several
    /// would win beyond that. Incoherent: the rest.
    /// </summary>
    public string Cause { get; }

    /// <summary>The qubit of a Rotation. Otherwise null.</summary>
    public int? Qubit { get; }

    /// <summary>
    /// The fidelity that this cause costs. It is not clipped, so noise can make it slightly negative.
    /// </summary>
    public double Infidelity { get; }

    /// <summary>Its standard error.</summary>
    public double StandardError { get; }

    /// <summary>What to do about it.</summary>
    public string Advice { get; }

    /// <summary>
    /// The advice as OpenQASM gates on the register q, to run before the measurement in the order of the rows. Null
    /// where there is nothing to apply.
    /// </summary>
    public string? Qasm { get; }
}
