using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;

namespace QFidelity;

/// <summary>The one place that turns a number or text into a raw count.</summary>
internal static partial class CountValue
{
    private const string RawOnly = "Mitigated values and probabilities cannot be used: the guarantee needs raw counts.";

    /// <summary>A probability times a number of shots misses a whole number by rounding alone.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Throws InvalidCounts for anything but a whole number from 0 to <see cref="Limits.Shots"/>.</summary>
    /// <param name="value">A number of any type, or text.</param>
    /// <param name="where">The start of the message: "Setting 3, outcome 01".</param>
    public static long From(object? value, string where) =>
        TryFrom(value, out long count, out string? problem)
            ? count
            : throw new QFidelityException(ErrorId.InvalidCounts, $"{where}: {problem}");

    /// <summary>As <see cref="From"/>, for loops that word the place only on failure.</summary>
    public static bool TryFrom(object? value, out long count, [NotNullWhen(false)] out string? problem)
    {
        count = value switch
        {
            long whole => whole,
            int whole => whole,
            _ => -1,
        };
        problem = null;
        return count is >= 0 and <= Limits.Shots
            || value switch
            {
                double or float or decimal => TryNumber(
                    Convert.ToString(value, CultureInfo.InvariantCulture),
                    out count,
                    out problem
                ),
                _ => TryParse(Convert.ToString(value, CultureInfo.InvariantCulture), out count, out problem),
            };
    }

    /// <summary>
    /// Reads 1234, 1234.0, 1234,0, 1.234E3, 1 234 and 1,234,567. It refuses 1,234 and 1.234: see
    /// <see cref="IsAmbiguous"/>.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out long count, [NotNullWhen(false)] out string? problem)
    {
        text = text.Trim();
        problem = null;
        if (long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out count) && count <= Limits.Shots)
            return true;
        if (IsAmbiguous(text))
        {
            problem =
                $"the count {Excerpt.Of(text)} has either a thousands separator or a decimal mark. "
                + $"Write whole numbers without separators. {RawOnly}";
            return false;
        }

        string plain = text.ToString().Replace('\u2212', '-');
        if (Grouped().Match(plain) is { Success: true } grouped)
            plain = plain.Replace(grouped.Groups["mark"].Value, "", StringComparison.Ordinal);
        return TryNumber(plain.Replace(',', '.'), out count, out problem);
    }

    /// <summary>Whether the text is like 1,234 or 1.000: thousands in one locale and a fraction in another.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text) => OneMark().IsMatch(text);

    /// <summary>The sum of two counts, or LimitExceeded.</summary>
    public static long Add(long first, long second)
    {
        if (first > Limits.Shots - second)
            Limits.Check(
                Math.BitIncrement((double)first + second),
                Limits.Shots,
                "The shots",
                "Check that the counts are right."
            );
        return first + second;
    }

    /// <summary>Reads a number in the invariant culture, as JSON holds it.</summary>
    public static bool TryNumber(ReadOnlySpan<char> text, out long count, [NotNullWhen(false)] out string? problem)
    {
        problem =
            !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || double.IsNaN(number)
                ? "is not a number. Give a whole number of shots."
            : number < -Rounding ? $"is negative. {RawOnly}"
            : number > Limits.Shots ? Invariant($"is above the limit of {Limits.Shots:N0} shots.")
            : Math.Abs(number - Math.Round(number)) > Rounding ? $"is not a whole number. {RawOnly}"
            : null;
        if (problem is not null)
        {
            (count, problem) = (0, $"the count {Excerpt.Of(text)} {problem}");
            return false;
        }

        // A double drops digits above 2^53.
        count = long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long exact)
            ? Math.Min(exact, Limits.Shots)
            : (long)Math.Round(number);
        return true;
    }

    [GeneratedRegex("^[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex OneMark();

    [GeneratedRegex(
        @"^[1-9][0-9]{0,2}(?<mark>[.,'\u2019 \u00A0\u202F\u2009])[0-9]{3}"
            + @"(?:\k<mark>[0-9]{3})*(?:(?!\k<mark>)[.,][0-9]+)?$"
    )]
    private static partial Regex Grouped();
}
