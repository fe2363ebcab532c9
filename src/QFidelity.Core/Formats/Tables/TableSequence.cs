namespace QFidelity.Formats.Tables;

/// <summary>
/// Reads one table after another to the end of a file or sheet, and puts their outcomes in canonical form.
/// </summary>
internal sealed class TableSequence(TableContext context, CancellationToken cancellation)
{
    private readonly TableOptions _options = context.Options;

    public List<SettingCounts> Read(TableLayout first)
    {
        var pool = new TablePool(context.WarnOnce);
        context.HasStarted = true;
        TableLayout? checkedLayout = null;
        for (TableLayout? layout = first; layout is not null; )
        {
            string where = context.Source.Where;
            if (layout != checkedLayout)
                CheckHeader(layout, first);
            checkedLayout = layout;
            var table = new CountTable(layout, context);
            pool.Add(table.Read(), where);
            layout = table.Next;
        }

        context.Numbers.CheckThousands();
        List<SettingCounts> settings = pool.Settings.FindAll(setting => setting.Counts.Count > 0);
        if (_options.OutcomeMap is { } map)
            SettleOtherPatterns(settings, map);
        else
            PutBitsRight(settings, first);
        return settings;
    }

    private static bool NamesEachBit(TableLayout layout) => layout.Outcome.Length > 1;

    private void CheckHeader(TableLayout layout, TableLayout first)
    {
        if (_options.BitOrder == BitOrder.Qubit0Last && NamesEachBit(layout) != NamesEachBit(first))
            throw context.Source.Invalid(
                "-BitOrder cannot apply to this table and to the first alike. Save them in separate files."
            );
        if (_options.BitOrder == BitOrder.Qubit0Last && NamesEachBit(layout))
            context.Warn("order", "-BitOrder Qubit0Last is ignored, as each bit has a column that names it.");
        if (layout.Form != TableForm.Wide)
            return;

        foreach (
            Column column in layout.Counts.Where(column =>
                _options.OutcomeMap is null && TableOutcome.IsBits(column.Outcome)
            )
        )
            context.OutcomeZeros.See(column.Outcome!);
        foreach (string pattern in _options.OutcomeMap?.Patterns ?? [])
        {
            string key = OutcomeMap.Key(pattern);
            if (
                !Array.Exists(layout.Counts, column =>
                    column.Outcome != TableOutcome.Unmapped
                    && OutcomeMap.Key(column.Header).Contains(key, StringComparison.Ordinal)
                )
            )
                throw context.Source.Invalid(
                    $"no column is named {Excerpt.Of(pattern)}, as in -OutcomeMap. "
                        + $"The patterns here are {string.Join(", ", layout.Counts.Take(12))}."
                );
            context.PatternsSeen.Add(key);
        }
    }

    /// <summary>
    /// A pattern that announces nothing is a lost trial. Such patterns are only some of the lost trials, though, so
    /// they are listed only if the table has the rest. Otherwise they would pass for all of them.
    /// </summary>
    private void SettleOtherPatterns(List<SettingCounts> settings, OutcomeMap map)
    {
        if (map.Patterns.Find(pattern => !context.PatternsSeen.Contains(OutcomeMap.Key(pattern))) is { } unseen)
            context.WarnOfWhole(
                "unseen",
                $"no row has the pattern {Excerpt.Of(unseen)} of -OutcomeMap. Check its spelling."
            );

        bool hasEveryTrial = SettingCounts.ListLost(settings);
        string? other = hasEveryTrial ? TableOutcome.Lost : null;
        foreach (SettingCounts setting in settings)
        {
            setting.Respell(outcome => outcome == TableOutcome.Unmapped ? other : outcome);

            // An input that gave only other patterns was run all the same.
            if (setting.Counts.Count == 0)
            {
                string announced = map.Find(map.Patterns[0])!;
                setting.Add(
                    setting.Label.Readout is { } readout ? $"{announced} {new string('0', readout.Length)}" : announced,
                    0
                );
            }
        }
    }

    private void PutBitsRight(List<SettingCounts> settings, TableLayout layout)
    {
        int qubits = context.FirstPreparation is null ? _options.QubitsOfCircuit : context.Qubits;
        int width = context.OutcomeZeros.Width(_options.OutcomeBits, qubits) ?? 0;
        bool isReversed = _options.BitOrder == BitOrder.Qubit0Last && !NamesEachBit(layout);
        if (width == 0 && !isReversed)
            return;

        string Respell(string outcome)
        {
            string[] parts = outcome.Split(' ');
            if (!TableOutcome.IsBits(parts[0]))
                return outcome;
            string padded = parts[0].PadLeft(width, '0');
            parts[0] = isReversed ? Bits.Reversed(padded) : padded;
            return string.Join(' ', parts);
        }

        foreach (SettingCounts setting in settings)
        {
            cancellation.ThrowIfCancellationRequested();
            setting.Respell(Respell);
        }
    }
}
