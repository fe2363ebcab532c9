namespace QFidelity.Designs.Tables;

/// <summary>Finds a small set of preparations that would let a table span some operators.</summary>
internal static class Completion
{
    /// <summary>Rows times cells of the grid, up to which each row is tested for being needed.</summary>
    private const int PruningWork = 2_000_000;

    /// <summary>
    /// In alphabetical order. Preparations like those that the table has are preferred, so a gap in a pattern is named
    /// as itself.
    /// </summary>
    public static Preparation[] For(StateGrid grid, int[] cells, IReadOnlyList<double[]> operators, Work work)
    {
        // A mixture with unrelated amounts is spanned only if each operator is.
        var random = new SeededRandom(0, RandomStream.Model);
        double[] wanted = new double[grid.Strings];
        foreach (double[] term in operators)
            RealVector.AddScaled(wanted, 1 + random.NextDouble(), term);

        // Z+, Z-, X+ and Y+ on every qubit span everything.
        int[] absent = [.. Enumerable.Range(0, grid.Cells).Except(cells)];
        int[] tomography = [.. absent.Where(cell => grid.Digits(cell).All(state => state is not (1 or 3)))];
        Func<int, int> novelty = Novelty(grid, cells);
        List<int> added = [];
        while (added.Count <= tomography.Length && With(added) is var mixer && mixer.Mix(wanted, work) is null)
        {
            double[] overlaps = mixer.Shortfall(wanted, work);
            int[] rest = [.. absent.Except(added)];
            double largest = rest.Max(cell => (double?)Math.Abs(overlaps[cell])) ?? 0;
            if (largest == 0)
                break;
            added.AddRange(
                rest.Where(cell => Math.Abs(overlaps[cell]) > 1e-6 * largest)
                    .GroupBy(novelty)
                    .MinBy(group => group.Key)!
            );
        }

        if (added.Count > tomography.Length && (!CanPrune(added) || With(added).Mix(wanted, work) is null))
            added = [.. tomography];
        for (int at = CanPrune(added) ? added.Count - 1 : -1; at >= 0; at--)
        {
            if (With(added.Where((_, place) => place != at)).Mix(wanted, work) is not null)
                added.RemoveAt(at);
        }

        return [.. added.Order().Select(grid.Preparation)];

        Mixer With(IEnumerable<int> more) => new(grid, [.. cells, .. more]);

        bool CanPrune(List<int> rows) => (long)rows.Count * grid.Cells <= PruningWork;
    }

    /// <summary>
    /// Ranks a preparation: a state that a qubit never had counts for more than an axis string that the table never
    /// had.
    /// </summary>
    private static Func<int, int> Novelty(StateGrid grid, int[] cells)
    {
        var states = cells.SelectMany(States).ToHashSet();
        var axes = cells.Select(Axes).ToHashSet();
        return cell => (States(cell).All(states.Contains) ? 0 : 2) + (axes.Contains(Axes(cell)) ? 0 : 1);

        IEnumerable<(int, int)> States(int cell) => grid.Digits(cell).Select((state, qubit) => (qubit, state));

        int Axes(int cell) => grid.Digits(cell).Aggregate(0, (number, state) => 3 * number + state / 2);
    }
}
