using Superpower.Model;

namespace QFidelity.Formats.Qasm;

/// <summary>The parts of OpenQASM 3 that our grammar leaves out, so that each is refused by its name.</summary>
internal static class UnsupportedSyntax
{
    /// <summary>Refuses a statement that starts with a keyword that we do not support.</summary>
    public static void RefuseKeyword(string word, Token<Lexeme>[] tokens)
    {
        switch (word)
        {
            case "while":
                throw new QFidelityException(
                    ErrorId.InvalidTarget,
                    $"'while' is not supported: a target has a fixed number of measurements. {QasmError.WriteItOut}"
                );
            case "input":
                throw QasmError.Invalid(
                    "'input' leaves a parameter without a value. Give every parameter a number before exporting "
                        + "the circuit."
                );
            case "extern" or "defcal" or "defcalgrammar" or "cal" or "array" or "complex":

            // Version 2 lets a gate have these names.
            case "break"
            or "continue"
            or "end" when tokens.Length == 2:
                throw QasmError.Unsupported(Excerpt.Of(word));
        }
    }

    /// <summary>
    /// Refuses a statement that could not be parsed, if a feature that we do not support explains that.
    /// </summary>
    public static void RefuseFeature(Token<Lexeme>[] tokens)
    {
        Stack<string> brackets = [];
        string previous = "";
        foreach (string word in tokens.Select(token => token.ToStringValue()))
        {
            if (word is "array" or "complex" or "durationof" or "~=")
                throw QasmError.Unsupported(Excerpt.Of(word));
            if (word == "++" && !tokens[0].Span.EqualsValue("let"))
                throw QasmError.Unsupported("'++' outside a let", "Give the joined registers a name with let.");

            bool isSecondIndex = word == "," && brackets.TryPeek(out string? inner) && inner == "[";
            if (isSecondIndex || (word == "[" && previous is "]" or ")"))
                throw QasmError.Unsupported(
                    "More than one index, or an index on an expression,",
                    "Give a name and one index."
                );

            if (word is "(" or "[" or "{")
                brackets.Push(word);
            else if (word is ")" or "]" or "}")
                brackets.TryPop(out _);
            previous = word;
        }

        if (
            tokens is [_, _, ..]
            && ExpressionGrammar.Formula(new(tokens)) is { HasValue: true } formula
            && formula.Remainder.Position == tokens.Length - 1
            && previous == ";"
        )
            throw QasmError.Unsupported("An expression that stands alone as a statement", "Remove it.");
    }
}
