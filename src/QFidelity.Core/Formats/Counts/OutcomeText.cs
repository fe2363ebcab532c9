namespace QFidelity.Formats.Counts;

/// <summary>Outcomes as files spell them.</summary>
internal static class OutcomeText
{
    /// <inheritdoc cref="TableOutcome.Bits"/>
    public static string? Bits(string text) => TableOutcome.Bits(text);

    /// <summary>Puts bit 0 first.</summary>
    public static string Ordered(string bits, BitOrder order) =>
        order == BitOrder.Qubit0Last ? Algebra.Bits.Reversed(bits) : bits;
}
