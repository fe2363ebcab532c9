using Superpower;
using Superpower.Model;
using static QFidelity.Formats.Qasm.ExpressionGrammar;
using static QFidelity.Formats.Qasm.Statement;
using Rule = Superpower.TokenListParser<QFidelity.Formats.Qasm.Lexeme, QFidelity.Formats.Qasm.Statement>;

namespace QFidelity.Formats.Qasm;

/// <summary>
/// The statements of OpenQASM 2 and 3 in one grammar, since files mix them. A statement with a block has only its
/// heading here: <see cref="QasmParser"/> collects the block.
/// </summary>
internal static class StatementGrammar
{
    private static readonly string[] AssignmentSymbols =
    [
        "=",
        "+=",
        "-=",
        "*=",
        "/=",
        "%=",
        "**=",
        "&=",
        "|=",
        "^=",
        "<<=",
        ">>=",
    ];
    private static readonly string[] Types =
    [
        "qubit",
        "qreg",
        "bit",
        "creg",
        "bool",
        "int",
        "uint",
        "float",
        "angle",
        "duration",
        "stretch",
    ];

    private static readonly TokenListParser<Lexeme, string> Equal = Word("=");
    private static readonly TokenListParser<Lexeme, string> End = Word(";");
    private static readonly TokenListParser<Lexeme, string> Open = Word("{");
    private static readonly TokenListParser<Lexeme, Expression?> Size = Formula.Between(Word("["), Word("]")).Maybe();
    private static readonly TokenListParser<Lexeme, Operand[]> Places = Place.ManyDelimitedBy(Comma);
    private static readonly TokenListParser<Lexeme, Expression[]> Angles = Arguments.OptionalOrDefault([]);

    private static readonly TokenListParser<Lexeme, Expression> ValueOrMeasurement = Word("measure")
        .IgnoreThen(Place)
        .Select(Expression (qubits) => new Expression.Measurement(qubits))
        .Or(Formula);

    private static readonly TokenListParser<Lexeme, Modifier[]> Modifiers = (
        from name in Word("ctrl", "negctrl", "inv", "pow")
        from argument in Bracketed.Maybe()
        from at in Word("@")
        select new Modifier(name, argument)
    )
        .Try()
        .Many();

    // Version 3 puts the size after the type, and version 2 after the name.
    private static readonly TokenListParser<Lexeme, Declaration> Typed =
        from type in Word(Types)
        from size in Size
        from name in Name
        from sizeAfterName in Size
        select new Declaration(ModernType(type), size ?? sizeAfterName, name);

    private static readonly TokenListParser<Lexeme, GateHeading> Signature =
        from name in Name
        from parameters in InBrackets(Name).OptionalOrDefault([])
        from qubits in Name.AtLeastOnceDelimitedBy(Comma)
        select new GateHeading(name, parameters, qubits);

    private static readonly TokenListParser<Lexeme, string> CallName = Name.Named("a statement");

    // A duration may stand in square brackets after the angles.
    private static readonly TokenListParser<Lexeme, Operand[]> CallOperands = Size.IgnoreThen(Places);

    private static readonly Rule GateCall = Ended(
        from modifiers in Modifiers
        from name in CallName
        from angles in Angles
        from operands in CallOperands
        select new Call(modifiers, name, angles, operands)
    );

    private static readonly TokenListParser<Lexeme, string> Assigning = Word(AssignmentSymbols).Named("'='");

    private static readonly Rule Assigned = Ended(
        from target in Place
        from symbol in Assigning
        from value in ValueOrMeasurement
        select new Assignment(target, symbol == "=" ? value : Updated(target, symbol[..^1], value))
    );

    private static readonly Rule Declared = Ended(
        from qualifier in Word("const", "output").Maybe()
        from declaration in Typed
        from initial in Equal.IgnoreThen(ValueOrMeasurement).Maybe()
        select declaration with
        {
            Initial = initial,
            IsConstant = qualifier == "const",
        }
    );

    private static readonly TokenListParser<Lexeme, Operand?> Destination = Word("->").IgnoreThen(Place).Maybe();

    private static readonly Dictionary<string, Rule> RuleByKeyword = new()
    {
        ["OPENQASM"] = AfterKeyword(Number.Select(version => new Header(version.Number))),
        ["include"] = AfterKeyword(
            Text(Lexeme.Text).Named("a file name in quotes").Select(quoted => new Include(quoted[1..^1]))
        ),
        ["const"] = Declared,
        ["output"] = Declared,
        ["let"] = AfterKeyword(
            from name in Name
            from parts in Equal.IgnoreThen(Place.AtLeastOnceDelimitedBy(Word("++")))
            select new Alias(name, parts)
        ),
        ["opaque"] = AfterKeyword(Signature.Select(heading => new Opaque(heading))),
        ["measure"] = AfterKeyword(Place.Then(qubits => Destination.Select(bits => Measured(qubits, bits)))),
        ["reset"] = AfterKeyword(Place.AtLeastOnceDelimitedBy(Comma).Select(operands => new Reset(operands))),
        ["barrier"] = AfterKeyword(Places.Select(operands => new Idle(operands))),
        ["nop"] = AfterKeyword(Places.Select(operands => new Idle(operands))),
        ["delay"] = AfterKeyword(Size.IgnoreThen(Angles).IgnoreThen(Places).Select(operands => new Idle(operands))),
        ["return"] = AfterKeyword(ValueOrMeasurement.Maybe().Select(value => new Return(value))),
        [";"] = End.Value((Statement)new Idle([])),
    };

    /// <summary>gate name(angles) qubits {</summary>
    public static TokenListParser<Lexeme, GateHeading> GateStart { get; } = Name.IgnoreThen(Signature).Then(Open.Value);

    /// <summary>def name(parameters) -> type {</summary>
    public static TokenListParser<Lexeme, Subroutine> SubroutineStart { get; } =
        from name in Name.IgnoreThen(Name)
        from parameters in InBrackets(Typed)
        from result in Word("->").IgnoreThen(Word(Types)).IgnoreThen(Size).OptionalOrDefault()
        from open in Open
        select new Subroutine(name, parameters, Body: []);

    /// <summary>box[duration] {</summary>
    public static TokenListParser<Lexeme, string> BoxStart { get; } = Name.IgnoreThen(Size).IgnoreThen(Open);

    /// <summary>if (condition)</summary>
    public static TokenListParser<Lexeme, Expression> IfStart { get; } = Name.IgnoreThen(Bracketed);

    /// <summary>switch (subject) {</summary>
    public static TokenListParser<Lexeme, Expression> SwitchStart { get; } = IfStart.Then(Open.Value);

    /// <summary>case 1, 2 { or default {</summary>
    public static TokenListParser<Lexeme, Expression[]> CaseStart { get; } =
        Word("case")
            .IgnoreThen(Formula.AtLeastOnceDelimitedBy(Comma))
            .Or(Word("default").Value(Array.Empty<Expression>()))
            .Then(Open.Value);

    /// <summary>for int i in [0:3], where early editions of the language leave out the type.</summary>
    public static TokenListParser<Lexeme, LoopHeading> LoopStart { get; } =
        from variable in Name.IgnoreThen(Typed.Or(Name.Select(name => new Declaration("int", null, name))))
        from values in Word("in").IgnoreThen(Subscripted.Or(Set).Or(Name.Select(LoopOverName)))
        select new LoopHeading(variable, values);

    /// <summary>The rule for a statement without a block. The first word chooses it.</summary>
    public static Rule RuleFor(string firstWord, Token<Lexeme>[] tokens)
    {
        if (RuleByKeyword.TryGetValue(firstWord, out Rule? rule))
            return rule;
        if (Types.Contains(firstWord))
            return Declared;
        return Array.Exists(tokens, IsAssignmentSymbol) ? Assigned : GateCall;
    }

    private static bool IsAssignmentSymbol(Token<Lexeme> token) =>
        token.Kind == Lexeme.Symbol
        && token.Span[token.Span.Length - 1] == '='
        && AssignmentSymbols.Contains(token.ToStringValue());

    private static string ModernType(string type) =>
        type switch
        {
            "qreg" => "qubit",
            "creg" => "bit",
            _ => type,
        };

    private static Statement Measured(Operand qubits, Operand? bits) =>
        bits is null ? new Measure(qubits) : new Assignment(bits, new Expression.Measurement(qubits));

    /// <summary>What a += b assigns to a.</summary>
    private static Expression.Operations Updated(Operand target, string symbol, Expression value) =>
        new([new PrefixedTerm([], new Expression.Reference(target)), new PrefixedTerm([], value)], [symbol]);

    private static Subscript LoopOverName(string name) =>
        throw QasmError.Unsupported(
            $"A for loop over the register or array {Excerpt.Of(name)}",
            "Loop over a range, such as [0:3]."
        );

    private static Rule Ended<T>(TokenListParser<Lexeme, T> rule)
        where T : Statement => rule.Then(statement => End.Value((Statement)statement));

    private static Rule AfterKeyword<T>(TokenListParser<Lexeme, T> rule)
        where T : Statement => Ended(Name.IgnoreThen(rule));
}
