namespace QFidelity.Targets;

/// <summary>
/// Names the effects of a tensor product: the outcome ab stands for the effect of a together with that of b.
/// </summary>
internal static class JoinedEffects
{
    /// <summary>
    /// By outcome number. Null if no operand is a dilated POVM, or if the outcomes are too many to list.
    /// </summary>
    public static List<string?>? Of(IReadOnlyList<Pvm> operands)
    {
        if (
            operands.All(operand => operand.EffectNames is null)
            || operands.Sum(operand => (long)operand.OutcomeBits) > Limits.JoinedEffectBits
        )
            return null;
        List<string?> joined = [.. Names(operands[0])];
        foreach (Pvm operand in operands.Skip(1))
            joined = [.. joined.SelectMany(first => Names(operand).Select(second => Together(first, second)))];
        return joined;
    }

    /// <summary>An outcome of an ordinary target stands for itself.</summary>
    private static IEnumerable<string?> Names(Pvm operand) =>
        operand.EffectNames
        ?? Enumerable
            .Range(0, 1 << operand.OutcomeBits)
            .Select(outcome => (string?)Bits.Text(outcome, operand.OutcomeBits));

    private static string? Together(string? first, string? second) =>
        first is null || second is null ? null : $"{first} x {second}";
}
