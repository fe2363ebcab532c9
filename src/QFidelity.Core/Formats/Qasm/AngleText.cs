using Superpower;
using Superpower.Model;

namespace QFidelity.Formats.Qasm;

/// <summary>Reads an angle as a person types it: 0.5, pi/3, 2*π/3.</summary>
internal static class AngleText
{
    public static double Parse(string text)
    {
        try
        {
            // The lexer would take the end of pi//3 for a comment.
            if (text.Contains("//", StringComparison.Ordinal))
                throw Refusal(text, cause: null);

            var lexer = new QasmLexer(text.ToLowerInvariant().Replace('\u2212', '-'), CancellationToken.None);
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

    private static QFidelityException Refusal(string text, Exception? cause) =>
        new(
            ErrorId.InvalidArgument,
            $"{Excerpt.Of(text)} is not an angle. Give a finite number of radians, such as 0.5, pi/3 or 2*pi/3.",
            cause
        );
}
