using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace QFidelity.Files;

/// <summary>
/// Reads a complex number that is typed as a formula: 1/sqrt(2), -I/Sqrt[2], (1+i)/2, exp(i*pi/4)/√2.
/// </summary>
internal sealed partial class ComplexFormula
{
    private const int LongestFormula = 2 * Limits.Nesting;

    private static readonly Complex Invalid = Complex.NaN;

    private readonly Queue<Token> _tokens;

    private readonly record struct Token(string Text, bool FollowsSpace);

    private ComplexFormula(string text) =>
        _tokens = new(
            Tokens()
                .Matches(text)
                .Select(match => new Token(match.Value.TrimStart(), char.IsWhiteSpace(match.Value[0])))
        );

    private string Next => _tokens.TryPeek(out Token token) ? token.Text : "";

    /// <summary>False for anything else, and for NaN and infinity. The decimal mark is a point.</summary>
    public static bool TryParse(string text, out Complex value)
    {
        value = default;
        if (text.Length > LongestFormula || !HasOperation().IsMatch(text) || IsDate().IsMatch(text))
            return false;
        var formula = new ComplexFormula(
            text.ToLowerInvariant().Replace('\u2212', '-').Replace("*^", "e", StringComparison.Ordinal)
        );
        value = formula.Sum();
        return formula.Next.Length == 0 && Complex.IsFinite(value);
    }

    private bool Take(params string[] texts) => texts.Contains(Next) && _tokens.TryDequeue(out _);

    private Complex Sum()
    {
        Complex sum = Product();
        while (Next is "+" or "-")
            sum += Product();
        return sum;
    }

    private Complex Product()
    {
        Complex product = Signed();
        bool followsDivisor = false;
        while (true)
        {
            if (Take("*", "·", "×"))
            {
                product *= Signed();
                followsDivisor = false;
            }
            else if (Take("/"))
            {
                product /= Signed();
                followsDivisor = true;
            }
            else if (Next is "(" or "√" || (Next is [char first, ..] && char.IsLetter(first)))
            {
                // In 1/2i, some mean the i to divide and some to multiply.
                bool isAmbiguous = followsDivisor && !_tokens.Peek().FollowsSpace;
                Complex factor = Power();
                product *= isAmbiguous ? Invalid : factor;
            }
            else
                return product;
        }
    }

    private Complex Signed()
    {
        if (Take("-"))
            return -Signed();
        return Take("+") ? Signed() : Power();
    }

    private Complex Power()
    {
        Complex value = Atom();
        return Take("^", "**") ? Complex.Pow(WithoutNegativeZero(value), Signed()) : value;
    }

    private Complex Atom()
    {
        if (Take("(", "["))
        {
            Complex inner = Sum();
            return Take(")", "]") ? inner : Invalid;
        }

        if (!_tokens.TryDequeue(out Token token))
            return Invalid;
        if (token.Text is [>= '0' and <= '9', ..] or ['.', _, ..])
            return double.Parse(token.Text, NumberStyles.Float, CultureInfo.InvariantCulture);

        return token.Text[(token.Text.LastIndexOf('.') + 1)..] switch
        {
            "i" or "j" or "im" => Complex.ImaginaryOne,
            "pi" or "π" => Math.PI,
            "e" => Math.E,
            "sqrt" or "√" => Complex.Sqrt(WithoutNegativeZero(Atom())),
            "exp" => Complex.Exp(Atom()),
            "cos" => Complex.Cos(Atom()),
            "sin" => Complex.Sin(Atom()),
            "float64" or "complex128" => Atom(),
            _ => Invalid,
        };
    }

    /// <summary>Negating 1 gives −1 − 0i, which lies below the branch cut of a root.</summary>
    private static Complex WithoutNegativeZero(Complex value) => new(value.Real, value.Imaginary + 0.0);

    [GeneratedRegex(
        @"\s*(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
            + @"|(?:(?:np|numpy|c?math)\.)?(?:float64|complex128|[a-z]+)|\*\*|\S)"
    )]
    private static partial Regex Tokens();

    /// <summary>Without one of these the text is a plain number, whose spellings are stricter.</summary>
    [GeneratedRegex(@"[/*^√·×]|[a-zA-Z]{2}")]
    private static partial Regex HasOperation();

    /// <summary>A spreadsheet turns 1/2 into a date.</summary>
    [GeneratedRegex("^[0-9]+/[0-9]+/[0-9]+$")]
    private static partial Regex IsDate();
}
