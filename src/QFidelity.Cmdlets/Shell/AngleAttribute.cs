namespace QFidelity.Cmdlets;

/// <summary>
/// Stands in for [InvariantNumber] on a parameter in radians, so that it also takes text such as pi/3.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class AngleAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        try
        {
            return Values.Unwrap(inputData) is string text ? AngleText.Parse(text) : inputData;
        }
        catch (QFidelityException failure)
        {
            throw new ArgumentTransformationMetadataException(failure.Message, failure);
        }
    }
}
