using System.Text.RegularExpressions;
using Superpower.Model;

namespace QFidelity.Formats.Qasm;

/// <summary>
/// Cuts OpenQASM into statements of tokens, one at a time, so that a long file is never held as tokens.
/// </summary>
internal sealed partial class QasmLexer(string source, CancellationToken cancellation)
{
    private readonly string _text = source.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    private readonly List<Token<Lexeme>> _tokens = [];
    private int _at;

    /// <summary>The line that has been reached.</summary>
    public int Line { get; private set; } = 1;

    private bool AtEnd => _at == _text.Length;

    /// <summary>
    /// The tokens up to the next semicolon, or brace outside brackets, inclusive. Empty at the end of the text.
    /// </summary>
    public Token<Lexeme>[] NextStatement()
    {
        _tokens.Clear();
        int depth = 0,
            characters = 0;
        while (SkipBlanks())
        {
            var (kind, length) = Recognize(_text.AsSpan(_at));
            char first = _text[_at];
            _tokens.Add(new(kind, new TextSpan(_text, new Position(_at, Line, 1), length)));
            _at += length;
            characters += length;
            depth = Math.Max(
                0,
                depth
                    + (
                        first is '(' or '[' ? 1
                        : first is ')' or ']' ? -1
                        : 0
                    )
            );
            Limits.Check(depth, Limits.Nesting, "The levels of brackets", "Write the value as a number.");
            Limits.Check(
                characters,
                Limits.LineLength,
                "The characters of one statement",
                "Check that it is the right file."
            );
            if (first == ';' || (first is '{' or '}' && depth == 0))
                break;
        }

        return [.. _tokens];
    }

    private static (Lexeme Kind, int Length) Recognize(ReadOnlySpan<char> rest)
    {
        char first = rest[0];
        if (char.IsLetter(first) || first == '_')
            return (Lexeme.Name, Length(Name(), rest));
        if (char.IsAsciiDigit(first) || rest is ['.', >= '0' and <= '9', ..])
        {
            int digits = Length(Number(), rest),
                unit = Length(TimeUnit(), rest[digits..]);
            return (unit > 0 ? Lexeme.Duration : Lexeme.Number, digits + unit);
        }

        return rest switch
        {
            ['$', >= '0' and <= '9', ..] => (Lexeme.PhysicalQubit, 1 + Length(Number(), rest[1..])),
            ['"' or '\'', ..] when Length(Quoted(), rest) is > 0 and int length => (Lexeme.Text, length),
            ['-', '>', ..] or ['*', '*', ..] or ['+', '+', ..] => (Lexeme.Symbol, 2),
            _ => (Lexeme.Symbol, rest.Length > 1 && char.IsSurrogatePair(first, rest[1]) ? 2 : 1),
        };
    }

    private static int Length(Regex pattern, ReadOnlySpan<char> rest)
    {
        var matches = pattern.EnumerateMatches(rest);
        return matches.MoveNext() ? matches.Current.Length : 0;
    }

    /// <summary>Passes white space, comments, pragmas and annotations. False at the end of the text.</summary>
    private bool SkipBlanks()
    {
        while (!AtEnd)
        {
            cancellation.ThrowIfCancellationRequested();
            var rest = _text.AsSpan(_at);
            int length;
            if (char.IsWhiteSpace(rest[0]) || rest[0] == '\uFEFF')
                length = 1;
            else if (rest is ['/', '/', ..] || (_tokens.Count == 0 && IsRemark(rest)))
                length = rest.IndexOf('\n') is >= 0 and int end ? end : rest.Length;
            else if (rest is ['/', '*', ..])
                length = rest[2..].IndexOf("*/") is >= 0 and int end
                    ? end + 4
                    : throw QasmError.Invalid("This comment is never closed. End it with */.");
            else
                return true;
            Line += rest[..length].Count('\n');
            _at += length;
        }

        return false;
    }

    // Braket's pragmas add gates, noise or a change of basis, so they cannot be passed over like the others.
    private static bool IsRemark(ReadOnlySpan<char> rest)
    {
        if (Length(BraketPragma(), rest) is > 0 and int length)
            throw QasmError.Invalid(
                $"{QasmError.Quote(rest[..length].ToString())} is not supported. "
                    + $"Write the circuit as gates and measure statements."
            );
        return Remark().IsMatch(rest);
    }

    [GeneratedRegex(@"^[\p{L}_]\w*")]
    private static partial Regex Name();

    [GeneratedRegex(
        @"^([0-9](_?[0-9])*(\.([0-9](_?[0-9])*)?)?|\.[0-9](_?[0-9])*)([eE][+-]?[0-9]+)?",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex Number();

    [GeneratedRegex(@"^[ \t]*(dt|[nuµμm]?s)\b", RegexOptions.ExplicitCapture)]
    private static partial Regex TimeUnit();

    [GeneratedRegex("""^("[^"\n]*"|'[^'\n]*')""", RegexOptions.ExplicitCapture)]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^(#?pragma\s|@\p{L})", RegexOptions.ExplicitCapture)]
    private static partial Regex Remark();

    [GeneratedRegex(@"^#?pragma[ \t]+braket[ \t]+(?!verbatim\b)\w+")]
    private static partial Regex BraketPragma();
}
