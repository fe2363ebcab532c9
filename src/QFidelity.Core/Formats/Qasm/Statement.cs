namespace QFidelity.Formats.Qasm;

/// <summary>One statement, or the opening or closing of a block.</summary>
internal abstract record Statement
{
    public sealed record Header(double Version) : Statement;

    public sealed record Include(string File) : Statement;

    /// <summary>A register, or a single qubit or bit if it has no size. Bits may be declared with the measurement that fills them.</summary>
    public sealed record Register(bool IsQuantum, string Name, Expression? Size, Operand? Measured = null) : Statement;

    public sealed record Constant(string Type, Expression? Width, string Name, Expression Value) : Statement;

    public sealed record Alias(string Name, Operand[] Parts) : Statement;

    public sealed record GateStart(string Name, string[] Parameters, string[] Qubits) : Statement;

    public sealed record BoxStart : Statement;

    public sealed record BlockEnd : Statement;

    public sealed record Call(Modifier[] Modifiers, string Name, Expression[] Angles, Operand[] Operands) : Statement;

    public sealed record Measure(Operand Qubits, Operand? Bits) : Statement;

    public sealed record Reset(Operand[] Operands) : Statement;

    /// <summary>A barrier, a delay, or a declaration that cannot change the measurement.</summary>
    public sealed record Idle(Operand[] Operands) : Statement;
}

/// <summary>ctrl, negctrl, inv or pow, with its argument if it has one.</summary>
internal sealed record Modifier(string Name, Expression? Argument);

/// <summary>A name or $n, whole or with a subscript.</summary>
internal sealed record Operand(string Name, Subscript? Subscript = null);

internal abstract record Subscript
{
    public sealed record Index(Expression Value) : Subscript;

    public sealed record Set(Expression[] Values) : Subscript;

    /// <summary>Both ends are included.</summary>
    public sealed record Slice(Expression? First, Expression? Step, Expression? Last) : Subscript;
}
