using System.Xml.Linq;
using static QFidelity.Reports.Html;

namespace QFidelity.Reports;

/// <summary>The target's Pauli strings, each with its weight and how much of it the device keeps.</summary>
internal static class RetentionPanel
{
    private const int Rows = 16;
    private const int HalfOfRows = Rows / 2;
    private const int WholeLetters = Limits.DenseQubits;

    public static IEnumerable<XElement> Of(FidelityEstimate estimate, Work work)
    {
        estimate = estimate.OutcomesOnly();
        Pvm target = estimate.Evidence.Target;
        bool isLarge = target.Parts.Any(part => part.Block is DenseBlock && !Diagnoser.IsSmall(part.Block));
        var all = Diagnoser.Retention(estimate, work, isLarge ? Rows : null);
        PauliRetention[] shown = HeaviestAndWeakest(all);
        if (shown.All(row => row.Retention is null))
            return [];

        ChartRow[] rows = Array.ConvertAll(shown, row => Row(row, target, work));
        XElement note = Note(
            "Each string with its weight in brackets. Retention is 1 (dashed) for a perfect device and 0 for one "
                + "that is blind to the string; a bar is one standard error each way.",
            target.Qubits > WholeLetters ? "Z3 is Z on qubit 3, and … stands for more letters." : null,
            isLarge ? "These are the heaviest strings; Get-PauliRetention gives more." : Choice(all.Count)
        );
        return [RowChart.Draw(rows, "Retention", reference: 1), note];
    }

    /// <summary>A string counts as weak by the top of its bar, so that noise alone does not get it listed.</summary>
    private static PauliRetention[] HeaviestAndWeakest(IReadOnlyList<PauliRetention> all)
    {
        var heaviest = all.Take(HalfOfRows);
        var weakest = all.Skip(HalfOfRows).OrderBy(TopOfBar).Take(HalfOfRows);
        return [.. all.Intersect(heaviest.Concat(weakest))];

        static double TopOfBar(PauliRetention row) => row.Retention + 2 * row.StandardError ?? double.PositiveInfinity;
    }

    private static string? Choice(int strings) =>
        strings <= Rows
            ? null
            : Invariant(
                $"These are the first {HalfOfRows} of {strings:N0} strings, heaviest first, and the {HalfOfRows} "
                    + $"weakest of the rest. Get-PauliRetention gives them all."
            );

    private static ChartRow Row(PauliRetention row, Pvm target, Work work)
    {
        ChartBar? bar = row is { Retention: double value, StandardError: double error }
            ? new(value - error, value + error)
            : null;
        string label = $"{Name(row.Pauli)} ({Weight(row.Pauli, target, work)})";
        return new ChartRow(label, row.Retention, Recorded.WithError(row.Retention, row.StandardError), bar);
    }

    /// <summary>Worked out from its logarithm, since a large target's weights are too small for a double.</summary>
    private static string Weight(string pauli, Pvm target, Work work)
    {
        double log10 = target.Form.LogWeight(pauli, work) / Math.Log(10);
        if (log10 > -4)
            return Invariant($"{Math.Pow(10, log10):G2}");

        double exponent = Math.Floor(log10);
        return Invariant($"{Math.Pow(10, log10 - exponent):F0}e{exponent}");
    }

    /// <summary>
    /// A short string whole, and a long one by its first two letters that are not I, each with its qubit.
    /// </summary>
    private static string Name(string letters)
    {
        if (letters.Length <= WholeLetters)
            return letters;

        int[] qubits = [.. Enumerable.Range(0, letters.Length).Where(qubit => letters[qubit] != 'I')];
        string first = string.Join(' ', qubits.Take(2).Select(qubit => Invariant($"{letters[qubit]}{qubit}")));
        return qubits.Length > 2 ? $"{first}…" : first;
    }
}
