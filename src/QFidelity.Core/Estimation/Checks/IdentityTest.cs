namespace QFidelity.Estimation.Checks;

/// <summary>
/// One family of the identities that every device obeys because it is linear in its input: X+ and X- together give the
/// same outcomes as Z+ and Z-, whatever the other qubits hold.
/// </summary>
/// <param name="Rows">The rows under test.</param>
/// <param name="Window">Rows are compared if they agree on every qubit but these.</param>
/// <param name="ComparesReadouts">
/// Whether rows are compared across readouts. Otherwise each readout stands alone.
/// </param>
internal sealed record IdentityTest(FitRow[] Rows, int[] Window, bool ComparesReadouts = false)
{
    /// <summary>A row needs this many trials to say anything about its own noise.</summary>
    private const double LeastTrials = 3;

    /// <summary>
    /// The most preparations of four qubits that are fitted at once. More are taken two qubits at a time.
    /// </summary>
    private const int WholeRows = 400;

    private const int WholeQubits = 4;

    /// <summary>
    /// A group with more distinct counts than this is left out, as its columns would be too many to hold.
    /// </summary>
    private const int GroupCounts = 1 << 17;

    /// <summary>Every family that can be tested cheaply.</summary>
    public static IEnumerable<IdentityTest> All(FitRow[] rows, int qubits)
    {
        FitRow[] byPreparation = Usable(FitRow.ByPreparation(rows));
        FitRow[] withReadout = Usable(rows.Where(row => row.Key.Readout is not null));
        if (withReadout.Length > 0)
            yield return new IdentityTest(
                [.. withReadout.Select(row => row.OutcomesOnly())],
                [],
                ComparesReadouts: true
            );
        if (qubits > Limits.CheckedQubits)
            yield break;

        foreach (int[] window in Windows(qubits, byPreparation.Length))
        {
            yield return new IdentityTest(byPreparation, window);
            if (withReadout.Length > 0)
                yield return new IdentityTest(withReadout, window);
        }
    }

    /// <summary>The rows that hold a product state and enough trials.</summary>
    public static FitRow[] Usable(IEnumerable<FitRow> rows) =>
        [.. rows.Where(row => row.Trials >= LeastTrials && !row.Preparation.IsOwnState)];

    public static bool FitsWhole(int qubits, int preparations) => qubits <= WholeQubits && preparations <= WholeRows;

    public Misfit Run(Work work)
    {
        var misfit = new Misfit();
        foreach (FitRow[] group in Groups())
        {
            work.Check();
            if (group.Sum(row => row.Counts.Count) <= GroupCounts)
                misfit.Add(group, new LinearModel(group, Window));
        }

        return misfit;
    }

    /// <summary>The same test on other rows.</summary>
    public Misfit RunOn(IEnumerable<FitRow> rows, Work work) => (this with { Rows = Usable(rows) }).Run(work);

    private static IEnumerable<int[]> Windows(int qubits, int preparations)
    {
        if (FitsWhole(qubits, preparations))
            return
            [
                [.. Enumerable.Range(0, qubits)],
            ];

        // With an odd number of qubits, the last two pairs overlap.
        var firsts = Enumerable.Range(0, (qubits + 1) / 2).Select(pair => Math.Min(2 * pair, qubits - 2));
        return firsts.Select(first => new[] { first, first + 1 });
    }

    private IEnumerable<FitRow[]> Groups()
    {
        if (Rows.Length == 0)
            return [];

        int[] others = [.. Enumerable.Range(0, Rows[0].Preparation.Qubits).Except(Window)];
        if (others.Length == 0 && Rows[0].Key.Readout is null)
            return [Rows];

        return Rows.GroupBy(row => new SettingKey(
                row.Preparation.Select(others),
                ComparesReadouts ? null : row.Key.Readout
            ))
            .Select(group => group.ToArray())
            .Where(group => group.Length > 1);
    }
}
