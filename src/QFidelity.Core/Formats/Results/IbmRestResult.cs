namespace QFidelity.Formats.Results;

/// <summary>
/// A Sampler V2 result as IBM's REST API returns it. Each register lists a hexadecimal number for each shot, whose
/// lowest bit is the register's bit 0. With a table of parameters it lists such a list for each row.
/// </summary>
internal static class IbmRestResult
{
    public static bool Recognizes(JsonItem item) =>
        IsPub(item) || (item.Find("results") is { IsArray: true } pubs && pubs.Items().Take(1).Any(IsPub));

    public static void Read(JsonItem item, ResultReading reading)
    {
        foreach (JsonItem pub in item.Find("results")?.Items() ?? [item])
            reading.Labelled(ResultLabel.Of(pub), () => ReadPub(pub, reading));
    }

    private static bool IsPub(JsonItem item) =>
        item.Find("data") is { IsObject: true } data && data.Members().Any(register => register.Value.Has("samples"));

    private static void ReadPub(JsonItem pub, ResultReading reading)
    {
        JsonItem data = pub["data"];
        List<Field> listed = [.. data.Members().Select(member => FieldOf(member.Name, member.Value, reading.Document))];
        double bits = listed.Sum(field => (double)field.Register.Width);
        Limits.Check(
            bits,
            Limits.DeclaredBits,
            $"The classical bits of {data.Where}",
            "Check that it is the right file."
        );
        if (bits == 0 || listed.Exists(field => field.Rows.Count != listed[0].Rows.Count))
            throw Unequal(data);

        int[] order = NamedBits.Order([.. listed.Select(field => field.Register.Name!)], data, reading);
        Field[] fields = [.. order.Select(index => listed[index])];
        ClassicalRegister[] registers = [.. fields.Select(field => field.Register)];
        string[]? names =
            registers.Length < 2
                ? null
                :
                [
                    .. registers.SelectMany(register =>
                        Enumerable.Range(0, register.Width).Select(bit => NamedOutcomes.BitName(register.Name!, bit))
                    ),
                ];
        for (int row = 0; row < fields[0].Rows.Count; row++)
        {
            CircuitResult result = reading.Start(pub);
            result.Registers = registers;
            result.BitNames = names;
            List<IEnumerable<string>> columns = [.. fields.Select(field => field.Shots(row, reading.Document))];
            foreach (string key in columns.Count == 1 ? columns[0] : SideBySide(columns, data))
                reading.Add(result, key, 1);
        }
    }

    private static Field FieldOf(string name, JsonItem field, ResultDocument document) =>
        new(new ClassicalRegister(name, field["num_bits"].Integer(0)), [.. RowsOf(field["samples"], document)]);

    private static IEnumerable<JsonItem> RowsOf(JsonItem samples, ResultDocument document)
    {
        bool isTable = !document.HoldsShots(samples) && samples.Items().Any(item => item.IsArray);
        return isTable ? samples.Items().SelectMany(row => RowsOf(row, document)) : [samples];
    }

    /// <summary>Joins the registers shot by shot.</summary>
    private static IEnumerable<string> SideBySide(List<IEnumerable<string>> columns, JsonItem place)
    {
        List<IEnumerator<string>> readers = [.. columns.Select(column => column.GetEnumerator())];
        while (readers.Count(reader => reader.MoveNext()) is > 0 and int going)
            yield return going == readers.Count
                ? string.Concat(readers.Select(reader => reader.Current))
                : throw Unequal(place);
    }

    private static QFidelityException Unequal(JsonItem data) =>
        data.Invalid("expected classical registers with equal numbers of shots. Check that the circuit measures.");

    /// <param name="Register">Its name and bits.</param>
    /// <param name="Rows">A list of shots for each set of parameters.</param>
    private sealed record Field(ClassicalRegister Register, List<JsonItem> Rows)
    {
        public IEnumerable<string> Shots(int row, ResultDocument document) => document.Shots(Rows[row], BitsOf);

        private string BitsOf(JsonItem shot) =>
            KeyText.IsHex(shot.Text())
                ? KeyText.LowestFirst(shot.Text(), Register.Width, shot.Where)
                : throw shot.Expected("a hexadecimal number such as \"0x3\"");
    }
}
