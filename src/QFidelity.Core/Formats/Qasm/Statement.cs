namespace QFidelity.Formats.Qasm;

/// <summary>One statement, with any block that belongs to it.</summary>
internal abstract record Statement
{
    /// <summary>The line that it starts on.</summary>
    public int Line { get; init; }

    /// <summary>The steps of <see cref="QasmBudget"/> that it takes to run it once more, without its block.</summary>
    public int Cost { get; init; } = 1;

    public sealed record Header(double Version) : Statement;

    public sealed record Include(string File) : Statement;

    /// <summary>Declares qubits, bits or a classical value. qreg and creg have the types qubit and bit.</summary>
    public sealed record Declaration(string Type, Expression? Size, string Name) : Statement
    {
        public Expression? Initial { get; init; }

        public bool IsConstant { get; init; }
    }

    /// <summary>Gives bits or a variable a value, which may be a measurement.</summary>
    public sealed record Assignment(Operand Target, Expression Value) : Statement;

    /// <summary>A measurement whose result is not kept.</summary>
    public sealed record Measure(Operand Qubits) : Statement;

    public sealed record Alias(string Name, Operand[] Parts) : Statement;

    /// <summary>Applies a gate, or calls a subroutine, whose arguments are then the "angles".</summary>
    public sealed record Call(Modifier[] Modifiers, string Name, Expression[] Angles, Operand[] Operands) : Statement;

    public sealed record Reset(Operand[] Operands) : Statement;

    /// <summary>A barrier, a delay, or anything else that cannot change the measurement.</summary>
    public sealed record Idle(Operand[] Operands) : Statement;

    public sealed record Opaque(GateHeading Heading) : Statement;

    /// <summary>Defines a gate. Its words are the tokens of each statement of its body.</summary>
    public sealed record GateDefinition(GateHeading Heading, Statement[] Body, List<string[]> Words) : Statement;

    public sealed record Subroutine(string Name, Declaration[] Parameters, Statement[] Body) : Statement;

    public sealed record Return(Expression? Value) : Statement;

    public sealed record Compound(Statement[] Body) : Statement;

    /// <summary>An if with its else branches, or a switch on a subject. The first branch that passes is run.</summary>
    public sealed record Choice(Expression? Subject, ChoiceBranch[] Branches) : Statement;

    public sealed record Loop(LoopHeading Heading, Statement Body) : Statement;
}

/// <summary>ctrl, negctrl, inv or pow, with its argument if it has one.</summary>
internal sealed record Modifier(string Name, Expression? Argument);

internal sealed record GateHeading(string Name, string[] Parameters, string[] Qubits);

/// <summary>The variable of a for loop, and the values that it takes.</summary>
internal sealed record LoopHeading(Statement.Declaration Variable, Subscript Values);

/// <summary>One way through an if or a switch.</summary>
/// <param name="Tests">The condition of an if, or the values of a case. None for else and default.</param>
/// <param name="Body">What runs.</param>
internal sealed record ChoiceBranch(Expression[] Tests, Statement Body);
