namespace QFidelity.Formats.Tables;

/// <summary>What a table of counts may not say for itself.</summary>
internal sealed record TableOptions
{
    public BitOrder? BitOrder { get; init; }

    /// <summary>The width of an outcome, which a plan knows.</summary>
    public int? OutcomeBits { get; init; }

    /// <summary>The qubits of the circuit, for a table that does not name its preparation.</summary>
    public int QubitsOfCircuit { get; init; }

    /// <summary>The shots behind each set of probabilities.</summary>
    public long? Shots { get; init; }

    public OutcomeMap? OutcomeMap { get; init; }

    /// <summary>The sheets of a workbook to read; null for the only one that holds counts.</summary>
    public IReadOnlyList<string>? Worksheets { get; init; }
}
