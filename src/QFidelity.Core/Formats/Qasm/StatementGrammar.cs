using Superpower;
using Superpower.Model;
using static QFidelity.Formats.Qasm.ExpressionGrammar;
using static QFidelity.Formats.Qasm.Statement;
using Rule = Superpower.TokenListParser<QFidelity.Formats.Qasm.Lexeme, QFidelity.Formats.Qasm.Statement>;

namespace QFidelity.Formats.Qasm;

/// <summary>
/// The statements of OpenQASM 2 and 3 in one grammar, since files mix them. The first word chooses the rule.
/// </summary>
internal static class StatementGrammar
{
    private static readonly TokenListParser<Lexeme, string> Comma = Word(","),
        Colon = Word(":"),
        Assign = Word("="),
        End = Word(";");
    private static readonly TokenListParser<Lexeme, Expression?> Size = Sum.Between(Word("["), Word("]")).Maybe();
    private static readonly TokenListParser<Lexeme, Expression?[]> Bounds = Colon.IgnoreThen(Sum.Maybe()).Many();

    private static readonly TokenListParser<Lexeme, Subscript?> Subscripts = Sum.AtLeastOnceDelimitedBy(Comma)
        .Between(Word("{"), Word("}"))
        .Select(Subscript (values) => new Subscript.Set(values))
        .Or(Sum.Maybe().Then(first => Bounds.Select(rest => IndexOrSlice(first, rest))))
        .Between(Word("["), Word("]"))
        .Maybe();

    private static readonly TokenListParser<Lexeme, Operand> Operand = Name.Then(name =>
            Subscripts.Select(subscript => new Operand(name, subscript))
        )
        .Or(Text(Lexeme.PhysicalQubit).Select(name => new Operand(name)))
        .Named("a qubit or a register");

    private static readonly TokenListParser<Lexeme, Operand[]> Operands = Operand.ManyDelimitedBy(Comma);
    private static readonly TokenListParser<Lexeme, Operand> Measured = Word("measure").IgnoreThen(Operand);
    private static readonly TokenListParser<Lexeme, Expression[]> Angles = List(Sum);

    private static readonly TokenListParser<Lexeme, Modifier[]> Modifiers = (
        from name in Word("ctrl", "negctrl", "inv", "pow")
        from argument in Bracketed.Maybe()
        from at in Word("@")
        select new Modifier(name, argument)
    )
        .Try()
        .Many();

    private static readonly TokenListParser<Lexeme, GateStart> Signature =
        from name in Name
        from parameters in List(Name)
        from qubits in Name.AtLeastOnceDelimitedBy(Comma)
        select new GateStart(name, parameters, qubits);

    private static readonly Rule GateCall = Ended(
        from modifiers in Modifiers
        from name in Name.Named("a statement")
        from angles in Angles
        from operands in Operands
        select new Call(modifiers, name, angles, operands)
    );

    private static readonly Rule Assignment = Ended(
        Operand.Then(bits => Assign.IgnoreThen(Measured).Select(qubits => new Measure(qubits, bits)))
    );

    private static readonly Rule Declaration = Ended(
        from type in Word("bit", "qubit")
        from size in Size
        from name in Name
        from measured in Assign.IgnoreThen(Measured).Try().Maybe()
        from initial in Assign.IgnoreThen(Text(Lexeme.Text).Named("a measurement or bits in quotes")).Maybe()
        select new Register(type == "qubit", name, size, measured)
    );

    private static readonly Rule Value = Ended(
        from type in Word("float", "int", "uint", "angle")
        from width in Size
        from name in Name
        from value in Assign.IgnoreThen(Sum)
        select new Constant(type, width, name, value)
    );

    private static readonly Rule Timing = Ended(
        Word("duration", "stretch").IgnoreThen(Name).IgnoreThen(Assign.IgnoreThen(Sum).Maybe()).Value(new Idle([]))
    );

    private static readonly Dictionary<string, Rule> Rules = new (string Words, Rule Rule)[]
    {
        ("OPENQASM", After(Literal.Select(version => new Header(version.Value)))),
        (
            "include",
            After(Text(Lexeme.Text).Named("a file name in quotes").Select(quoted => new Include(quoted[1..^1])))
        ),
        (
            "qreg creg",
            Ended(from type in Name from name in Name from size in Size select new Register(type == "qreg", name, size))
        ),
        ("qubit bit", Declaration),
        ("output", Name.IgnoreThen(Declaration)),
        ("float int uint angle", Value),
        ("duration stretch", Timing),
        ("const", Name.IgnoreThen(Value.Or(Timing))),
        (
            "let",
            After(
                from name in Name
                from parts in Assign.IgnoreThen(Operand.AtLeastOnceDelimitedBy(Word("++")))
                select new Alias(name, parts)
            )
        ),
        ("gate", Name.IgnoreThen(Signature).Then(start => Word("{").Value((Statement)start))),
        ("opaque", After(Signature.Value(new Idle([])))),
        ("box", Name.IgnoreThen(Size).IgnoreThen(Word("{")).Value((Statement)new BoxStart())),
        ("}", Word("}").Value((Statement)new BlockEnd())),
        (";", End.Value((Statement)new Idle([]))),
        (
            "measure",
            After(
                from qubits in Operand
                from bits in Word("->").IgnoreThen(Operand).Maybe()
                select new Measure(qubits, bits)
            )
        ),
        ("reset", After(Operand.AtLeastOnceDelimitedBy(Comma).Select(operands => new Reset(operands)))),
        ("barrier nop", After(Operands.Select(operands => new Idle(operands)))),
        ("delay", After(Size.IgnoreThen(Angles).IgnoreThen(Operands).Select(operands => new Idle(operands)))),
        (
            "if else while switch",
            Refused(word => QasmError.NoMeasurement($"{word} makes the circuit depend on a result."))
        ),
        (
            "input",
            Refused(word =>
                QasmError.Invalid(
                    $"{word} leaves a parameter without a value. Give every parameter a number before exporting "
                        + $"the circuit."
                )
            )
        ),
        (
            "for def extern defcal defcalgrammar cal array bool complex",
            Refused(word =>
                QasmError.Invalid($"{word} is not supported. Write the circuit out as gates and measure statements.")
            )
        ),
    }
        .SelectMany(entry => entry.Words.Split(' ').Select(word => KeyValuePair.Create(word, entry.Rule)))
        .ToDictionary();

    public static TokenListParserResult<Lexeme, Statement> Parse(Token<Lexeme>[] tokens)
    {
        Rule rule = Rules.GetValueOrDefault(tokens[0].ToStringValue())
            ?? (
                tokens is [{ Kind: Lexeme.Name }, var second, ..]
                && (second.Span.EqualsValue("[") || second.Span.EqualsValue("="))
                    ? Assignment
                    : GateCall
            );
        return rule(new TokenList<Lexeme>(tokens));
    }

    private static Subscript IndexOrSlice(Expression? first, Expression?[] rest) =>
        rest switch
        {
            [] when first is not null => new Subscript.Index(first),
            [var last] => new Subscript.Slice(first, null, last),
            [var step, var last] => new Subscript.Slice(first, step, last),
            _ => throw QasmError.Invalid(
                "Brackets must hold an index, first:last, first:step:last, or indices in braces."
            ),
        };

    private static TokenListParser<Lexeme, T[]> List<T>(TokenListParser<Lexeme, T> item) =>
        item.ManyDelimitedBy(Comma).Between(Word("("), Word(")")).OptionalOrDefault([]);

    private static Rule Ended<T>(TokenListParser<Lexeme, T> rule)
        where T : Statement => rule.Then(statement => End.Value((Statement)statement));

    /// <summary>The rule for what follows a keyword.</summary>
    private static Rule After<T>(TokenListParser<Lexeme, T> rule)
        where T : Statement => Ended(Name.IgnoreThen(rule));

    private static Rule Refused(Func<string, QFidelityException> error) =>
        Name.Select(Statement (word) => throw error(QasmError.Quote(word)));
}
