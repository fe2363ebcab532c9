using System.Text.RegularExpressions;
using Superpower;
using Superpower.Model;

namespace QFidelity.Formats.Qasm;

/// <summary>Reads an angle as a person types it: 0.5, pi/3, 2π/5, 60°.</summary>
internal static partial class AngleText
{
    public static double Parse(string text)
    {
        try
        {
            // The lexer would take the end of pi//3 for a comment.
            if (text.Contains("//", StringComparison.Ordinal))
                throw Refusal(text, cause: null);

            var lexer = new QasmLexer(Explicit(text), CancellationToken.None);
            var formula = ExpressionGrammar.Formula.AtEnd()(new TokenList<Lexeme>(lexer.NextStatement()));
            if (!formula.HasValue)
                throw Refusal(text, cause: null);

            Value angle = new Scope(new QasmContext(CancellationToken.None)).Evaluate(formula.Value);
            return angle.Bits is null ? angle.Finite : throw Refusal(text, cause: null);
        }
        catch (QFidelityException error) when (error.Id != ErrorId.InvalidArgument)
        {
            throw Refusal(text, error);
        }
    }

    /// <summary>The text with its products written out, and in radians.</summary>
    private static string Explicit(string text)
    {
        string plain = text.ToLowerInvariant().Replace('\u2212', '-').Replace('·', '*').Replace('×', '*');
        return Coefficient().Replace(Degrees().Replace(plain, "$1*pi/180"), "$1*");
    }

    /// <summary>
    /// The 2 of 2pi. After a division it is left to be refused: 1/2pi is π/2 to some, and 1/(2π) to others.
    /// </summary>
    [GeneratedRegex(@"(?<![\w.]|(?:[/^]|\*\*)[\s+-]*)([0-9.]+(?:e[+-]?[0-9]+)?|\([0-9./\s]+\))\s*(?=pi|π)")]
    private static partial Regex Coefficient();

    [GeneratedRegex(@"^\s*([+-]?[0-9.]+)\s*(?:°|deg|degrees?)\s*$")]
    private static partial Regex Degrees();

    private static QFidelityException Refusal(string text, Exception? cause) =>
        new(
            ErrorId.InvalidArgument,
            $"{Excerpt.Of(text)} is not an angle. Give a finite number of radians, such as 0.5, pi/3 or 2pi/3; "
                + $"or degrees, such as 60deg.",
            cause
        );
}
