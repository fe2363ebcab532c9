using System.Text.Json;

namespace QFidelity.Formats.Results;

/// <summary>The frequencies that some machines report, and the way back from them to counts.</summary>
internal sealed class Probabilities
{
    /// <summary>How far rounded probabilities may sum from 1.</summary>
    private const double SumTolerance = 0.02;

    /// <summary>How far each may lie from a whole count without a warning.</summary>
    private const double CountTolerance = 0.05;

    private readonly Dictionary<string, double> _chances = [];
    private readonly string _where;

    public Probabilities(JsonItem histogram)
    {
        _where = histogram.Where;
        foreach ((string key, JsonItem value) in histogram.Members())
        {
            if (value.Number() < 0)
            {
                throw value.Invalid(
                    "this probability is negative. Mitigated values cannot be used: the guarantee needs raw counts.",
                    ErrorId.InvalidCounts
                );
            }

            _chances[key] = _chances.GetValueOrDefault(key) + value.Number();
        }

        double total = _chances.Values.Sum();
        if (_chances.Count > 0 && Math.Abs(total - 1) > SumTolerance)
        {
            throw histogram.Invalid(
                Invariant($"the probabilities sum to {total:G6}, not to 1. Save every outcome."),
                ErrorId.InvalidCounts
            );
        }
    }

    /// <summary>Whether every value of a dictionary is a number, and they sum to 1.</summary>
    public static bool SumToOne(JsonItem dictionary) =>
        dictionary.Members().All(member => member.Value.Element.ValueKind == JsonValueKind.Number)
        && Math.Abs(dictionary.Members().Sum(member => member.Value.Number()) - 1) <= SumTolerance;

    /// <summary>Counts that sum to exactly <paramref name="shots"/>, each within one of its share.</summary>
    /// <param name="shots">The shots behind the probabilities.</param>
    /// <param name="bitsOf">The bits of a key. Keys with the same bits add up.</param>
    /// <param name="reading">Takes the warning that they were rounded.</param>
    public Dictionary<string, long> ToCounts(long shots, Func<string, string> bitsOf, CountReading reading)
    {
        var chances = new SortedDictionary<string, double>(StringComparer.Ordinal);
        foreach ((string key, double chance) in _chances)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            string bits = bitsOf(key);
            chances[bits] = chances.GetValueOrDefault(bits) + chance;
        }

        // Rounding the running sum, not each share, keeps the total.
        Dictionary<string, long> counts = [];
        double total = chances.Values.Sum();
        double running = 0;
        long given = 0;
        foreach ((string bits, double chance) in chances)
        {
            running += chance;
            bool isLast = counts.Count == chances.Count - 1;
            long reached = isLast ? shots : Math.Min(shots, (long)Math.Round(running / total * shots));
            counts[bits] = reached - given;
            given = reached;
            if (Math.Abs(counts[bits] - chance * shots) > CountTolerance)
            {
                reading.WarnOnce(
                    "rounded",
                    Invariant(
                        $"{_where}: the probabilities are no whole counts out of {shots} shots, and were rounded. "
                            + $"Check the shots: the guarantee does not cover debiased or computed probabilities."
                    )
                );
            }
        }

        return counts;
    }
}
