namespace QFidelity.Formats.Tables;

/// <summary>
/// Settles which columns hold the counts, and in what unit. A column called Shots or N may as well be a setting's
/// total or number the rows, and one called Frequency may hold percentages.
/// </summary>
internal sealed class CountColumns(HeaderColumns columns, TableContext context)
{
    /// <summary>Fewer rows are too few to tell a log of shots from a table by their pattern.</summary>
    private const int LeastLog = 20;

    private TableSample Sample => columns.Sample;

    public bool RowsAreShots { get; private set; }

    /// <summary>Gives back the form, or Log where a long table turns out to have no counts.</summary>
    public TableForm Settle(TableForm form)
    {
        if (form == TableForm.Long)
            form = SettleLong();
        else if (form == TableForm.Wide)
            SettleWide();
        else
            KeepOnly(columns.With(ColumnRole.Count).First(column => Sample.Mostly(column, CountsInCell.Recognizes)));

        // Of two totals, the larger is the one that can show that shots are missing.
        foreach (
            Column spare in columns
                .With(ColumnRole.Total)
                .OrderByDescending(total => Sample.Numbers(total).Sum())
                .Skip(1)
        )
            spare.Role = spare.Remark is null ? ColumnRole.Derived : ColumnRole.Unknown;
        foreach (Column column in columns.With(form == TableForm.Wide ? ColumnRole.OutcomeCount : ColumnRole.Count))
            CheckUnit(column);
        return form;
    }

    private TableForm SettleLong()
    {
        List<Column> candidates = columns.With(ColumnRole.Count);
        candidates.ForEach(column => SettleUnit([column]));
        List<Column> raw = candidates.FindAll(column => column.Unit == CountUnit.Raw);
        Column? share = candidates.Find(column => column.Unit is CountUnit.Probability or CountUnit.Percent);

        List<Column> running = raw.FindAll(NumbersRows);
        running.ForEach(column => column.Role = ColumnRole.Label);
        raw.RemoveAll(running.Contains);
        raw.RemoveAll(IsTotalOfLog);
        if (share is not null)
            raw.RemoveAll(column => column.IsWeak && IsSameOnEachOutcome(column));
        if (raw.Exists(column => !column.IsWeak))
            raw.RemoveAll(column => column.IsWeak);
        if (raw.Count > 1)
            throw columns.Rivals(raw, "count");

        Column? count = raw.FirstOrDefault()
            ?? share
            ?? candidates.Find(column => column.Unit != CountUnit.Raw)
            ?? TotalThatIsTheCount();
        if (count is null)
        {
            KeepOnly(null);
            CheckLog(running.FirstOrDefault());
            RowsAreShots = true;
            return TableForm.Log;
        }

        KeepOnly(count);
        CheckIsNoTotal(count);
        if (Sample.AlwaysRises(count))
            context.Warn(
                "rising",
                $"the column {count} rises from each row to the next. If it is a running total, give each row its "
                    + $"own count."
            );
        RowsAreShots = Sample.Rows.Count >= LeastLog && RowsRepeat() && Sample.Cells(count).All(cell => cell == "1");
        return TableForm.Long;
    }

    private void SettleWide()
    {
        // Where each outcome has a count and a probability, the counts are read.
        List<Column> counted = columns.With(ColumnRole.OutcomeCount);
        CountUnit best = counted.Min(column => column.Unit);
        foreach (Column other in counted.Where(column => column.Unit != best))
        {
            if (!counted.Exists(column => column.Unit == best && column.Outcome == other.Outcome))
                throw context.Source.Invalid(
                    $"the column {other} has another unit than the rest. Give raw counts in all."
                );
            other.Role = ColumnRole.Derived;
        }

        counted = columns.With(ColumnRole.OutcomeCount);
        SettleUnit(counted);
        Func<Column, string?> identity = context.Options.OutcomeMap is null
            ? column => column.Outcome
            : column => OutcomeMap.Key(column.Header);
        List<Column> announced = counted.FindAll(column => column.Outcome != TableOutcome.Lost);
        if (announced.DistinctBy(identity).Count() < announced.Count)
            throw context.Source.Invalid("two columns name the same outcome. Give each outcome one column.");
        if (counted.DistinctBy(column => column.Duration).Count() > 1)
            throw context.Source.Invalid(
                "the outcomes were counted for different times. Give every outcome of an input the same."
            );
        KeepOnly(null);
    }

    /// <summary>
    /// Any other column with the name of a count is a total, or follows from the counts, or is not read.
    /// </summary>
    private void KeepOnly(Column? count)
    {
        foreach (Column other in columns.With(ColumnRole.Count).Where(column => column != count))
        {
            other.Role = other.Unit switch
            {
                CountUnit.Raw => ColumnRole.Total,
                CountUnit.Probability or CountUnit.Percent => ColumnRole.Derived,
                _ => ColumnRole.Unknown,
            };
        }
    }

    /// <summary>Cells may show a unit that the name does not: 64%, or fractions that add up to 1.</summary>
    private void SettleUnit(List<Column> counted)
    {
        if (counted.Exists(column => Sample.Mostly(column, cell => cell.EndsWith('%'))))
        {
            counted.ForEach(column => column.Unit = CountUnit.Percent);
            return;
        }

        List<double> numbers = [.. counted.SelectMany(Sample.Numbers)];
        if (
            counted[0].Unit != CountUnit.Raw
            || numbers.TrueForAll(double.IsInteger)
            || numbers.Exists(number => number is < 0 or > 1)
        )
            return;
        counted.ForEach(column => column.Unit = CountUnit.Probability);
    }

    private void CheckUnit(Column column)
    {
        bool hasShots =
            columns.Has(ColumnRole.Total) || columns.Has(ColumnRole.Trials) || context.Options.Shots is not null;
        string? problem = column.Unit switch
        {
            CountUnit.Probability when !hasShots =>
                "holds probabilities. Give the shots behind them, in a column Shots or with -Shots",
            CountUnit.Percent when !hasShots =>
                "holds percentages. Give the shots behind them, in a column Shots or with -Shots",
            CountUnit.Rate when !columns.Has(ColumnRole.Exposure) =>
                "holds rates. Give the time behind them, in a column Time (s)",
            CountUnit.Processed =>
                "holds values that were corrected, averaged or scaled. Save what the detectors counted",
            _ => null,
        };
        if (problem is not null)
            throw context.Source.Invalid(
                $"the column {column} {problem}: the guarantee needs raw counts.",
                ErrorId.InvalidCounts
            );
    }

    /// <summary>
    /// Total counts, or Trials, is each outcome's own where no other column is and it varies among them.
    /// </summary>
    private Column? TotalThatIsTheCount()
    {
        Column? total = Array.Find(columns.All, column =>
            column.Role is ColumnRole.Total or ColumnRole.Trials && !IsSameOnEachOutcome(column)
        );
        total?.Role = ColumnRole.Count;
        return total;
    }

    /// <summary>
    /// One number on every outcome is the setting's total, if a column that is not read tells the outcomes apart.
    /// </summary>
    private void CheckIsNoTotal(Column count)
    {
        if (count.Unit != CountUnit.Raw || !IsSameOnEachOutcome(count) || Sample.Cells(count).All(cell => cell == "1"))
            return;
        Column? other = columns
            .With(ColumnRole.Unknown)
            .Find(column => Sample.Numbers(column).Count > 0 && !IsSameOnEachOutcome(column));
        if (other is not null)
            throw context.Source.Invalid(
                $"the column {count} has the same number on every outcome of a preparation, so it is their total. "
                    + $"If {other} holds the counts or the probabilities, name it Count or Probability."
            );
    }

    /// <summary>
    /// A table without counts has a row for each shot, unless the counts hide under a name that is not known.
    /// </summary>
    private void CheckLog(Column? running)
    {
        bool MayBeCounts(Column column) =>
            Sample.Mostly(column, cell => TableNumbers.Roughly(cell) is not null)
            && Sample.Cells(column).Distinct().Count() > 2
            && !IsSameOnEachOutcome(column)
            && !NumbersRows(column);
        bool IsUnknown(Column column) =>
            column.Role == ColumnRole.Unknown || ColumnNames.Compact(column.Header) is "number" or "no";

        if (Array.Find(columns.All, column => IsUnknown(column) && MayBeCounts(column)) is { } numbers)
            throw context.Source.Invalid(
                $"no column has the name of a count. If {numbers} holds the counts, name it Shots. "
                    + $"If each row is one shot, remove it."
            );
        bool isNumbered = columns
            .With(ColumnRole.Label)
            .Exists(column => ColumnNames.Compact(column.Header).StartsWith("shot", StringComparison.Ordinal));
        if (running is null && !isNumbered && !(RowsRepeat() && (OutcomesFallByChance() || IsOutcomeCertain())))
            throw context.Source.Invalid(
                "no column has the name of a count. Add one called Shots; "
                    + "or, if each row is one shot, one called Shot that numbers them."
            );
        if (running is not null)
            context.Warn(
                "running",
                $"the column {running} numbers the rows and is no count, so each row is read as one shot."
            );
    }

    /// <summary>
    /// Whether a fair share of the rows have the setting and the outcome of an earlier one, as in a log of shots.
    /// </summary>
    private bool RowsRepeat() => Sample.GroupedBy(SettingAndOutcome()).Count < 0.9 * Sample.Rows.Count;

    /// <summary>Whether the column's number changes only with the setting, or when the setting is run again.</summary>
    private bool IsSameOnEachOutcome(Column column)
    {
        List<Column> outcome = [.. columns.With(ColumnRole.Outcome), .. columns.With(ColumnRole.Final)];
        bool hasSeveralOutcomes = false;
        foreach (List<TableRow> rows in Sample.GroupedBy(columns.Setting))
        {
            var outcomes = new HashSet<string>();
            foreach (TableRow row in rows.TakeWhile(row => outcomes.Add(TableLayout.Text(row, [.. outcome]))))
            {
                if (row[column.Index].Length > 0 && row[column.Index] != rows[0][column.Index])
                    return false;
            }
            hasSeveralOutcomes |= outcomes.Count > 1;
        }
        return hasSeveralOutcomes;
    }

    private bool NumbersRows(Column column) =>
        Sample.AlwaysRises(column, largestStep: 1) || (RowsRepeat() && Sample.IsRunning(column, columns.Setting));

    /// <summary>A log of shots may repeat on every row how many its setting had.</summary>
    private bool IsTotalOfLog(Column column)
    {
        bool CouldBeTotal(List<TableRow> rows) =>
            rows.TrueForAll(row => row[column.Index] == rows[0][column.Index])
            && TableNumbers.Roughly(rows[0][column.Index]) >= rows.Count;
        return Sample.Rows.Count >= LeastLog
            && Sample.GroupedBy(columns.Setting).TrueForAll(CouldBeTotal)
            && OutcomesFallByChance();
    }

    /// <summary>
    /// Shots repeat a setting's outcomes unevenly. A table of several runs lists each once for every run.
    /// </summary>
    private bool OutcomesFallByChance()
    {
        Column[] outcome = [.. columns.With(ColumnRole.Outcome), .. columns.With(ColumnRole.Final)];
        bool AreUneven(List<TableRow> rows)
        {
            List<int> times = [.. rows.GroupBy(row => TableLayout.Text(row, outcome), (_, alike) => alike.Count())];
            return times.Max() - times.Min() > 1;
        }
        return Sample.GroupedBy(columns.Setting).Exists(AreUneven);
    }

    private bool IsOutcomeCertain() =>
        Sample.GroupedBy(SettingAndOutcome()).Count == Sample.GroupedBy(columns.Setting).Count;

    private IEnumerable<Column> SettingAndOutcome() =>
        [.. columns.Setting, .. columns.With(ColumnRole.Outcome), .. columns.With(ColumnRole.Final)];
}
