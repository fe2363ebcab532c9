namespace QFidelity.Cmdlets;

/// <summary>
/// Goes on every parameter whose type is an enum. Given a list, PowerShell joins the values bit by bit, so that
/// Efficient, Direct would mean Global.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ChoiceAttribute : ArgumentTransformationAttribute
{
    /// <summary>Whether the parameter is a list of choices.</summary>
    public bool Several { get; init; }

    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData)
    {
        object?[] choices = [.. (Values.AsList(inputData) ?? [Values.Unwrap(inputData)]).SelectMany(Split)];
        if (Several)
            return Values.Unwrap(inputData) is null ? null : choices;
        if (choices.Length == 1)
            return choices[0];
        throw new ArgumentTransformationMetadataException(
            $"It takes one choice, and {Excerpt.Of(string.Join(", ", choices))} is a list. "
                + $"Run the command once for each."
        );
    }

    private static IEnumerable<object?> Split(object? choice) =>
        choice is string text ? text.Split(',', StringSplitOptions.TrimEntries) : [choice];
}
