namespace QFidelity.Formats.Tables;

/// <summary>Holds each setting's counts against the total, the trials and the exposure that its rows state.</summary>
internal sealed class SettingAmounts(TableLayout layout, TableContext context)
{
    private readonly StatedAmounts? _totals = layout.Total is { } total ? new(total, layout, context) : null;
    private readonly StatedAmounts? _trials = layout.Trials is { } trials ? new(trials, layout, context) : null;
    private readonly StatedAmounts? _exposures = layout.Exposure is { } time ? new(time, layout, context) : null;

    /// <summary>The runs of each setting, where the header gives their length: Counts (in 10 s).</summary>
    private readonly Dictionary<SettingCounts, Dictionary<string, int>>? _runs = layout.Counts
        is [{ Duration: > 0 }, ..]
        ? []
        : null;
    private double? _shots = context.Options.Shots;
    private double? _seconds;

    /// <summary>Notes what a row states.</summary>
    /// <param name="row">The row.</param>
    /// <param name="setting">Its setting.</param>
    /// <param name="outcome">Its outcome as spelled; empty if it holds them all.</param>
    public void Read(TableRow row, SettingCounts setting, string outcome)
    {
        if (_totals is null && _trials is null && _exposures is null && _runs is null)
            return;
        double? total = _totals?.Read(row, setting, outcome);
        double? trials = _trials?.Read(row, setting, outcome);
        _shots = total ?? trials ?? context.Options.Shots;
        _seconds = _exposures?.Read(row, setting, outcome);
        if (_runs is null)
            return;
        _runs.TryAdd(setting, []);
        _runs[setting][outcome] = _runs[setting].GetValueOrDefault(outcome) + 1;
    }

    /// <summary>The raw count that a cell of the last row read stands for.</summary>
    public long Count(string cell, Column column)
    {
        if (column.Unit == CountUnit.Raw)
            return context.Numbers.Read(cell);
        double? factor = column.Unit switch
        {
            CountUnit.Probability => _shots,
            CountUnit.Percent => _shots / 100,
            _ => _seconds / column.Seconds,
        };
        return factor is { } known
            ? context.Numbers.ReadScaled(cell, known)
            : throw context.Source.Invalid(
                $"the column {column} holds no raw counts, and this row does not give the shots or the time behind it.",
                ErrorId.InvalidCounts
            );
    }

    /// <summary>
    /// Checks the totals, turns the trials without an outcome into lost ones, and sets each exposure.
    /// </summary>
    public void Apply(IReadOnlyCollection<SettingCounts> settings)
    {
        if (_totals is { IsUsed: true })
            CheckTotals(_totals, settings);
        if (_trials is { IsUsed: true })
            AddLostTrials(_trials, settings);

        if (_exposures is { IsUsed: true })
            _exposures.CheckComplete();
        foreach (SettingCounts setting in settings)
            setting.Exposure = _exposures?.Of(setting)
                ?? layout.Counts.FirstOrDefault()?.Duration * _runs?[setting].Values.Max();
    }

    private void CheckTotals(StatedAmounts totals, IReadOnlyCollection<SettingCounts> settings)
    {
        foreach (SettingCounts setting in settings)
        {
            // A total may leave out the lost shots, or repeat each row's own count.
            long answered = setting.Shots - setting.Counts.GetValueOrDefault(TableOutcome.Lost);
            if (
                totals.Of(setting) is not { } total
                || total == setting.Shots
                || total == answered
                || totals.SumOverRows(setting) == setting.Shots
            )
                continue;
            string advice =
                total > setting.Shots
                    ? "The estimate is of the shots that are listed, and does not hold for those that are missing. "
                        + "If they gave no outcome, name the column Trials."
                    : "Check that the column is their total.";
            context.WarnAt(
                setting.Line,
                "total",
                Invariant(
                    $"the counts of {setting.Label} add up to {setting.Shots:N0}, but the column {totals.Column} "
                        + $"says {total:N0}. {advice}"
                )
            );
        }
    }

    private void AddLostTrials(StatedAmounts trials, IReadOnlyCollection<SettingCounts> settings)
    {
        trials.CheckComplete();
        foreach (SettingCounts setting in settings)
        {
            double stated = trials.Of(setting) ?? 0;
            Limits.Check(stated, Limits.Shots, $"The trials of {setting.Label}", "Check that they are right.");
            if ((long)stated < setting.Shots)
                throw new QFidelityException(
                    ErrorId.InvalidCounts,
                    Invariant(
                        $"{context.Source.At(setting.Line)}: {setting.Label} has {setting.Shots:N0} counts, but "
                            + $"the column {trials.Column} gives it only {stated:N0} trials. "
                            + $"Each trial has one outcome at most."
                    )
                );
            setting.Add(TableOutcome.Lost, (long)stated - setting.Shots);
        }
    }
}
