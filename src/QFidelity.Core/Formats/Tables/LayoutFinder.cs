namespace QFidelity.Formats.Tables;

/// <summary>Decides whether a row is the header of a table of counts, and settles what each column holds.</summary>
internal sealed class LayoutFinder
{
    private readonly TableContext _context;
    private readonly HeaderColumns _columns;

    private LayoutFinder(TableContext context, Column[] columns)
    {
        _context = context;
        _columns = new HeaderColumns(columns, context.Source);
    }

    private TableSample Sample => _columns.Sample;

    /// <summary>The layout that the current row announces; null if it is no header.</summary>
    /// <param name="context">The file, on the row in question.</param>
    /// <param name="above">The row before it, which may be the upper half of the header.</param>
    public static TableLayout? Find(TableContext context, TableRow? above)
    {
        TableRow header = context.Source.Row;
        if (header.Filled.Count() < 2)
            return null;
        TableRow? upper = above is { IsComment: false } && above.Value.Line == header.Line - 1 ? above : null;
        string[] names = Names(header, upper, context.Source);
        Column[] columns =
        [
            .. names.Select((name, index) => ColumnNames.Parse(name, index, context.Options.OutcomeMap)),
        ];
        if (IsUpperHalf(columns, context))
            return null;

        // Among rows of counts, one with a mistyped label must not pass for the header of a pivot table.
        bool mayBeCounts = context.HasStarted || HeaderColumns.IsPlainPreparation(header.Filled.First());
        if (
            mayBeCounts
            && !Array.Exists(columns, column =>
                column.Role is ColumnRole.Preparation or ColumnRole.Qubit or ColumnRole.Outcome
            )
        )
            return null;

        foreach (TableRow units in context.Source.Ahead().Take(1).Where(ColumnUnits.FillRow))
            Array.ForEach(columns, column =>
                ColumnUnits.Apply(units[column.Index].Trim('(', ')', '[', ']', '-'), column)
            );
        return new LayoutFinder(context, columns).Settle(header, upper);
    }

    /// <summary>
    /// The layout of a table that starts without a header, where its rows can only be a preparation, an outcome and a
    /// count. Otherwise null.
    /// </summary>
    public static TableLayout? WithoutHeader(TableSource source)
    {
        static bool Fits(TableRow row) =>
            row.Filled.Count() == 3
            && HeaderColumns.IsPlainPreparation(row[0])
            && TableOutcome.Find(row[1], null) is not null
            && TableNumbers.Roughly(row[2]) is not null;
        if (!Fits(source.Row))
            return null;

        // With one row for each preparation, the last two cells could as well be the counts of 0 and 1.
        List<TableRow> rows = [source.Row, .. new TableSample(source.Ahead()).Rows];
        if (!rows.TrueForAll(Fits) || rows.DistinctBy(row => row[0]).Count() == rows.Count)
            return null;
        Column[] columns =
        [
            new(0, "Preparation", ColumnRole.Preparation),
            new(1, "Outcome", ColumnRole.Outcome),
            new(2, "Shots", ColumnRole.Count),
        ];
        return new TableLayout(columns, TableForm.Long, header: null);
    }

    /// <summary>
    /// Whether the next row has no preparation, and names outcomes under a cell that is merged over them.
    /// </summary>
    private static bool IsUpperHalf(Column[] columns, TableContext context)
    {
        if (Array.Find(columns, column => column.Role == ColumnRole.Preparation) is not { } preparation)
            return false;
        return context
            .Source.Ahead()
            .Take(1)
            .Any(next =>
                next[preparation.Index].Length == 0
                && next.Filled.Count(cell => TableOutcome.Find(cell, context.Options.OutcomeMap) is not null) > 1
            );
    }

    private static string[] Names(TableRow header, TableRow? upper, TableSource source)
    {
        // pandas and R print no name over the column that numbers the rows.
        List<TableRow> below = [.. source.Ahead().Where(row => !row.IsBlank && !row.IsRule).Take(3)];
        bool isShifted =
            below.Count > 1
            && below.TrueForAll(row => row.Cells.Length == header.Cells.Length + 1 && row.Cells[^1].Length > 0)
            && below
                .Select(row => row[0])
                .SequenceEqual(
                    Enumerable.Range(below[0][0] == "0" ? 0 : 1, below.Count).Select(number => Invariant($"{number}"))
                );
        if (isShifted)
            return ["", .. header.Cells];

        // A name merged over two rows stands in the upper one.
        if (upper is not { } top || top.Filled.Count() < 2)
            return header.Cells;
        int width = Math.Max(header.Cells.Length, top.Cells.Length);
        return
        [
            .. Enumerable.Range(0, width).Select(column => header[column].Length > 0 ? header[column] : top[column]),
        ];
    }

    private TableLayout? Settle(TableRow header, TableRow? upper)
    {
        SettleColumnsOfQubits();
        if (FormByNames() is not { } form)
            return null;

        _columns.KeepOne(ColumnRole.Preparation, "preparation");
        if (form == TableForm.Wide)
            SettleWide(upper);
        else
            _columns.Recast(ColumnRole.OutcomeCount, ColumnRole.Unknown);
        _columns.KeepOne(ColumnRole.Outcome, "outcome");
        SettleBasis();
        SettleReadout();
        SettlePass();

        var counts = new CountColumns(_columns, _context);
        form = counts.Settle(form);
        new TimeColumns(_columns, _context).Settle(counts.RowsAreShots);
        _columns.KeepOne(ColumnRole.Trials, "trials");
        ReportWhatIsNotRead();
        return new TableLayout(_columns.All, form, header) { RowsAreShots = counts.RowsAreShots };
    }

    /// <summary>Null if the names make no table.</summary>
    private TableForm? FormByNames()
    {
        // Readout was a name for the outcome before tables had final bits.
        bool isWide = _columns.With(ColumnRole.OutcomeCount).Count > 1;
        if (!_columns.Has(ColumnRole.Outcome) && !_columns.Has(ColumnRole.Final) && !isWide)
            _columns.Recast(ColumnRole.Readout, ColumnRole.Outcome);

        bool hasOutcome = _columns.Has(ColumnRole.Outcome);
        bool hasCount = _columns.Has(ColumnRole.Count);
        if (hasOutcome && (hasCount || !isWide))
        {
            // A table of just outcomes and counts is one circuit's. A third column might hold the preparations.
            bool isOneCircuit = hasCount && _columns.All.Count(column => column.Header.Length > 0) == 2;
            return _columns.Has(ColumnRole.Preparation) || FindPreparationByContent() || isOneCircuit
                ? TableForm.Long
                : null;
        }

        // An analyser may announce a single outcome. A lone 0 or 1, though, is more likely a number in a title.
        if (isWide || _columns.With(ColumnRole.OutcomeCount).Exists(column => column.Header.Length > 1))
        {
            bool hasPreparation = _columns.Has(ColumnRole.Preparation) || (isWide && FindCornerOfPivot());
            return hasPreparation ? TableForm.Wide : null;
        }

        bool hasDictionaries =
            _columns.Has(ColumnRole.Preparation)
            && _columns.With(ColumnRole.Count).Exists(column => Sample.Mostly(column, CountsInCell.Recognizes));
        return hasDictionaries ? TableForm.Dictionary : null;
    }

    private void SettleColumnsOfQubits()
    {
        _columns.Recast(
            ColumnRole.Qubit,
            _columns.Has(ColumnRole.Preparation) ? ColumnRole.Outcome : ColumnRole.Preparation
        );

        // Outcome0 and Outcome1 are the counts of the outcomes 0 and 1, or else the two bits of one outcome.
        List<Column> numbered = _columns.With(ColumnRole.OutcomeCount).FindAll(column => AsBit(column) is not null);
        if (numbered.Count == 0 || !numbered.TrueForAll(column => Sample.Mostly(column, cell => cell is "0" or "1")))
            return;
        Column? total = _columns.With(ColumnRole.Count).FirstOrDefault();
        bool AddsUp(TableRow row) =>
            numbered.Count(column => row[column.Index] == "1")
            == (total is null ? 1 : TableNumbers.Roughly(row[total.Index]));
        if (Sample.Rows.TrueForAll(AddsUp))
            return;
        foreach (Column column in numbered)
            _columns.All[column.Index] = AsBit(column)!;
    }

    private static Column? AsBit(Column column) =>
        ColumnNames.OfOneQubit(column.Header, column.Header, column.Index) is { Role: ColumnRole.Outcome } bit
            ? bit
            : null;

    /// <summary>Only one column can hold the preparations if all its cells spell one, and no other's do.</summary>
    private bool FindPreparationByContent()
    {
        List<Column> found = _columns
            .With(ColumnRole.Unknown)
            .FindAll(column => Sample.Mostly(column, HeaderColumns.IsPlainPreparation));
        if (found is not [Column only])
            return false;
        only.Role = ColumnRole.Preparation;
        return true;
    }

    /// <summary>The corner of a pivot table is empty, or names the rows or the columns.</summary>
    private bool FindCornerOfPivot()
    {
        int first = _columns.With(ColumnRole.OutcomeCount)[0].Index;
        if (first == 0)
            return false;
        Column corner = _columns.All[first - 1];
        if (!(first == 1 && corner.Header.Length == 0) && !Sample.Mostly(corner, HeaderColumns.IsPlainPreparation))
            return FindPreparationByContent();
        corner.Role = ColumnRole.Preparation;
        corner.Remark = null;
        return true;
    }

    private void SettleWide(TableRow? upper)
    {
        _columns.Recast(ColumnRole.Outcome, ColumnRole.Unknown);
        OutcomeMap? map = _context.Options.OutcomeMap;
        foreach (Column column in _columns.With(ColumnRole.Unknown))
        {
            if (map is not null && map.Resembles(column.Header))
            {
                column.Role = ColumnRole.OutcomeCount;
                column.Outcome = TableOutcome.Unmapped;
            }
            else if (map is null && column.Header is [>= '0' and <= '9', ..])
                throw _context.Source.Invalid(
                    $"the column {column} is not a bit string. Name each outcome by its bits, such as 01, or give "
                        + $"-OutcomeMap."
                );
        }

        // A unit merged over several columns stands above the first of them.
        string unit = "";
        foreach (Column column in _columns.With(ColumnRole.OutcomeCount))
        {
            unit = upper?[column.Index] is { Length: > 0 } filled ? filled : unit;
            ColumnUnits.Split(unit, out string name, out string qualifier);
            if (!ColumnUnits.TryCountUnit(qualifier, column))
                ColumnUnits.TryCountUnit(name, column);
        }
    }

    /// <summary>A basis completes a column of bare signs. Beside whole preparations it may be anything.</summary>
    private void SettleBasis()
    {
        List<Column> signs = _columns.With(ColumnRole.Preparation);
        List<Column> bases = _columns.With(ColumnRole.Basis);
        if (bases.Count == 0)
            return;
        bool areSigns =
            signs.Count > 0
            && signs.TrueForAll(column => Sample.Mostly(column, cell => SettingCells.Signs(cell) is not null));
        bool areAxes = bases.TrueForAll(column => Sample.Mostly(column, cell => SettingCells.Axes(cell) is not null));

        // Kets such as 00 and ++ beside one fixed basis are whole preparations, and the basis is the measurement's.
        string symbols = string.Concat(signs.SelectMany(Sample.Cells));
        bool areKets = symbols.Contains('0') && symbols.Contains('+') && Sample.GroupedBy(bases).Count == 1;
        if (areSigns && areAxes && !areKets)
            _columns.KeepOne(ColumnRole.Basis, "basis");
        else
            _columns.Recast(ColumnRole.Basis, ColumnRole.Unknown);
    }

    /// <summary>Final bits mean nothing without their axes, and axes nothing without the bits.</summary>
    private void SettleReadout()
    {
        if (!_columns.Has(ColumnRole.Readout) || !_columns.Has(ColumnRole.Final))
        {
            _columns.Recast(ColumnRole.Readout, ColumnRole.Unknown);
            _columns.Recast(ColumnRole.Final, ColumnRole.Unknown);
        }
        _columns.KeepOne(ColumnRole.Readout, "readout");
        _columns.KeepOne(ColumnRole.Final, "final");
    }

    private void SettlePass()
    {
        foreach (Column column in _columns.With(ColumnRole.Pass))
        {
            if (!Sample.Cells(column).All(cell => SettingCells.Pass(cell) is not null))
                column.Role = ColumnRole.Unknown;
        }
        _columns.KeepOne(ColumnRole.Pass, "pass");
    }

    private void ReportWhatIsNotRead()
    {
        List<Column> unknown = _columns.With(ColumnRole.Unknown);
        if (unknown.Count > 0)
            _context.Warn(
                "ignored",
                $"these columns are not read, and rows that differ only there add up: "
                    + $"{string.Join(", ", unknown.Take(10))}."
            );

        foreach (Column column in _columns.All.Where(column => column.Remark is not null))
        {
            if (column.Role is ColumnRole.Unknown or ColumnRole.Label or ColumnRole.Derived)
                continue;
            if (column.Role == ColumnRole.Outcome && TableNotes.SpeaksOfBitOrder(column.Remark!))
            {
                if (_context.Options.BitOrder is null)
                    throw _context.Source.Invalid(
                        $"the column {column} speaks of the order of its bits. "
                            + $"Give -BitOrder Qubit0First or Qubit0Last.",
                        ErrorId.AmbiguousBitOrder
                    );
                continue;
            }
            _context.Warn(
                "remark",
                $"the column {column} is read as if {Excerpt.Of(column.Remark)} were not in its name. "
                    + $"Check that this does not change its meaning."
            );
        }
    }
}
