using System.Globalization;
using System.Runtime.CompilerServices;
using Superpower;
using Superpower.Model;
using Superpower.Parsers;

namespace QFidelity.Formats.Qasm;

/// <summary>
/// Arithmetic. Only brackets nest: a run of operators is a loop, so its length cannot overflow the stack.
/// </summary>
internal static class ExpressionGrammar
{
    public static readonly TokenListParser<Lexeme, string> Name = Text(Lexeme.Name).Named("a name");

    public static readonly TokenListParser<Lexeme, Number> Literal = Text(Lexeme.Number)
        .Select(digits => new Number(
            double.Parse(digits.Replace("_", "", StringComparison.Ordinal), CultureInfo.InvariantCulture),
            !digits.AsSpan().ContainsAny(".eE")
        ));

    public static readonly TokenListParser<Lexeme, Expression> Bracketed = Combinators.Between<
        Lexeme,
        Expression,
        string
    >(Nested, Word("("), Word(")"));

    private static readonly TokenListParser<Lexeme, Expression> Fixed = Literal.Select<Lexeme, Number, Expression>(
        number => _ => number
    );

    private static readonly TokenListParser<Lexeme, Expression> Atom = Fixed
        .Or(Name.Then(name => Bracketed.Maybe().Select(argument => Named(name, argument))))
        .Or(
            Text(Lexeme.Duration)
                .Value<Lexeme, string, Expression>(_ =>
                    throw QasmError.Invalid("A duration is not a number. Remove its unit.")
                )
        )
        .Or(Bracketed)
        .Named("a number");

    private static readonly TokenListParser<Lexeme, Term> Signed = Word("-", "+")
        .Many()
        .Then(signs => Atom.Select(atom => new Term(signs.Count(sign => sign == "-") % 2 == 0 ? 1 : -1, atom)));

    private static readonly TokenListParser<Lexeme, Expression> Power = Chain(Signed, Word("**", "^"), Tower);

    private static readonly TokenListParser<Lexeme, Expression> Product = Chain(Power, Word("*", "/"), FromTheLeft);

    private static readonly TokenListParser<Lexeme, Expression> Terms = Chain(Product, Word("+", "-"), FromTheLeft);

    private static readonly TokenListParser<Lexeme, string> Closer = Word("]", ")", ",");

    // Nearly every index and angle is a bare number, which need not descend through the operators.
    public static readonly TokenListParser<Lexeme, Expression> Sum = input =>
        Fixed(input) is { HasValue: true } bare && Closer(bare.Remainder).HasValue ? bare : Terms(input);

    public static TokenListParser<Lexeme, string> Text(Lexeme kind) =>
        Token.EqualTo(kind).Select(token => token.ToStringValue());

    /// <summary>Any one of these keywords or symbols.</summary>
    public static TokenListParser<Lexeme, string> Word(params string[] words)
    {
        string[] expected = [.. words.Select(QasmError.Quote)];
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

    private static TokenListParser<Lexeme, Expression> Chain<T>(
        TokenListParser<Lexeme, T> operand,
        TokenListParser<Lexeme, string> symbol,
        Func<T, (string Symbol, T Operand)[], Expression> combine
    )
    {
        var links = symbol.Then(found => operand.Select(value => (found, value))).Many();
        return operand.Then(first => links.Select(rest => combine(first, rest)));
    }

    // A level of brackets can take 10 kB of stack, so a small thread runs out before the nesting limit does.
    private static TokenListParserResult<Lexeme, Expression> Nested(TokenList<Lexeme> input) =>
        RuntimeHelpers.TryEnsureSufficientExecutionStack()
            ? Sum(input)
            : throw new QFidelityException(
                ErrorId.LimitExceeded,
                "The brackets are nested too deeply. Write the value as a number."
            );

    private static Expression Named(string name, Expression? argument) =>
        argument is null ? scope => scope[name] : scope => Scope.Call(name, argument(scope).Value);

    private static Expression FromTheLeft(Expression first, (string Symbol, Expression Operand)[] rest) =>
        rest.Length == 0
            ? first
            : scope =>
                rest.Aggregate(first(scope), (value, link) => scope.Apply(link.Symbol, value, link.Operand(scope)));

    // Powers bind from the right, and tighter than a sign: -a ** -b ** c is -(a ** -(b ** c)).
    private static Expression Tower(Term first, (string Symbol, Term Operand)[] rest) =>
        scope =>
        {
            Number value = default;
            for (int i = rest.Length; i >= 0; i--)
            {
                Term term = i == 0 ? first : rest[i - 1].Operand;
                value = i == rest.Length ? term.Atom(scope) : scope.Apply(rest[i].Symbol, term.Atom(scope), value);
                value = value with { Value = term.Sign * value.Value };
            }

            return value;
        };

    private sealed record Term(int Sign, Expression Atom);
}
