namespace QFidelity.Formats.Qasm;

/// <summary>Parsed arithmetic or logic, to be evaluated once its names have values.</summary>
internal abstract record Expression
{
    public sealed record Literal(Value Value) : Expression;

    /// <summary>A length of time, such as 100ns.</summary>
    public sealed record Duration : Expression;

    /// <summary>A constant, a variable, or some bits or qubits.</summary>
    public sealed record Reference(Operand Operand) : Expression;

    /// <summary>A call of a function or a subroutine, or a cast such as int[8](c).</summary>
    public sealed record Call(string Name, Expression? Width, Expression[] Arguments) : Expression;

    public sealed record Measurement(Operand Qubits) : Expression;

    /// <summary>
    /// Terms with an operator between each two. The run is kept flat, so that its length cannot overflow the stack,
    /// and because the rank of ^ depends on the version.
    /// </summary>
    public sealed record Operations(PrefixedTerm[] Terms, string[] Operators) : Expression;
}

/// <summary>An operand with the signs, ! and ~ that stand before it.</summary>
internal sealed record PrefixedTerm(string[] Prefixes, Expression Operand);

/// <summary>A name or $n, whole or with a subscript.</summary>
internal sealed record Operand(string Name, Subscript? Subscript = null);

/// <summary>What stands in square brackets after a name, or what a loop runs over.</summary>
internal abstract record Subscript
{
    public sealed record Index(Expression Value) : Subscript;

    public sealed record Set(Expression[] Values) : Subscript;

    /// <summary>Both ends are included.</summary>
    public sealed record Slice(Expression? First, Expression? Step, Expression? Last) : Subscript;
}
