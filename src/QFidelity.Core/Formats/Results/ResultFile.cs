using System.Text.Json;

namespace QFidelity.Formats.Results;

/// <summary>One SDK's way to write results as JSON.</summary>
/// <param name="Format">Its name for -Format.</param>
/// <param name="Order">The bit order that it fixes; null if it has none.</param>
/// <param name="Recognizes">Whether an object has its shape.</param>
/// <param name="Read">Adds the object's results.</param>
internal sealed record ResultFormat(
    CountFormat Format,
    BitOrder? Order,
    Func<JsonItem, bool> Recognizes,
    Action<JsonItem, ResultReading> Read
);

/// <summary>
/// Finds the results in a file, through the lists and dictionaries that a user's script put round them.
/// </summary>
internal static class ResultFile
{
    /// <summary>
    /// The first that recognises a result reads it. Under -Format, the last of that name reads the rest.
    /// </summary>
    private static readonly ResultFormat[] Formats =
    [
        new(CountFormat.QiskitSampler, BitOrder.Qubit0Last, IbmRestResult.Recognizes, IbmRestResult.Read),
        new(CountFormat.QiskitSampler, BitOrder.Qubit0Last, QiskitSamplerResult.Recognizes, QiskitSamplerResult.Read),
        new(CountFormat.Qiskit, BitOrder.Qubit0Last, QiskitResult.Recognizes, QiskitResult.Read),
        new(CountFormat.Braket, BitOrder.Qubit0First, BraketResult.Recognizes, BraketResult.Read),
        new(CountFormat.Cirq, BitOrder.Qubit0First, CirqResult.Recognizes, CirqResult.Read),
        new(CountFormat.Pytket, BitOrder.Qubit0First, PytketResult.Recognizes, PytketResult.Read),
        new(CountFormat.IonQ, BitOrder.Qubit0Last, IonQResult.Recognizes, IonQResult.Read),
        new(CountFormat.Dictionary, null, BareCounts.Recognizes, BareCounts.Read),
    ];

    /// <summary>The members under which a script saves a result beside its labels, the preferred first.</summary>
    private static readonly string[] Contents = ["counts", "result", "memory", "bitstrings"];

    /// <summary>Members beside a result that cannot change its meaning.</summary>
    private static readonly string[] Remarks =
    [
        "shots",
        "job",
        "job_id",
        "backend",
        "device",
        "date",
        "time",
        "timestamp",
        "note",
        "pass",
    ];

    public static void Read(string path, ResultReading reading)
    {
        using var document = new ResultDocument(path, reading.Cancellation);
        reading.Document = document;
        List<CircuitResult> results = reading.Labelled(ResultLabel.None, () => Read(document.Root, reading));

        foreach (CircuitResult result in results)
        {
            foreach (ClassicalRegister register in result.Registers)
                result.Label = result.Label.And(ResultLabel.OfRegister(register.Name), result.Where);
        }

        // A file may be named after its circuit's file.
        if (results is [{ IsPooled: false } only] && ResultLabel.OfName(Path.GetFileName(path)) is var name)
            only.Label = only.Label.And(name, path);
    }

    /// <summary>
    /// The value inside a __type__ and __value__ pair of Qiskit's RuntimeEncoder; any other item as it is.
    /// </summary>
    public static JsonItem Unwrap(JsonItem item) =>
        item.Find("__value__") is { } value ? value with { Path = item.Path } : item;

    private static void Read(JsonItem item, ResultReading reading)
    {
        item = Unwrap(item);
        CountFormat? chosen = reading.Options.Format;
        ResultFormat[] candidates = Array.FindAll(Formats, format => chosen is null || format.Format == chosen);
        if (item.IsArray && !HoldsShots(item, reading))
        {
            foreach (JsonItem result in item.Items())
                Read(result, reading);
        }
        else if (item.IsArray)
        {
            ReadAs(candidates[^1], item, reading);
        }
        else if (IsByNumber(item))
        {
            foreach ((string key, JsonItem value) in item.Members())
                reading.Labelled(ResultLabel.OfNumber(key), () => Read(value, reading));
        }
        else if (IsByName(item))
        {
            ReadByName(item, reading);
        }
        else if (Array.Find(candidates, format => format.Recognizes(item)) is { } format)
        {
            ReadAs(format, item, reading);
        }
        else if (ContentOf(item) is { } content)
        {
            ReadRecord(item, content, reading);
        }
        else
        {
            ReadAs(chosen is null ? throw Unknown(item) : candidates[^1], item, reading);
        }
    }

    /// <summary>IonQ's shots may be bare numbers. For others, a list of numbers could be counts by outcome.</summary>
    private static bool HoldsShots(JsonItem list, ResultReading reading) =>
        reading.Document.HoldsShots(list)
        || (
            reading.Options.Format == CountFormat.IonQ
            && list.Items().Any(item => item.Element.ValueKind == JsonValueKind.Number)
        );

    private static void ReadAs(ResultFormat format, JsonItem item, ResultReading reading)
    {
        format.Read(item, reading);
        bool usesGivenOrder =
            format.Order is null || (format.Format == CountFormat.IonQ && IonQResult.NeedsBitOrder(item));
        if (reading.Options.BitOrder is { } given && !usesGivenOrder && given != format.Order)
            reading.WarnOnce(
                "order",
                $"{item.File}: -BitOrder {given} is ignored, as {format.Format} results fix their own order."
            );
    }

    /// <summary>
    /// A dictionary of results by the circuit's name or its preparation. Keys of digits alone could as well number the
    /// circuits, so some key must hold more.
    /// </summary>
    private static bool IsByName(JsonItem item) =>
        item.IsObject
        && item.Members()
            .All(member => (member.Value.IsObject || member.Value.IsArray) && LabelOfKey(member.Name) is not null)
        && item.Members().Any(member => !member.Name.All(char.IsAsciiDigit));

    /// <summary>A dictionary of results by Id. A digit above 1 shows that the keys are no kets.</summary>
    private static bool IsByNumber(JsonItem item) =>
        item.IsObject
        && item.Members()
            .All(member =>
                (member.Value.IsObject || member.Value.IsArray) && ResultLabel.OfNumber(member.Name).Number is not null
            )
        && item.Members().Any(member => member.Name.AsSpan().ContainsAnyInRange('2', '9'));

    private static ResultLabel? LabelOfKey(string key)
    {
        if (ResultLabel.OfName(key) is var label && label != ResultLabel.None)
            return label;
        return PreparationText.TryNormalize(key, out string? preparation)
            ? new ResultLabel { Preparation = preparation }
            : null;
    }

    private static void ReadByName(JsonItem item, ResultReading reading)
    {
        foreach ((string key, JsonItem value) in item.Members())
        {
            ResultLabel label = LabelOfKey(key)!;
            if (label.Preparation is null)
            {
                reading.Labelled(label, () => Read(value, reading));
                continue;
            }

            foreach (CircuitResult result in reading.Labelled(ResultLabel.None, () => Read(value, reading)))
            {
                result.Label = result.Label.And(label, result.Where);
                result.IsPooled = true;
            }
        }
    }

    private static string? ContentOf(JsonItem item) =>
        Array.Find(Contents, name => item.Find(name) is { IsObject: true } or { IsArray: true });

    /// <summary>A result beside its labels, such as a row of settings.csv with the member counts added.</summary>
    private static void ReadRecord(JsonItem item, string content, ResultReading reading)
    {
        List<CircuitResult> results = reading.Labelled(ResultLabel.Of(item), () => Read(item[content], reading));
        if (results is [var only] && (item.Find("shots") ?? item.Find("Shots")) is { IsArray: false } shots)
            only.StatedShots ??= shots.Count();

        foreach ((string name, JsonItem value) in item.Members())
        {
            bool isKnown = Contents.Concat(Remarks).Contains(name, StringComparer.OrdinalIgnoreCase);
            if (!isKnown && ResultLabel.OfMember(name, value) is null)
                reading.WarnOnce(
                    "member",
                    $"{item.Where}: the member {Excerpt.Of(name)} is not read. "
                        + $"Check that it does not change what '{content}' means."
                );
        }
    }

    private static QFidelityException Unknown(JsonItem item)
    {
        string start = Excerpt.Of(item.Element.GetRawText().ReplaceLineEndings(""));
        string formats = string.Join(", ", Enum.GetNames<CountFormat>());
        return item.Invalid(
            $"{start} is no known kind of result. Save the SDK's own result, or raw counts such as {{\"01\": "
                + $"5}}, and keep other files, such as plan.json, out of a wildcard. The formats are {formats}."
        );
    }
}
