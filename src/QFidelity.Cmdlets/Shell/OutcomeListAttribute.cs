namespace QFidelity.Cmdlets;

/// <summary>
/// Goes on a parameter that takes outcomes. PowerShell reads 01 as a number, but remembers how it was typed.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class OutcomeListAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        Values.Unwrap(inputData) is object[] items ? Array.ConvertAll(items, AsTyped) : AsTyped(inputData);

    private static object? AsTyped(object? item) =>
        item is PSObject { BaseObject: IFormattable } number ? number.ToString() : item;
}
