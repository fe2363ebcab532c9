namespace QFidelity.Formats.Results;

/// <summary>Orders bits that an SDK names without saying how the circuit declared them.</summary>
internal static class NamedBits
{
    /// <summary>
    /// The positions of the names, by name: c_2 before c_10. Warns if that orders different registers.
    /// </summary>
    public static int[] Order(IReadOnlyList<string> names, JsonItem place, ResultReading reading)
    {
        int[] order = ByName(names);
        IEnumerable<string> registers = names.Select(RegisterOf).Distinct();
        if (reading.Options.FinalBits > 0)
            registers = registers.Where(register => register != FinalBits.RegisterName);
        if (registers.Count() > 1)
        {
            string listed = Excerpt.Of(string.Join(" ", order.Select(index => names[index])));
            reading.WarnOnce(
                "registers",
                $"{place.Where}: the file does not say which register comes first, so outcomes list them by name: "
                    + $"{listed}."
            );
        }

        return order;
    }

    public static int[] ByName(IReadOnlyList<string> names) =>
        [.. Enumerable.Range(0, names.Count).OrderBy(index => names[index], NaturalOrder.Instance)];

    /// <summary>
    /// Joins neighbours that belong to one register, such as c_0 and c_1, under the name of the first.
    /// </summary>
    public static List<ClassicalRegister> Registers(IEnumerable<ClassicalRegister> parts)
    {
        List<ClassicalRegister> registers = [];
        foreach (ClassicalRegister part in parts)
        {
            if (registers is [.., var last] && RegisterOf(last.Name) == RegisterOf(part.Name))
                registers[^1] = last with { Width = last.Width + part.Width };
            else
                registers.Add(part);
        }

        return registers;
    }

    /// <summary>A name without its numbers: c for c_2 and for c[2].</summary>
    public static string RegisterOf(string? name) =>
        string.Concat((name ?? "").Where(letter => !char.IsAsciiDigit(letter))).TrimEnd('_', '[', ']');
}
