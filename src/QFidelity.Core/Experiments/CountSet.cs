using System.Runtime.InteropServices;

namespace QFidelity.Experiments;

/// <summary>Counts by preparation and outcome, in memory that follows the distinct rows.</summary>
internal sealed class CountSet
{
    private readonly Dictionary<string, Dictionary<string, long>> _counts = [];
    private int _rows;

    public long Shots { get; private set; }

    /// <summary>Those with at least one shot, in the order they came.</summary>
    public IReadOnlyCollection<string> Preparations => _counts.Keys;

    public IEnumerable<CountRow> Rows =>
        _counts.SelectMany(entry => entry.Value.Select(count => new CountRow(entry.Key, count.Key, count.Value)));

    /// <summary>A preparation's shots by outcome; empty if it has none.</summary>
    public IReadOnlyDictionary<string, long> this[string preparation] => _counts.GetValueOrDefault(preparation) ?? [];

    /// <summary>
    /// The same in one order, so that the order of the rows does not show even in a sum's last digit.
    /// </summary>
    public IEnumerable<KeyValuePair<string, long>> Sorted(string preparation) =>
        this[preparation].OrderBy(count => count.Key, StringComparer.Ordinal);

    public long ShotsOf(string preparation) => this[preparation].Values.Sum();

    /// <param name="preparation">In canonical form.</param>
    /// <param name="outcome">A bit string.</param>
    /// <param name="shots">Not negative.</param>
    public void Add(string preparation, string outcome, long shots)
    {
        if (shots == 0)
            return;
        Shots = CountValue.Add(Shots, shots);
        var outcomes = CollectionsMarshal.GetValueRefOrAddDefault(_counts, preparation, out _) ??= [];
        CollectionsMarshal.GetValueRefOrAddDefault(outcomes, outcome, out bool known) += shots;
        if (!known)
            Limits.Check(++_rows, Limits.CountRows, "The distinct rows of counts", "Estimate from fewer.");
    }

    public void Add(IEnumerable<CountRow> rows)
    {
        foreach (CountRow row in rows)
            Add(row.Preparation, row.Outcome, row.Shots);
    }

    /// <summary>The same counts with every outcome read from its other end.</summary>
    public CountSet Reversed() => Mapped((_, outcome) => Bits.Reversed(outcome));

    /// <summary>
    /// Checks the counts against a target's size, and drops the bits that its circuit declares but never writes.
    /// </summary>
    public CountSet ConformedTo(Pvm target, Work work)
    {
        if (Shots == 0)
            throw new QFidelityException(
                ErrorId.IncompleteCounts,
                "There are no counts. Pipe in rows with a Preparation, an Outcome and Shots, as "
                    + "Import-MeasurementCount gives them."
            );
        foreach (
            string preparation in Preparations.Where(preparation =>
                PreparationText.Qubits(preparation) != target.Qubits
            )
        )
        {
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"The preparation {Excerpt.Of(preparation)} is on {PreparationText.Qubits(preparation)} qubits "
                        + $"and the target {target.Name} has {target.Qubits}. "
                        + $"Check that the counts belong to this target."
                )
            );
        }

        return _counts.Values.All(outcomes => outcomes.Keys.All(outcome => outcome.Length == target.OutcomeBits))
            ? this
            : Mapped(
                (preparation, outcome) =>
                    Written(outcome, target, $"The outcome {Excerpt.Of(outcome)} of {Excerpt.Of(preparation)}", work)
            );
    }

    /// <summary>
    /// An outcome of the target's width: itself, or the written bits of a key that spans all the circuit's classical
    /// bits.
    /// </summary>
    /// <param name="outcome">A bit string.</param>
    /// <param name="target">The target.</param>
    /// <param name="subject">The start of the message if it does not fit.</param>
    /// <param name="work">Cancellation.</param>
    public static string Written(string outcome, Pvm target, string subject, Work work)
    {
        work.Check();
        if (outcome.Length == target.OutcomeBits)
            return outcome;

        Circuit? circuit = target.Sources.All(source => source is CircuitSource)
            ? target.Realization(work)!.Circuit
            : null;
        if (circuit?.ClassicalBits != outcome.Length)
        {
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                Invariant(
                    $"{subject} has {outcome.Length} bits, and an outcome of {target.Name} has "
                        + $"{target.OutcomeBits}. Check that the counts belong to this target."
                )
            );
        }

        string written = Bits.Select(outcome, [.. circuit.ClassicalIndex]);
        return written.AsSpan().Count('1') == outcome.AsSpan().Count('1')
            ? written
            : throw new QFidelityException(
                ErrorId.QubitMismatch,
                $"{subject} has a 1 in a bit that the circuit of {target.Name} never writes. Check -BitOrder."
            );
    }

    private CountSet Mapped(Func<string, string, string> outcomeFor)
    {
        var mapped = new CountSet();
        mapped.Add(Rows.Select(row => row with { Outcome = outcomeFor(row.Preparation, row.Outcome) }));
        return mapped;
    }
}
