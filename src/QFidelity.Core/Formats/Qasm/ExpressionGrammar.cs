using System.Globalization;
using Superpower;
using Superpower.Model;
using Superpower.Parsers;

namespace QFidelity.Formats.Qasm;

/// <summary>The grammar of expressions and operands. Only brackets nest.</summary>
internal static class ExpressionGrammar
{
    public static readonly TokenListParser<Lexeme, string> Name = Text(Lexeme.Name).Named("a name");

    public static readonly TokenListParser<Lexeme, string> Comma = Word(",");

    /// <summary>Any expression.</summary>
    public static readonly TokenListParser<Lexeme, Expression> Formula = ParseFormula;

    public static readonly TokenListParser<Lexeme, Expression> Bracketed = Formula.Between(Word("("), Word(")"));

    /// <summary>Expressions in round brackets.</summary>
    public static readonly TokenListParser<Lexeme, Expression[]> Arguments = InBrackets(Formula);

    public static readonly TokenListParser<Lexeme, Subscript> Set = Formula
        .AtLeastOnceDelimitedBy(Comma)
        .Between(Word("{"), Word("}"))
        .Select(Subscript (values) => new Subscript.Set(values));

    private static readonly TokenListParser<Lexeme, Expression?[]> Bounds = Word(":")
        .IgnoreThen(Formula.Maybe())
        .Many();

    /// <summary>An index, a slice or a set, in square brackets.</summary>
    public static readonly TokenListParser<Lexeme, Subscript> Subscripted = Set.Or(
            Formula.Maybe().Then(first => Bounds.Select(rest => IndexOrSlice(first, rest)))
        )
        .Between(Word("["), Word("]"));

    private static readonly TokenListParser<Lexeme, Subscript?> OptionalSubscript = Subscripted.Maybe();

    public static readonly TokenListParser<Lexeme, Operand> Place = Name.Then(name =>
            OptionalSubscript.Select(subscript => new Operand(name, subscript))
        )
        .Or(Text(Lexeme.PhysicalQubit).Select(name => new Operand(name)))
        .Named("a qubit or a register");

    public static readonly TokenListParser<Lexeme, Value> Number = Text(Lexeme.Number).Select(NumberOf);

    private static readonly TokenListParser<Lexeme, Expression> Literal = Number.Select(
        Expression (value) => new Expression.Literal(value)
    );

    private static readonly TokenListParser<Lexeme, Expression[]?> OptionalArguments = Arguments.Maybe();

    private static readonly TokenListParser<Lexeme, Expression> Atom = Literal
        .Or(Place.Then(place => OptionalArguments.Select(arguments => ReferenceOrCall(place, arguments))))
        .Or(Bracketed)
        .Or(Text(Lexeme.Text).Select(Expression (quoted) => new Expression.Literal(BitsOf(quoted))))
        .Or(Text(Lexeme.Imaginary).Value((Expression)new Expression.Literal(Value.Complex)))
        .Or(Text(Lexeme.Duration).Value((Expression)new Expression.Duration()))
        .Named("a number");

    private static readonly TokenListParser<Lexeme, PrefixedTerm> Prefixed = Word("-", "+", "!", "~")
        .Many()
        .Then(prefixes => Atom.Select(atom => new PrefixedTerm(prefixes, atom)));

    private static readonly TokenListParser<Lexeme, Link[]> Links = Word([.. QasmOperators.Symbols])
        .Then(symbol => Prefixed.Select(term => new Link(symbol, term)))
        .Many();

    private static readonly TokenListParser<Lexeme, Expression> Run = Prefixed.Then(first =>
        Links.Select(rest => Joined(first, rest))
    );

    private static readonly TokenListParser<Lexeme, string> Closer = Word("]", ")", ",");

    public static TokenListParser<Lexeme, string> Text(Lexeme kind) =>
        Token.EqualTo(kind).Select(token => token.ToStringValue());

    /// <summary>Any one of these keywords or symbols.</summary>
    public static TokenListParser<Lexeme, string> Word(params string[] words)
    {
        string[] expected = [.. words.Select(word => Excerpt.Of(word))];
        return input =>
        {
            var next = input.ConsumeToken();
            foreach (string word in words)
            {
                if (next.HasValue && next.Value.Span.EqualsValue(word))
                    return TokenListParserResult.Value(word, input, next.Remainder);
            }

            return TokenListParserResult.Empty<Lexeme, string>(input, expected);
        };
    }

    public static TokenListParser<Lexeme, T?> Maybe<T>(this TokenListParser<Lexeme, T> parser)
        where T : class => parser!.OptionalOrDefault<Lexeme, T?>();

    /// <summary>Items between round brackets, with commas between them.</summary>
    public static TokenListParser<Lexeme, T[]> InBrackets<T>(TokenListParser<Lexeme, T> item) =>
        item.ManyDelimitedBy(Comma).Between(Word("("), Word(")"));

    private static TokenListParserResult<Lexeme, Expression> ParseFormula(TokenList<Lexeme> input)
    {
        // Nearly every index and angle is a bare number, which need not be searched for operators.
        if (Literal(input) is { HasValue: true } bare && Closer(bare.Remainder).HasValue)
            return bare;

        QasmBudget.CheckStack();
        return Run(input);
    }

    private static Expression Joined(PrefixedTerm first, Link[] rest)
    {
        if (rest.Length == 0 && first.Prefixes.Length == 0)
            return first.Operand;
        return new Expression.Operations(
            [first, .. rest.Select(link => link.Term)],
            [.. rest.Select(link => link.Symbol)]
        );
    }

    private static Expression ReferenceOrCall(Operand place, Expression[]? arguments) =>
        arguments is null
            ? new Expression.Reference(place)
            : new Expression.Call(place.Name, (place.Subscript as Subscript.Index)?.Value, arguments);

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

    private static Value NumberOf(string text)
    {
        string digits = text.Replace("_", "", StringComparison.Ordinal);
        int radix = digits switch
        {
            ['0', 'x' or 'X', ..] => 16,
            ['0', 'o', ..] => 8,
            ['0', 'b' or 'B', ..] => 2,
            _ => 10,
        };
        if (radix == 10)
            return new(
                double.Parse(digits, CultureInfo.InvariantCulture),
                IsInteger: !digits.AsSpan().ContainsAny(".eE")
            );

        double value = 0;
        foreach (char digit in digits.AsSpan(2))
            value = value * radix + "0123456789abcdef".IndexOf(char.ToLowerInvariant(digit));
        return new(value, IsInteger: true);
    }

    // The last digit is bit 0.
    private static Value BitsOf(string quoted)
    {
        string digits = quoted[1..^1].Replace("_", "", StringComparison.Ordinal);
        if (digits.Length == 0 || digits.AsSpan().ContainsAnyExcept('0', '1'))
            throw QasmError.Invalid($"{Excerpt.Of(quoted)} is not a string of bits, such as \"01\".");
        return Value.Of([.. digits.Reverse().Select(digit => Value.Constant(digit == '1'))]);
    }

    private sealed record Link(string Symbol, PrefixedTerm Term);
}
