namespace QFidelity.Cmdlets;

/// <summary>
/// Goes on a parameter whose text may look like a number. PowerShell reads both 01 and +1 as 1, and those are different
/// kets.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class QuotedAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        IEnumerable<object?> items = Values.AsList(inputData) ?? [Values.Unwrap(inputData)];
        if (items.OfType<IFormattable>().FirstOrDefault() is not { } number)
            return inputData;

        throw new ArgumentTransformationMetadataException(
            Invariant(
                $"{number} is a number, so any leading zeros or sign are lost. "
                    + $"Put kets in quotes, as in '01', or write Z+Z-."
            )
        );
    }
}
