namespace QFidelity.Formats.Counts;

/// <summary>
/// pytket's BackendResult.to_dict(). A row's bits run from the top of its first byte, in the order of the list 'bits'.
/// </summary>
internal static class PytketResult
{
    public static bool Recognizes(JsonItem item) => item.Find("bits") is { IsArray: true };

    public static void Read(JsonItem item, CountReading reading)
    {
        var bits = item["bits"];
        int[] columns = NamedBits.Order([.. bits.Items().Select(Name)], bits, reading);
        if (columns.Length == 0 || !(item.Has("shots") || item.Has("counts")))
            throw item.Invalid(
                "this pytket result holds no measured bits. Run circuits that measure, with n_shots.",
                ErrorId.IncompleteCounts
            );

        var circuit = reading.StartNext(item.Where);
        if (item.Find("shots") is { } shots)
        {
            foreach (string outcome in Outcomes(shots, columns))
                reading.Add(circuit, outcome, 1);
            return;
        }
        foreach (var entry in item["counts"].Items())
        {
            string outcome = Outcomes(entry["outcome"], columns).ToList() is [var only]
                ? only
                : throw entry["outcome"].Expected("one row");
            reading.Add(circuit, outcome, entry["count"].Count());
        }
    }

    private static string Name(JsonItem bit) =>
        bit.Items().ToList() is [var register, var indices]
            ? $"{register.Text()}[{string.Join(",", indices.Items().Select(index => index.Integer(0)))}]"
            : throw bit.Expected("a register and an index");

    private static IEnumerable<string> Outcomes(JsonItem packed, int[] columns)
    {
        if (packed["width"].Integer(0) != columns.Length)
            throw packed["width"].Expected(Invariant($"{columns.Length}, the length of 'bits'"));
        foreach (var row in packed["array"].Items())
        {
            byte[] bytes = [.. row.Items().Select(value => (byte)value.Integer(0, byte.MaxValue))];
            if (bytes.Length != (columns.Length + 7) / 8)
                throw row.Expected(Invariant($"the bytes of {columns.Length} bits"));
            yield return string.Concat(columns.Select(column => OutcomeText.PackedBit(bytes, column)));
        }
    }
}
