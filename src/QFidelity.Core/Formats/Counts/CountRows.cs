namespace QFidelity.Formats.Counts;

/// <summary>Counts that arrive as values in place of a file: rows on the pipeline, and a script's answers.</summary>
internal static class CountRows
{
    /// <summary>A row in canonical form.</summary>
    /// <param name="row">In any spelling.</param>
    /// <param name="where">The start of a message.</param>
    public static CountRow Checked(CountRow row, string where)
    {
        string preparation = QFidelityException.In(where, () => PreparationText.Normalize(row.Preparation ?? ""));
        string outcome = TableOutcome.Find(row.Outcome ?? "", null) ?? OutcomeBits(row.Outcome, where);
        if (row.OutcomeName is { Length: > 0 } name)
        {
            outcome = TableOutcome.Named(outcome, name)
                ?? throw Invalid(
                    $"{where}: the outcome {Excerpt.Of(outcome)} is not the one that is called {Excerpt.Of(name)}. "
                        + $"Correct one, or leave out OutcomeName."
                );
        }

        CountRow plain = TableOutcome.Row(preparation, outcome, CountValue.From(row.Shots, where));
        if (row.Pass < 1)
            throw Invalid($"{where}: the pass is not a whole number from 1.");
        if (string.IsNullOrEmpty(row.Readout) && string.IsNullOrEmpty(row.Final))
            return row.Pass is null ? plain : plain with { Pass = row.Pass };

        string readout = SettingCells.Axes(row.Readout ?? "")
            ?? throw Invalid(
                $"{where}: the readout {Excerpt.Of(row.Readout)} is not an axis for each output, such as XZ."
            );
        string? final = outcome == TableOutcome.Lost ? null : TableOutcome.Bits(row.Final ?? "");
        if (outcome != TableOutcome.Lost && final?.Length != readout.Length)
            throw Invalid(
                $"{where}: the final bits {Excerpt.Of(row.Final)} are not one bit for each axis of the readout "
                    + $"{Excerpt.Of(readout)}."
            );
        return plain with { Readout = readout, Final = final, Pass = row.Pass };
    }

    /// <summary>
    /// The same for an object with a row's properties. Empty text is no value, as Import-Csv gives it.
    /// </summary>
    public static CountRow Checked(IReadOnlyDictionary<string, object?> fields, string where)
    {
        object Required(string name) =>
            fields.GetValueOrDefault(name)
            ?? throw Invalid(
                $"{where} has no {name}. Each row needs a Preparation, an Outcome and Shots; "
                    + $"Import-MeasurementCount reads other layouts."
            );
        string Optional(string name) => Invariant($"{fields.GetValueOrDefault(name)}");

        CheckIsText(fields, where);
        var row = new CountRow(
            (string)Required(nameof(CountRow.Preparation)),
            (string)Required(nameof(CountRow.Outcome)),
            CountValue.From(Required(nameof(CountRow.Shots)), where)
        )
        {
            Readout = Optional(nameof(CountRow.Readout)),
            Final = Optional(nameof(CountRow.Final)),
            OutcomeName = Optional(nameof(CountRow.OutcomeName)),
            Pass = Optional(nameof(CountRow.Pass)) is { Length: > 0 } pass ? SettingCells.Pass(pass) ?? 0 : null,
        };
        return Checked(row, where);
    }

    /// <summary>Refuses bits and kets that PowerShell has read as numbers.</summary>
    public static void CheckIsText(IReadOnlyDictionary<string, object?> fields, string where)
    {
        if (fields.GetValueOrDefault(nameof(CountRow.Preparation)) is not (null or string))
            throw Invalid($"{where}: the preparation is not text. {PreparationText.Advice}");
        foreach (string name in new[] { nameof(CountRow.Outcome), nameof(CountRow.Final) })
        {
            if (fields.GetValueOrDefault(name) is not (null or string) and var number)
                OutcomeBits(number, where);
        }
    }

    /// <summary>A device's answer to a setting, checked for width, sign and total.</summary>
    public static List<OutcomeCount> Answer(
        Setting setting,
        IEnumerable<(object? Outcome, object? Shots)> entries,
        BitOrder order,
        Work work
    )
    {
        string where = $"The answer to {setting}";
        var counts = new CountSet();
        foreach (var (key, shots) in entries)
        {
            work.Check();
            Outcome given = AnsweredOutcome(key, setting, order, where);
            string quoted = Excerpt.Of($"{key}");
            Outcome outcome = CountShape.Written(given, setting.Target, $"{where}: the outcome {quoted}", work);
            counts.Add(setting.Key, outcome, CountValue.From(shots, $"{where}, outcome {quoted}"));
        }

        if (counts.Shots == setting.Shots)
            return [.. counts.Sorted(setting.Key)];
        throw new QFidelityException(
            counts.Shots == 0 ? ErrorId.IncompleteCounts : ErrorId.InvalidCounts,
            Invariant(
                $"{where} holds {counts.Shots:N0} shots, and {setting.Shots:N0} were asked for. "
                    + $"Return the raw count of every outcome, and under 'lost' any trials that gave none."
            )
        );
    }

    /// <summary>Bits are in the device's order. The word lost and a Bell state's name have none.</summary>
    private static Outcome AnsweredOutcome(object? key, Setting setting, BitOrder order, string where)
    {
        if (key is string text && TableOutcome.Find(text, null) == TableOutcome.Lost)
            return Outcome.Lost;
        if (
            key is string name
            && setting.Readout is null
            && QFidelityException.In(where, () => setting.Target.Named(name, ErrorId.InvalidCounts)) is { } named
        )
            return named;

        var outcome = Outcome.Parse(setting.Readout is null ? OutcomeBits(key, where) : OutcomeAndFinal(key, where));
        return order == BitOrder.Qubit0Last ? outcome.Reversed() : outcome;
    }

    /// <summary>
    /// An answer to a setting with a readout, in canonical form. The final bits follow the last space.
    /// </summary>
    private static string OutcomeAndFinal(object? key, string where)
    {
        string text = Invariant($"{key}").Trim();
        int space = text.LastIndexOf(' ');
        if (space < 0)
        {
            throw Invalid(
                $"{where}: {Excerpt.Of(text)} lacks the bits of the final readout. Write the outcome, a space, and "
                    + $"what the outputs read along $Setting.Readout, such as '1 01'."
            );
        }

        return $"{OutcomeBits(text[..space], where)} {OutcomeBits(text[space..], where)}";
    }

    private static string OutcomeBits(object? outcome, string where) =>
        outcome switch
        {
            string text => OutcomeText.Bits(text)
                ?? throw Invalid($"{where}: {Excerpt.Of(text)} is not an outcome. Write a bit string, such as '01'."),
            null => throw Invalid($"{where}: an outcome is missing. Write a bit string, such as '01'."),
            _ => throw Invalid(
                Invariant(
                    $"{where}: the outcome {Excerpt.Of(Invariant($"{outcome}"))} is a number, so any leading zeros "
                        + $"are lost. Put outcomes in quotes: '01', not 01."
                )
            ),
        };

    private static QFidelityException Invalid(string message) => new(ErrorId.InvalidCounts, message);
}
