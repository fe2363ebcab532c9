namespace QFidelity.Formats.Counts;

/// <summary>One SDK's way to write results as JSON.</summary>
/// <param name="Format">Its name for -Format.</param>
/// <param name="Order">The bit order that it fixes; null if it has none.</param>
/// <param name="Recognizes">Whether an object has its shape.</param>
/// <param name="Read">Adds the object's circuits.</param>
internal sealed record ResultFormat(
    CountFormat Format,
    BitOrder? Order,
    Func<JsonItem, bool> Recognizes,
    Action<JsonItem, CountReading> Read
);

/// <summary>Reads a JSON file that holds one result, or lists of them.</summary>
internal static class ResultFile
{
    /// <summary>The first that recognises a result reads it.</summary>
    private static readonly ResultFormat[] Formats =
    [
        new(CountFormat.QiskitSampler, BitOrder.Qubit0Last, QiskitSamplerResult.Recognizes, QiskitSamplerResult.Read),
        new(CountFormat.Qiskit, BitOrder.Qubit0Last, QiskitResult.Recognizes, QiskitResult.Read),
        new(CountFormat.Braket, BitOrder.Qubit0First, BraketResult.Recognizes, BraketResult.Read),
        new(CountFormat.Cirq, BitOrder.Qubit0First, CirqResult.Recognizes, CirqResult.Read),
        new(CountFormat.Pytket, BitOrder.Qubit0First, PytketResult.Recognizes, PytketResult.Read),
        new(CountFormat.IonQ, BitOrder.Qubit0Last, IonQResult.Recognizes, IonQResult.Read),
        new(CountFormat.Dictionary, null, CountDictionary.Recognizes, CountDictionary.Read),
    ];

    public static void Read(string path, CountReading reading)
    {
        // Python prints a dictionary with single quotes.
        string text = TextFile.Read(path, Limits.FileBytes);
        using var document = JsonFile.Parse(text.Contains('"') ? text : text.Replace('\'', '"'), path);
        Read(new JsonItem(document.RootElement, path), reading);
    }

    /// <summary>
    /// The value inside a __type__ and __value__ pair of Qiskit's RuntimeEncoder; any other item as it is.
    /// </summary>
    public static JsonItem Unwrap(JsonItem item) =>
        item.Find("__value__") is { } value ? value with { Path = item.Path } : item;

    private static void Read(JsonItem item, CountReading reading)
    {
        item = Unwrap(item);
        if (item.IsArray)
        {
            foreach (var result in item.Items())
                Read(result, reading);
            return;
        }

        var options = reading.Options;
        var format = Array.Find(Formats, format =>
            options.Format is { } chosen ? format.Format == chosen : format.Recognizes(item)
        )
            ?? throw item.Invalid(
                $"{Excerpt.Of(item.Element.GetRawText().ReplaceLineEndings(""))} is no known kind of result. Save "
                    + $"the SDK's own result, or raw counts such as {{\"01\": 5}}, and keep other files, such as "
                    + $"plan.json, out of a wildcard. The formats are "
                    + $"{string.Join(", ", Enum.GetNames<CountFormat>())}."
            );
        format.Read(item, reading);
        if (options.BitOrder is { } given && format.Order is { } own && given != own)
            reading.WarnOnce(
                "order",
                $"{item.File}: -BitOrder {given} is ignored, as {format.Format} results fix their own order."
            );
    }
}
