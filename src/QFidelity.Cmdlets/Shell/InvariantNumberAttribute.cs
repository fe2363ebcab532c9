using System.Globalization;

namespace QFidelity.Cmdlets;

/// <summary>
/// Goes on every numeric parameter, single or array. PowerShell binds text to a compiled cmdlet by the current
/// culture and skips group separators, so that '0.1' is 1 in Germany and '0,1' is 1 in America.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class InvariantNumberAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        object? value = Values.Unwrap(inputData);
        return Values.AsList(value) is { } items ? items.Select(Number).ToArray() : Number(value);
    }

    private static object? Number(object? value)
    {
        // An inner list would be joined into text, and that text read by the current culture.
        if (Values.AsList(value) is not null)
            throw new ArgumentTransformationMetadataException(
                "A list stands where one number should. Give a flat list of numbers."
            );
        if (value is not string text)
            return value;

        // Whole numbers are tried first, because a double cannot hold every seed or shot count.
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long whole))
            return whole;
        if (ulong.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out ulong large))
            return large;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double real))
            return real;
        throw new ArgumentTransformationMetadataException(
            $"'{text}' is not a number. Write digits, with a point for any decimals and no separators or units, as "
                + $"in 2, 0.25 or 1e6."
        );
    }
}
