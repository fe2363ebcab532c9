namespace QFidelity.Formats.Counts;

/// <summary>Counts that arrive as values in place of a file: rows on the pipeline, and a script's answers.</summary>
internal static class CountRows
{
    /// <summary>A row in canonical form.</summary>
    /// <param name="preparation">In any spelling.</param>
    /// <param name="outcome">Text; a number has lost its leading zeros.</param>
    /// <param name="shots">A number or text.</param>
    /// <param name="where">The start of a message.</param>
    public static CountRow Checked(object? preparation, object? outcome, object? shots, string where)
    {
        if (preparation is not string text)
            throw Invalid($"{where}: the preparation is not text. {PreparationText.Advice}");

        string canonical = QFidelityException.In(where, () => PreparationText.Normalize(text));
        return new CountRow(canonical, OutcomeBits(outcome, where), CountValue.From(shots, where));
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
            string bits = setting.Readout is null ? OutcomeBits(key, where) : OutcomeAndFinal(key, where);
            string quoted = Excerpt.Of(bits);
            Outcome given = order == BitOrder.Qubit0Last ? Outcome.Parse(bits).Reversed() : Outcome.Parse(bits);
            Outcome outcome = CountShape.Written(given, setting.Target, $"{where}: the outcome {quoted}", work);
            counts.Add(setting.Key, outcome, CountValue.From(shots, $"{where}, outcome {quoted}"));
        }

        if (counts.Shots == setting.Shots)
            return [.. counts.Sorted(setting.Key)];
        throw new QFidelityException(
            counts.Shots == 0 ? ErrorId.IncompleteCounts : ErrorId.InvalidCounts,
            Invariant(
                $"{where} holds {counts.Shots:N0} shots, and {setting.Shots:N0} were asked for. "
                    + $"Return the raw count of every outcome."
            )
        );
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
