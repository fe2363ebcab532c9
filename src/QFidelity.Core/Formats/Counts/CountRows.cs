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
            string bits = OutcomeBits(key, where);
            string quoted = Excerpt.Of(bits);
            var given = Outcome.Parse(OutcomeText.Ordered(bits, order));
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
