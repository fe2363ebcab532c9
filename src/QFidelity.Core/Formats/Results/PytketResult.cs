namespace QFidelity.Formats.Results;

/// <summary>
/// pytket's BackendResult.to_dict(). A row's bits run from the top of its first byte, in the order of the list 'bits'.
/// With postprocess=True, to_dict() writes the bits from before the classical step and no trace of that step, so such
/// a file cannot be told from a poor device.
/// </summary>
internal static class PytketResult
{
    public static bool Recognizes(JsonItem item) => item.Find("bits") is { IsArray: true };

    public static void Read(JsonItem item, ResultReading reading)
    {
        JsonItem bits = item["bits"];
        string[] names = [.. bits.Items().Select(NameOf)];
        if (names.Length == 0 || !(item.Has("shots") || item.Has("counts")))
            throw item.Invalid(
                "this pytket result holds no measured bits. Run circuits that measure, with n_shots.",
                ErrorId.IncompleteCounts
            );
        if (item.Has("ppcirc"))
            throw item.Invalid(
                "these bits still need the post-processing circuit 'ppcirc'. "
                    + "Save get_counts(), which applies it, and give -BitOrder Qubit0First."
            );

        int[] columns = NamedBits.Order(names, bits, reading);
        CircuitResult result = reading.Start(item, ResultLabel.Of(item));
        result.Registers = NamedBits.Registers(columns.Select(column => new ClassicalRegister(names[column], 1)));
        if (names.DistinctBy(name => name.Split('[')[0]).Count() > 1)
            result.BitNames = [.. columns.Select(column => names[column])];
        if (item.Find("shots") is { } shots)
        {
            reading.AddShots(result, RowsOf(shots), KeyOf);
            return;
        }

        foreach (JsonItem entry in item["counts"].Items())
        {
            if (reading.Document.Shots(RowsOf(entry["outcome"]), KeyOf).Take(2).ToList() is not [string key])
                throw entry["outcome"].Expected("one row");
            reading.Add(result, key, entry["count"].Count());
        }

        JsonItem RowsOf(JsonItem packed) =>
            packed["width"].Integer(0) == columns.Length
                ? packed["array"]
                : throw packed["width"].Expected(Invariant($"{columns.Length}, the length of 'bits'"));

        string KeyOf(JsonItem row)
        {
            byte[] bytes = [.. row.Items().Select(value => (byte)value.Integer(0, byte.MaxValue))];
            if (bytes.Length != (columns.Length + 7) / 8)
                throw row.Expected(Invariant($"the bytes of {columns.Length} bits"));
            return string.Concat(columns.Select(column => KeyText.PackedBit(bytes, column)));
        }
    }

    private static string NameOf(JsonItem bit)
    {
        if (bit.Items().ToList() is not [var register, var indices])
            throw bit.Expected("a register and an index");
        return $"{register.Text()}[{string.Join(",", indices.Items().Select(index => index.Integer(0)))}]";
    }
}
