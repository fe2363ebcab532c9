namespace QFidelity.Designs.Tables;

/// <summary>Finds a small set of preparations that would let a table span some operators.</summary>
internal sealed class Completion
{
    /// <summary>Rows times cells of the grid, up to which each row is tested for being needed.</summary>
    private const int PruningWork = 2_000_000;

    private const int MinusX = 1;
    private const int MinusY = 3;

    private readonly StateGrid _grid;
    private readonly int[] _cells;
    private readonly int[] _absent;
    private readonly double[] _wanted;
    private readonly Work _work;

    /// <summary>By qubit, the states that the table gives it.</summary>
    private readonly HashSet<int>[] _knownStates;
    private readonly HashSet<int> _knownAxes;

    private Completion(StateGrid grid, int[] cells, IReadOnlyList<double[]> operators, Work work)
    {
        _grid = grid;
        _cells = cells;
        _absent = [.. Enumerable.Range(0, grid.Cells).Except(cells)];
        _work = work;
        _knownStates =
        [
            .. Enumerable
                .Range(0, grid.Qubits)
                .Select(qubit => cells.Select(cell => grid.Digits(cell)[qubit]).ToHashSet()),
        ];
        _knownAxes = [.. cells.Select(AxesOf)];

        // A mixture with unrelated amounts is spanned only if each operator is.
        var random = new SeededRandom(0, RandomStream.Model);
        _wanted = new double[grid.Strings];
        foreach (double[] term in operators)
            RealVector.AddScaled(_wanted, 1 + random.NextDouble(), term);
    }

    /// <summary>
    /// In alphabetical order. Preparations like those that the table has are preferred, so a gap in a pattern is named
    /// as itself.
    /// </summary>
    public static Preparation[] For(StateGrid grid, int[] cells, IReadOnlyList<double[]> operators, Work work) =>
        [.. new Completion(grid, cells, operators, work).Find().Order().Select(grid.Preparation)];

    private List<int> Find()
    {
        // Z+, Z-, X+ and Y+ on every qubit span everything, so no more than those are ever named.
        int[] tomography = [.. _absent.Where(cell => _grid.Digits(cell).All(state => state is not (MinusX or MinusY)))];
        List<int> added = Grow(most: tomography.Length);
        if (added.Count > tomography.Length && (!CanPrune(added) || !Spans(added)))
            added = [.. tomography];
        if (CanPrune(added))
            Prune(added);
        return added;
    }

    /// <summary>
    /// Adds the least novel of the cells that would help, round by round, until they suffice or are too many.
    /// </summary>
    private List<int> Grow(int most)
    {
        List<int> added = [];
        while (added.Count <= most && !Spans(added))
        {
            double[] overlaps = With(added).Shortfall(_wanted, _work);
            int[] rest = [.. _absent.Except(added)];
            double largest = rest.Select(cell => Math.Abs(overlaps[cell])).DefaultIfEmpty().Max();
            if (largest == 0)
                break;

            var helpful = rest.Where(cell => Math.Abs(overlaps[cell]) > 1e-6 * largest);
            added.AddRange(helpful.GroupBy(Novelty).MinBy(alike => alike.Key)!);
        }

        return added;
    }

    /// <summary>Takes out every cell that the others make needless, the last added first.</summary>
    private void Prune(List<int> added)
    {
        for (int index = added.Count - 1; index >= 0; index--)
        {
            if (Spans(added.Where((_, place) => place != index)))
                added.RemoveAt(index);
        }
    }

    private bool CanPrune(List<int> added) => (long)added.Count * _grid.Cells <= PruningWork;

    private bool Spans(IEnumerable<int> added) => With(added).Mix(_wanted, _work) is not null;

    private Mixer With(IEnumerable<int> added) => new(_grid, [.. _cells, .. added]);

    /// <summary>A state that a qubit never had counts for more than an axis string that the table never had.</summary>
    private int Novelty(int cell)
    {
        bool hasNewState = _grid.Digits(cell).Where((state, qubit) => !_knownStates[qubit].Contains(state)).Any();
        bool hasNewAxes = !_knownAxes.Contains(AxesOf(cell));
        return (hasNewState ? 2 : 0) + (hasNewAxes ? 1 : 0);
    }

    /// <summary>A number for the cell's axis string.</summary>
    private int AxesOf(int cell) => _grid.Digits(cell).Aggregate(0, (number, state) => 3 * number + state / 2);
}
