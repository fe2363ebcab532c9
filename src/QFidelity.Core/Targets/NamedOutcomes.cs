using System.Runtime.CompilerServices;

namespace QFidelity.Targets;

/// <summary>
/// Matches outcome bits by name. Some SDKs' results name their registers without saying which came first, and are read
/// in the order of those names. A target's circuit may declare them in another.
/// </summary>
internal static class NamedOutcomes
{
    // The names stay beside a row and not in it: they are no column of a table, and no part of its equality.
    private static readonly ConditionalWeakTable<CountRow, IReadOnlyList<string>> NamesOfRow = [];

    /// <summary>What a circuit and a result both call one bit of a register or of a Cirq key.</summary>
    public static string BitName(string register, int index) => Invariant($"{register}[{index}]");

    /// <summary>Notes the name of each bit of a row's outcome.</summary>
    public static void Attach(CountRow row, IReadOnlyList<string> names) => NamesOfRow.AddOrUpdate(row, names);

    public static IReadOnlyList<string>? NamesOf(CountRow row) =>
        NamesOfRow.TryGetValue(row, out var names) ? names : null;

    /// <summary>
    /// The rows with their bits in the target's order, if the target's circuit has bits of those names.
    /// </summary>
    /// <param name="rows">Rows in canonical form.</param>
    /// <param name="names">The name of each bit of their outcomes.</param>
    /// <param name="target">The target.</param>
    /// <param name="work">Cancellation.</param>
    public static IEnumerable<CountRow> Matched(
        IEnumerable<CountRow> rows,
        IReadOnlyList<string> names,
        Pvm target,
        Work work
    )
    {
        bool isCircuit = target.Sources.All(source => source is CircuitSource || source.IsDynamic);
        if (!isCircuit || target.Wiring(work)?.Circuit.Layout.BitNames is not { } declared)
            return rows;

        Dictionary<string, int> placeOf = [];
        for (int place = 0; place < names.Count; place++)
            placeOf[names[place]] = place;
        int[] places = [.. declared.Select(name => placeOf.GetValueOrDefault(name, -1))];
        if (places.Contains(-1))
            return rows;

        return rows.Select(row => row.Outcome.Length == names.Count ? row with { Outcome = Picked(row.Outcome) } : row);

        string Picked(string outcome)
        {
            string picked = Bits.Select(outcome, places);
            if (picked.AsSpan().Count('1') == outcome.AsSpan().Count('1'))
                return picked;
            throw new QFidelityException(
                ErrorId.QubitMismatch,
                $"The outcome {Excerpt.Of(outcome)} has a 1 in a bit that the circuit of {target.Name} never "
                    + $"writes. Check that the counts belong to this target."
            );
        }
    }
}
