namespace QFidelity.Estimation.Diagnosis;

/// <summary>How often one check of a measurement gives the wrong bit, or one data qubit alone is at fault.</summary>
public sealed record CheckError
{
    internal const string OfCheck = "Check";
    internal const string OfQubit = "DataQubit";

    internal CheckError(string kind, int qubit, Figure? figure, long shots)
    {
        Kind = kind;
        Qubit = qubit;
        ErrorRate = figure?.Value;
        StandardError = figure?.Error;
        Shots = shots;
    }

    /// <summary>Check or DataQubit.</summary>
    public string Kind { get; }

    /// <summary>The data qubit, or the qubit on which the check is read, as the circuit's file numbers it.</summary>
    public int Qubit { get; }

    /// <summary>For a check, its place in an outcome, from 0. Null for a data qubit.</summary>
    public int? Bit { get; internal init; }

    /// <summary>
    /// For a check, the string that it measures, such as X1 X3, in the file's numbers. Null for a data qubit.
    /// </summary>
    public string? Pauli { get; internal init; }

    /// <summary>
    /// For a check, the share of the shots that tested it in which its bit was wrong. For a data qubit, the chance that
    /// a fault on it, before or after the measurement, is a shot's only fault; shot noise can take that below 0. Null
    /// where the counts cannot give it.
    /// </summary>
    public double? ErrorRate { get; }

    /// <summary>Its standard error.</summary>
    public double? StandardError { get; }

    /// <summary>The shots that the rate rests on.</summary>
    public long Shots { get; }
}
