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

    /// <summary>
    /// The tokens up to the next semicolon, or brace of a block, inclusive. Empty at the end of the text.
    /// </summary>
    public Token<Lexeme>[] NextStatement()
    {
        _tokens.Clear();
        int depth = 0;
        int characters = 0;
        while (SkipBlanks())
        {
            char first = _text[_at];
            bool isBlockBrace = first is '{' or '}' && depth == 0 && !LastIs("in") && !LastIs("=");

            // Any list may end in a comma.
            if (first is ')' or ']' or '{' or '}' or ';' && LastIs(","))
                _tokens.RemoveAt(_tokens.Count - 1);

            characters += AddToken();
            Limits.Check(
                characters,
                Limits.LineLength,
                "The characters of one statement",
                "Check that it is the right file."
            );
            if (first == ';' || isBlockBrace)
                break;

            if (first is '(' or '[' or '{')
                Limits.Check(++depth, Limits.Nesting, "The levels of brackets", "Write the value as a number.");
            else if (first is ')' or ']' or '}' && depth > 0)
                depth--;
        }

        return [.. _tokens];
    }

    /// <summary>The kind of the token at the start of the text, and its length.</summary>
    private static Lexeme Recognize(ReadOnlySpan<char> rest, out int length)
    {
        switch (rest)
        {
            case [var first, ..] when char.IsLetter(first) || first == '_':
                length = Length(Name(), rest);
                return Lexeme.Name;
            case [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..]:
                return RecognizeNumber(rest, out length);
            case ['$', >= '0' and <= '9', ..]:
                length = 1 + Length(Number(), rest[1..]);
                return Lexeme.PhysicalQubit;
            case ['"' or '\'', ..] when Length(Quoted(), rest) is > 0 and int quoted:
                length = quoted;
                return Lexeme.Text;
            case ['(' or ')' or '[' or ']' or ',' or ';', ..]:
                length = 1;
                return Lexeme.Symbol;
            default:
                length = Math.Max(1, Length(LongSymbol(), rest));
                return Lexeme.Symbol;
        }
    }

    private static Lexeme RecognizeNumber(ReadOnlySpan<char> rest, out int length)
    {
        length = Length(Number(), rest);
        int unit = Length(Unit(), rest[length..]);
        length += unit;
        if (unit == 0)
            return Lexeme.Number;
        return rest[length - 1] is 'm' or 'j' ? Lexeme.Imaginary : Lexeme.Duration;
    }

    private static int Length(Regex pattern, ReadOnlySpan<char> rest)
    {
        var matches = pattern.EnumerateMatches(rest);
        return matches.MoveNext() ? matches.Current.Length : 0;
    }

    /// <summary>Whether a pragma or an annotation starts here.</summary>
    private static bool IsRemark(ReadOnlySpan<char> rest)
    {
        // Braket's pragmas add gates, noise or a change of basis, so they cannot be passed over like the others.
        if (Length(BraketPragma(), rest) is > 0 and int length)
            throw QasmError.Unsupported(Excerpt.Of(rest[..length]));
        return Remark().IsMatch(rest);
    }

    private bool LastIs(string word) => _tokens.Count > 0 && _tokens[^1].Span.EqualsValue(word);

    /// <returns>The token's length.</returns>
    private int AddToken()
    {
        Lexeme kind = Recognize(_text.AsSpan(_at), out int length);
        _tokens.Add(new(kind, new TextSpan(_text, new Position(_at, Line, 1), length)));
        _at += length;
        return length;
    }

    /// <summary>Passes white space, comments, pragmas and annotations. False at the end of the text.</summary>
    private bool SkipBlanks()
    {
        while (_at < _text.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<char> rest = _text.AsSpan(_at);
            int length = BlankLength(rest);
            if (length == 0)
                return true;
            Line += rest[..length].Count('\n');
            _at += length;
        }

        return false;
    }

    private int BlankLength(ReadOnlySpan<char> rest)
    {
        if (char.IsWhiteSpace(rest[0]) || rest[0] == '\uFEFF')
            return 1;

        if (rest is ['/', '/', ..] || (_tokens.Count == 0 && IsRemark(rest)))
            return rest.IndexOf('\n') is >= 0 and int lineEnd ? lineEnd : rest.Length;

        if (rest is not ['/', '*', ..])
            return 0;
        int end = rest[2..].IndexOf("*/");
        return end >= 0 ? end + 4 : throw QasmError.Invalid("This comment is never closed. End it with */.");
    }

    [GeneratedRegex(@"^[\p{L}_]\w*")]
    private static partial Regex Name();

    [GeneratedRegex(
        """
            ^( 0[xX][0-9a-fA-F](_?[0-9a-fA-F])* | 0o[0-7](_?[0-7])* | 0[bB][01](_?[01])*
             | ( [0-9](_?[0-9])*(\.([0-9](_?[0-9])*)?)? | \.[0-9](_?[0-9])* ) ([eE][+-]?[0-9](_?[0-9])*)? )
            """,
        RegexOptions.ExplicitCapture | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Number();

    [GeneratedRegex(@"^(j|[ \t]*(im|dt|[nuµμm]?s))\b", RegexOptions.ExplicitCapture)]
    private static partial Regex Unit();

    [GeneratedRegex(
        @"^(->|\+\+|&&|\|\||(\*\*|<<|>>)=?|[-+*/%&|^~<>=!]=|[\uD800-\uDBFF][\uDC00-\uDFFF])",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex LongSymbol();

    [GeneratedRegex("""^("[^"\n]*"|'[^'\n]*')""", RegexOptions.ExplicitCapture)]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^(#?pragma\s|@\p{L})", RegexOptions.ExplicitCapture)]
    private static partial Regex Remark();

    [GeneratedRegex(@"^#?pragma[ \t]+braket[ \t]+(?!verbatim\b)\w+")]
    private static partial Regex BraketPragma();
}
