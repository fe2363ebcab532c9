using System.Globalization;
using System.Text.RegularExpressions;

namespace QFidelity.Cmdlets;

/// <summary>
/// Goes on a parameter that takes a time. Text must start with the year, since 03/04/2026 is another day in another
/// culture. A time without a zone is local.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed partial class InvariantTimeAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        object? value = Values.Unwrap(inputData);
        try
        {
            return value switch
            {
                null or DateTimeOffset => value,
                DateTime time => new DateTimeOffset(time),
                string text when YearFirst().IsMatch(text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture),
                _ => throw NoTime(value),
            };
        }
        catch (Exception failure) when (failure is FormatException or ArgumentOutOfRangeException)
        {
            throw NoTime(value);
        }
    }

    private static ArgumentTransformationMetadataException NoTime(object? value) =>
        new(
            $"'{value}' is not a time. Give a DateTime, or text with the year first, such as '2026-03-04 14:30' or "
                + $"'2026-03-04T13:30Z'."
        );

    [GeneratedRegex(@"^\s*\d{4}[-/.]\d")]
    private static partial Regex YearFirst();
}
