namespace QFidelity.Formats.Counts;

/// <summary>Counts that arrive as values in place of a file: rows on the pipeline, and a script's answers.</summary>
internal static class CountRows
{
    /// <summary>A row in canonical form.</summary>
    /// <param name="preparation">In any spelling.</param>
    /// <param name="outcome">Text; a number has lost its leading zeros.</param>
    /// <param name="shots">A number or text.</param>
    /// <param name="where">The start of a message.</param>
    public static CountRow Checked(object? preparation, object? outcome, object? shots, string where) =>
        new(
            preparation is string text
                ? QFidelityException.In(where, () => PreparationText.Normalize(text))
                : throw Invalid($"{where}: the preparation is not text. {PreparationText.Advice}"),
            Outcome(outcome, where),
            CountValue.From(shots, where)
        );

    /// <summary>A device's answer to a setting, checked for width, sign and total.</summary>
    public static List<(string Outcome, long Shots)> Answer(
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
            string outcome = Outcome(key, where),
                quoted = Excerpt.Of(outcome);
            counts.Add(
                setting.Preparation,
                CountSet.Written(
                    OutcomeText.Ordered(outcome, order),
                    setting.Target,
                    $"{where}: the outcome {quoted}",
                    work
                ),
                CountValue.From(shots, $"{where}, outcome {quoted}")
            );
        }

        return counts.Shots == setting.Shots
            ? [.. counts.Sorted(setting.Preparation).Select(count => (count.Key, count.Value))]
            : throw new QFidelityException(
                counts.Shots == 0 ? ErrorId.IncompleteCounts : ErrorId.InvalidCounts,
                Invariant(
                    $"{where} holds {counts.Shots:N0} shots, and {setting.Shots:N0} were asked for. "
                        + $"Return the raw count of every outcome."
                )
            );
    }

    private static string Outcome(object? outcome, string where) =>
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
