namespace QFidelity.Formats.Counts;

/// <summary>Orders bits that an SDK names without saying how the circuit declared them.</summary>
internal static class NamedBits
{
    /// <summary>
    /// The positions of the names, by name: c_2 before c_10. Warns if that orders different registers.
    /// </summary>
    public static int[] Order(IReadOnlyList<string> names, JsonItem place, CountReading reading)
    {
        int[] order = [.. Enumerable.Range(0, names.Count).OrderBy(index => names[index], NaturalOrder.Instance)];
        if (names.Select(name => string.Concat(name.Where(c => !char.IsAsciiDigit(c)))).Distinct().Skip(1).Any())
            reading.WarnOnce(
                "registers",
                $"{place.Where}: the file does not say which register comes first, so outcomes list them by name: "
                    + $"{Excerpt.Of(string.Join(" ", order.Select(index => names[index])))}."
            );
        return order;
    }
}
