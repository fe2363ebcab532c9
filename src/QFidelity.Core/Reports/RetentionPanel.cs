using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>The target's Pauli strings, each with its weight and how much of it the device keeps.</summary>
internal static class RetentionPanel
{
    private const int Rows = 16;
    private const int WholeLetters = Limits.DenseQubits;

    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        Pvm target = estimate.Evidence.Target;
        bool isLarge = target.Parts.Any(part => part.Block is DenseBlock && !Diagnoser.IsSmall(part.Block));
        var all = Diagnoser.Retention(estimate, work, isLarge ? Rows : null);
        if (all.Count == 0)
            return [Tag("p", "The target has no Pauli string but the identity.")];

        // A string counts as weak by the top of its bar, so that noise alone does not get it listed.
        var weakest = all.Skip(Rows / 2)
            .OrderBy(row => row.Retention + 2 * row.StandardError ?? double.PositiveInfinity)
            .Take(Rows / 2);
        PauliRetention[] shown = [.. all.Intersect(all.Take(Rows / 2).Concat(weakest))];
        if (shown.All(row => row.Retention is null))
            return
            [
                Table(["String", "Weight"], shown.Select(row => new object[] { Name(row.Pauli), Weight(row) })),
                Note("The heaviest strings. With all the others and the identity, the weights sum to 1."),
            ];

        string choice =
            isLarge ? " These are the heaviest strings; Get-PauliRetention gives more."
            : shown.Length < all.Count
                ? Invariant(
                    $" These are the first {Rows / 2} of {all.Count:N0} strings, heaviest first, and the "
                        + $"{Rows / 2} weakest of the rest. Get-PauliRetention gives them all."
                )
            : "";
        ChartRow[] rows =
        [
            .. shown.Select(row => new ChartRow(
                $"{Name(row.Pauli)} ({Weight(row)})",
                row.Retention,
                Recorded.WithError(row.Retention, row.StandardError),
                row is { Retention: double value, StandardError: double error } ? (value - error, value + error) : null
            )),
        ];
        return
        [
            RowChart.Draw(rows, "Retention", reference: 1),
            Note(
                "Each string with its weight in brackets. Retention is 1 (dashed) for a perfect device and 0 for "
                    + "one that is blind to the string; a bar is one standard error each way."
                    + (target.Qubits > WholeLetters ? " Z3 is Z on qubit 3, and … stands for more letters." : "")
                    + choice
            ),
        ];

        string Weight(PauliRetention row) =>
            target.Form.LogWeight(row.Pauli, work) / Math.Log(10) is var log && log > -4
                ? Invariant($"{Math.Pow(10, log):G2}")
                : Invariant($"{Math.Pow(10, log - Math.Floor(log)):F0}e{Math.Floor(log)}");
    }

    /// <summary>
    /// A short string whole, and a long one by its first letters that are not I, each with its qubit.
    /// </summary>
    private static string Name(string letters)
    {
        if (letters.Length <= WholeLetters)
            return letters;
        string[] placed =
        [
            .. letters
                .Select((letter, qubit) => letter == 'I' ? null : Invariant($"{letter}{qubit}"))
                .OfType<string>()
                .Take(3),
        ];
        return string.Join(' ', placed.Take(2)) + (placed.Length > 2 ? "…" : "");
    }
}
