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
            var tokens = new QasmLexer(
                text.ToLowerInvariant().Replace('\u2212', '-'),
                CancellationToken.None
            ).NextStatement();
            var result = ExpressionGrammar.Sum.AtEnd()(new TokenList<Lexeme>(tokens));

            // The lexer would take the end of pi//3 for a comment.
            return result.HasValue && !text.Contains("//", StringComparison.Ordinal)
                ? new Scope([]).Finite(result.Value)
                : throw Refusal(text, cause: null);
        }
        catch (QFidelityException error) when (error.Id != ErrorId.InvalidArgument)
        {
            throw Refusal(text, error);
        }
    }

    private static QFidelityException Refusal(string text, Exception? cause) =>
        new(
            ErrorId.InvalidArgument,
            $"{QasmError.Quote(text)} is not an angle. Give a finite number of radians, such as 0.5, pi/3 or 2*pi/3.",
            cause
        );
}
