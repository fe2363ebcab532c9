namespace QFidelity.Formats.Counts;

/// <summary>Turns the frequencies that some machines report back into counts.</summary>
internal static class Probabilities
{
    /// <summary>
    /// How far rounded probabilities may sum from 1, and how far each may lie from a whole count without a warning.
    /// </summary>
    private const double SumTolerance = 0.02,
        CountTolerance = 0.05;

    public static bool SumToOne(double sum) => Math.Abs(sum - 1) <= SumTolerance;

    /// <summary>Adds counts that sum to exactly <paramref name="shots"/>, each within one of its share.</summary>
    public static void Add(
        JsonItem histogram,
        long shots,
        Func<string, string> outcomeOf,
        CircuitCounts circuit,
        CountReading reading
    )
    {
        var chances = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach (var (key, value) in histogram.Members())
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            if (value.Number() < 0)
                throw value.Invalid(
                    "this probability is negative. Mitigated values cannot be used: the guarantee needs raw counts.",
                    ErrorId.InvalidCounts
                );
            string outcome = outcomeOf(key);
            chances[outcome] = chances.GetValueOrDefault(outcome) + value.Number();
        }
        double total = chances.Values.Sum();
        if (chances.Count > 0 && !SumToOne(total))
            throw histogram.Invalid(
                Invariant($"the probabilities sum to {total:G6}, not to 1. Save every outcome."),
                ErrorId.InvalidCounts
            );

        // Rounding the running sum, not each share, keeps the total.
        double running = 0;
        long given = 0;
        int left = chances.Count;
        foreach (var (outcome, chance) in chances)
        {
            running += chance;
            long reached = --left == 0 ? shots : Math.Min(shots, (long)Math.Round(running / total * shots));
            if (Math.Abs(reached - given - chance * shots) > CountTolerance)
                reading.WarnOnce(
                    "rounded",
                    Invariant(
                        $"{histogram.Where}: the probabilities are no whole counts out of {shots} shots, and were "
                            + $"rounded. Check the shots: the guarantee does not cover debiased or computed "
                            + $"probabilities."
                    )
                );
            reading.Add(circuit, outcome, reached - given);
            given = reached;
        }
    }
}
