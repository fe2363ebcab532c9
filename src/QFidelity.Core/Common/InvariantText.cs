using System.Globalization;
using System.Runtime.CompilerServices;

namespace QFidelity;

/// <summary>
/// Interpolated text whose numbers read the same in every culture. Unlike a FormattableString, it may be written as
/// several pieces joined by +, so that a long message fits the page.
/// </summary>
[InterpolatedStringHandler]
internal ref struct InvariantText(int literalLength, int formattedCount)
{
    private DefaultInterpolatedStringHandler _text = new(literalLength, formattedCount, CultureInfo.InvariantCulture);

    public static string Invariant(ref InvariantText text) => text._text.ToStringAndClear();

    public void AppendLiteral(string literal) => _text.AppendLiteral(literal);

    public void AppendFormatted<T>(T value, int alignment = 0, string? format = null) =>
        _text.AppendFormatted(value, alignment, format);
}
