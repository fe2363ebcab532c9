using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace QFidelity.Files;

/// <summary>
/// Reads a complex number as Python, MATLAB, Julia or Excel write it: (0.5+0.5j), 0.5 - 0.5i, -i, [0.5, 0.5]; or a
/// formula.
/// </summary>
internal static partial class ComplexText
{
    private const string Unsigned = @"(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?>e[+-]?[0-9]+)?";

    /// <summary>False for anything else, and for NaN and infinity. The decimal mark is a point.</summary>
    public static bool TryParse(string text, out Complex value)
    {
        value = default;
        string plain = text.Replace('\u2212', '-').Trim();
        Match match = Pair().Match(plain);

        // Python brackets only sums. A bracketed real number is a spreadsheet's way to write a negative one.
        bool isBracketedSum = plain is ['(', .., ')'] && plain.AsSpan().ContainsAny("ijIJ");
        if (!match.Success)
            match = Sum().Match(isBracketedSum ? plain[1..^1].Trim() : plain);
        if (!match.Success)
            return ComplexFormula.TryParse(plain, out value);

        double imaginary = Number(match.Groups["im"], absent: match.Groups["unit"].Success ? 1 : 0);
        int minuses = match.Groups["sign"].ValueSpan.Count('-');
        value = new Complex(Number(match.Groups["re"], absent: 0), minuses % 2 == 0 ? imaginary : -imaginary);
        return Complex.IsFinite(value);
    }

    private static double Number(Group group, double absent) =>
        group.Success ? double.Parse(group.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture) : absent;

    [GeneratedRegex(
        $@"^[\[(<]\s*(?<re>[+-]?{Unsigned})\s*[,;]\s*(?<im>[+-]?{Unsigned})\s*[\])>]$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Pair();

    // Older numpy.savetxt writes a negative imaginary part as "+-".
    [GeneratedRegex(
        $@"^(?=.)(?:(?<re>[+-]?{Unsigned})(?>\s*)(?=[+-]|$))?"
            + $@"(?:(?<sign>\+(?>\s*)-|[+-]?)(?>\s*)"
            + $@"(?:(?<im>{Unsigned})(?>\s*)\*?(?>\s*))?(?<unit>im|[ij]))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Sum();
}
