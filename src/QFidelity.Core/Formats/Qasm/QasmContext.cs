namespace QFidelity.Formats.Qasm;

/// <summary>What all the scopes of one file share.</summary>
internal sealed class QasmContext(CancellationToken cancellation)
{
    public QasmBudget Budget { get; } = new(cancellation);

    public Registers Registers { get; } = new();

    public ClassicalBits Bits { get; } = new();

    /// <summary>Whether the file has shown itself to be OpenQASM 3.</summary>
    public bool IsVersion3 { get; set; }

    /// <summary>
    /// Runs a measurement, or a call of one of the file's subroutines. Null for any other expression.
    /// </summary>
    public Func<Expression, Scope, Value?> RunEffect { get; set; } = (_, _) => null;

    /// <summary>How many subroutines have been called.</summary>
    public int Effects { get; set; }
}
