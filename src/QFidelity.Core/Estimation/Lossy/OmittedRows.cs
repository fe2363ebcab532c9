namespace QFidelity.Estimation.Lossy;

/// <summary>
/// A logger that writes only events leaves out the inputs that gave none. The rows that remain are then the lucky ones,
/// and overstate the rate of rare events.
/// </summary>
internal static class OmittedRows
{
    public const string Warning =
        "The table has gaps, no row of zeros, and inputs with very few events. If an input was left out because it "
        + "gave no event, the fidelity is biased and its interval does not hold: add that input's row, with zeros.";

    /// <summary>An input that gave this few events could well have given none.</summary>
    private const int FewEvents = 3;

    /// <summary>Whether a table without a plan looks as if its rows of zeros were left out.</summary>
    public static bool AreLikely(EventCounts counts)
    {
        if (counts.HasEveryTrial || counts.Efforts.Count == 0)
            return false;

        long fewest = counts.Efforts.Keys.Min(counts.Counts.EventsOf);
        Preparation[] inputs = [.. counts.Efforts.Keys.Select(key => key.Preparation)];
        if (fewest == 0 || fewest > FewEvents || inputs.Any(input => input.IsOwnState))
            return false;

        return !IsGrid(inputs) && !HasWholeBases(inputs);
    }

    /// <summary>Every combination of the states that each qubit takes.</summary>
    private static bool IsGrid(Preparation[] inputs)
    {
        double combinations = 1;
        for (int qubit = 0; qubit < inputs[0].Qubits; qubit++)
            combinations *= inputs.Select(input => input.Select([qubit])).Distinct().Count();
        return inputs.Length == combinations;
    }

    /// <summary>Every sign of each choice of axes.</summary>
    private static bool HasWholeBases(Preparation[] inputs) =>
        inputs.GroupBy(input => input.Axes).All(basis => basis.Count() == Math.ScaleB(1, basis.First().Qubits));
}
