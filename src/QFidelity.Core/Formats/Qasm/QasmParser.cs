using System.Text;
using Superpower;
using Superpower.Model;
using static QFidelity.Formats.Qasm.Statement;
using Tokens = Superpower.Model.Token<QFidelity.Formats.Qasm.Lexeme>[];

namespace QFidelity.Formats.Qasm;

/// <summary>Hands out the statements of a file one at a time, each with its block.</summary>
internal sealed class QasmParser(string text, CancellationToken cancellation)
{
    private const int TokensPerStep = 32;

    private readonly QasmLexer _lexer = new(text, cancellation);

    /// <summary>The first line of each block that is open.</summary>
    private readonly Stack<int> _openBlocks = [];
    private Tokens? _peeked;
    private List<string[]>? _gateWords;
    private int _statementsInBlocks;
    private int? _line;

    /// <summary>The line to blame for a failure.</summary>
    public int Line => _line ?? _lexer.Line;

    /// <summary>Null at the end of the file.</summary>
    public Statement? Next()
    {
        // A box changes nothing and may hold the whole circuit, so its statements are handed out one by one too.
        while (NextTokens() is [var first, ..] tokens)
        {
            if (Is(first, "box"))
            {
                Parse(StatementGrammar.BoxStart, tokens);
                Enter();
            }
            else if (!Is(first, "}"))
            {
                _statementsInBlocks = 0;
                return ParseStatement(tokens);
            }
            else if (!_openBlocks.TryPop(out _))
            {
                throw QasmError.Invalid("This '}' closes no block. Remove it.");
            }
        }

        return _openBlocks.Count == 0 ? null : throw NeverClosed();
    }

    private static bool Is(Token<Lexeme> token, string word) => token.Span.EqualsValue(word);

    private Tokens NextTokens()
    {
        _line = null;
        Tokens tokens = _peeked ?? _lexer.NextStatement();
        _peeked = null;
        if (tokens.Length > 0)
            _line = tokens[0].Position.Line;
        return tokens;
    }

    private Statement ParseStatement(Tokens tokens)
    {
        int line = tokens[0].Position.Line;
        _line = line;
        string word = tokens[0].ToStringValue();
        UnsupportedSyntax.RefuseKeyword(word, tokens);
        Statement statement = word switch
        {
            "{" => new Compound(ParseBlock()),
            "box" => ParseBox(tokens),
            "gate" => ParseGate(tokens),
            "def" => Parse(StatementGrammar.SubroutineStart, tokens) with { Body = ParseBlock() },
            "if" => ParseIf(tokens),
            "else" => throw QasmError.Invalid("This 'else' follows no 'if'."),
            "switch" when Is(tokens[^1], "{") => ParseSwitch(tokens),
            "for" => ParseLoop(tokens),
            _ => Parse(StatementGrammar.RuleFor(word, tokens), tokens),
        };
        return statement with { Line = line, Cost = 1 + tokens.Length / TokensPerStep };
    }

    private Compound ParseBox(Tokens tokens)
    {
        Parse(StatementGrammar.BoxStart, tokens);
        return new Compound(ParseBlock());
    }

    private GateDefinition ParseGate(Tokens tokens)
    {
        GateHeading heading = Parse(StatementGrammar.GateStart, tokens);
        List<string[]> words = _gateWords = [];
        Statement[] body = ParseBlock();
        _gateWords = null;
        return new GateDefinition(heading, body, words);
    }

    private Choice ParseIf(Tokens tokens)
    {
        List<ChoiceBranch> branches = [];
        while (true)
        {
            Expression test = Parse(StatementGrammar.IfStart, tokens, out Tokens body);
            branches.Add(new ChoiceBranch([test], ParseBody(body)));

            _peeked = NextTokens();
            if (_peeked is not [var first, ..] || !Is(first, "else"))
                break;

            tokens = NextTokens()[1..];
            if (tokens is not [var second, ..] || !Is(second, "if"))
            {
                branches.Add(new ChoiceBranch([], ParseBody(tokens)));
                break;
            }
        }

        return new Choice(Subject: null, [.. branches]);
    }

    private Choice ParseSwitch(Tokens tokens)
    {
        Expression subject = Parse(StatementGrammar.SwitchStart, tokens);
        List<ChoiceBranch> cases = [];
        foreach (Tokens start in InsideBlock())
            cases.Add(
                new ChoiceBranch(
                    Parse(StatementGrammar.CaseStart, start),
                    new Compound(ParseBlock()) { Line = start[0].Position.Line }
                )
            );
        return new Choice(subject, [.. cases.OrderBy(branch => branch.Tests.Length == 0)]);
    }

    private Loop ParseLoop(Tokens tokens)
    {
        LoopHeading heading = Parse(StatementGrammar.LoopStart, tokens, out Tokens body);
        return new Loop(heading, ParseBody(body));
    }

    /// <summary>What follows if, else or for: one statement, or a block.</summary>
    private Statement ParseBody(Tokens tokens)
    {
        if (tokens.Length == 0)
            throw QasmError.Invalid("The file ends where a statement should follow. Check that it is complete.");

        // A block counts its own level.
        bool isBlock = Is(tokens[0], "{");
        if (!isBlock)
            Enter();
        Statement body = ParseStatement(tokens);
        if (!isBlock)
            _openBlocks.Pop();
        return body;
    }

    /// <summary>The statements up to the brace that closes the block just opened.</summary>
    private Statement[] ParseBlock() => [.. InsideBlock().Select(ParseStatement)];

    private IEnumerable<Tokens> InsideBlock()
    {
        Enter();
        while (NextTokens() is [var first, ..] tokens)
        {
            if (Is(first, "}"))
            {
                _openBlocks.Pop();
                yield break;
            }

            Limits.Check(++_statementsInBlocks, Limits.Gates, "The statements of one block", "Use a shorter circuit.");
            _gateWords?.Add(Array.ConvertAll(tokens, token => token.ToStringValue()));
            yield return tokens;
        }

        throw NeverClosed();
    }

    private void Enter()
    {
        _openBlocks.Push(Line);
        QasmBudget.CheckDepth(_openBlocks.Count, "The levels of blocks");
        QasmBudget.CheckStack();
    }

    private QFidelityException NeverClosed()
    {
        _line = _openBlocks.Peek();
        return QasmError.Invalid("This block is never closed. Check that the file is complete.");
    }

    private T Parse<T>(TokenListParser<Lexeme, T> rule, Tokens tokens) => Parse(rule, tokens, out _);

    /// <summary>Parses the start of the tokens, and gives the rest.</summary>
    private T Parse<T>(TokenListParser<Lexeme, T> rule, Tokens tokens, out Tokens rest)
    {
        TokenListParserResult<Lexeme, T> result = rule(new TokenList<Lexeme>(tokens));
        if (!result.HasValue)
        {
            UnsupportedSyntax.RefuseFeature(tokens);
            throw SyntaxError(tokens, result.Remainder.Position, result.Expectations ?? ["something else"]);
        }

        rest = tokens[result.Remainder.Position..];
        return result.Value;
    }

    private QFidelityException SyntaxError(Tokens tokens, int at, string[] expectations)
    {
        _line = tokens[Math.Min(at, tokens.Length - 1)].Position.Line;
        string? word = at < tokens.Length ? tokens[at].ToStringValue() : null;
        string expected = string.Join(" or ", expectations.Distinct());
        string after = at > 0 ? $" after {Excerpt.Of(tokens[at - 1].ToStringValue())}" : "";
        string found = word is null ? "the end of the file" : Excerpt.Of(word);
        string advice = Ascii.IsValid(word) ? "" : " Retype it in plain characters, or save the file as UTF-8.";
        return QasmError.Invalid(
            $"This statement cannot be read as OpenQASM. Expected {expected}{after}, and found {found}.{advice}"
        );
    }
}
