namespace QFidelity.Formats.Tables;

/// <summary>A column called Time may give the length of each run, or the moment at which it was taken.</summary>
internal sealed class TimeColumns(HeaderColumns columns, TableContext context)
{
    private TableSample Sample => columns.Sample;

    public void Settle(bool rowsAreShots)
    {
        foreach (Column column in columns.With(ColumnRole.Exposure).FindAll(column => column.IsWeak))
        {
            if (rowsAreShots || !Sample.Cells(column).Any(IsDuration))
                column.Role = ColumnRole.Label;
            else if (!Sample.Mostly(column, IsDuration))
                LeaveOutDamagedTimes(column);
            else if (column.Remark is not null)
                column.Role = ColumnRole.Unknown;
            else if (IsClock(column))
            {
                column.Role = ColumnRole.Label;
                if (ColumnNames.Compact(column.Header) != "time")
                    context.Warn(
                        "clock",
                        $"the column {column} is taken for a clock, and is not read. "
                            + $"If it says how long each input was counted, name it Exposure."
                    );
            }
        }
        columns.KeepOne(ColumnRole.Exposure, "exposure");
    }

    private static bool IsDuration(string cell) => !cell.Contains(':') && TableNumbers.Seconds(cell, 1) is not null;

    private void LeaveOutDamagedTimes(Column column)
    {
        column.Role = ColumnRole.Label;
        string odd = Sample.Cells(column).First(cell => !IsDuration(cell));
        context.Warn(
            "damaged times",
            $"the column {column} is not read, since {Excerpt.Of(odd)} in it is no length of time. "
                + $"If it says how long each input was counted, mend its cells: the counts need it."
        );
    }

    private bool IsClock(Column column)
    {
        const double SecondsInAYear = 3e7;
        List<double> steps = TableSample.Steps(Sample.Rows, column);
        int settings = Sample.GroupedBy(columns.Setting).Count;
        bool onlyRises =
            steps.TrueForAll(step => step >= 0) && steps.Count(step => step > 0) >= Math.Max(3, settings - 1);
        return onlyRises || Sample.Numbers(column).Exists(time => time * column.Seconds is > SecondsInAYear or 0);
    }
}
