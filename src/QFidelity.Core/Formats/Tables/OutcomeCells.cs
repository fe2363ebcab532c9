namespace QFidelity.Formats.Tables;

/// <summary>Reads the outcomes that one table's rows name, with bit 0 first once their lost zeros are back.</summary>
internal sealed class OutcomeCells(TableLayout layout, TableContext context)
{
    private readonly OutcomeMap? _map = context.Options.OutcomeMap;

    /// <summary>Whether the row's outcome cells spell an outcome.</summary>
    public bool AreFilled(TableRow row) =>
        TableLayout.Text(row, layout.Outcome) is { Length: > 0 } text
        && (TableOutcome.Find(text, _map) is not null || _map?.Resembles(text) is true);

    /// <summary>The outcome of a row of a long table or a log, in canonical form but for its final bits.</summary>
    public string Read(TableRow row)
    {
        if (layout.Outcome.Length > 1 && _map is null)
            return FromBits(row);

        string text = TableLayout.Text(row, layout.Outcome);
        string outcome = Parse(text);
        if (layout.OutcomeName is not { } column || row[column.Index] is not { Length: > 0 } name)
            return outcome;
        return TableOutcome.Named(outcome, name)
            ?? throw context.Source.Invalid(
                $"the outcome {Excerpt.Of(text)} is not the one that is called {Excerpt.Of(name)}. "
                    + $"Correct one, or remove the column {column}."
            );
    }

    public string Parse(string text)
    {
        if (_map is not null && text.Length > 0)
        {
            string? mapped = TableOutcome.Find(text, _map);
            if (mapped is not null)
                context.PatternsSeen.Add(OutcomeMap.Key(text));
            return mapped ?? TableOutcome.Unmapped;
        }

        return TableOutcome.Find(text, null)
            ?? throw context.Source.Invalid(
                $"the outcome {Excerpt.Of(text)} is not a bit string such as 01, a Bell state or 'lost'. "
                    + $"In a spreadsheet, keep this column as text. For patterns of detectors, give -OutcomeMap."
            );
    }

    /// <summary>Adds the row's final bits to an outcome, if its setting has a readout.</summary>
    public string WithFinal(string outcome, TableRow row, SettingLabel setting)
    {
        if (layout.Final.Length == 0 || outcome is TableOutcome.Lost or TableOutcome.Unmapped)
            return outcome;
        string text = TableLayout.Text(row, layout.Final);
        if (setting.Readout is not { } readout)
            return text.Length == 0
                ? outcome
                : throw context.Source.Invalid(
                    $"the final bits {Excerpt.Of(text)} have no readout. Give their axes, such as XZ."
                );

        // The readout shows how many zeros a spreadsheet has dropped.
        string? bits = TableOutcome.Bits(text);
        bool mayBeNumber =
            layout.Final.Length == 1 && bits is "0" or ['1', ..] && readout.Length <= LostZeros.SpreadsheetDigits;
        if (bits is null || bits.Length > readout.Length || (bits.Length < readout.Length && !mayBeNumber))
            throw context.Source.Invalid(
                $"the final bits {Excerpt.Of(text)} are not one bit for each axis of the readout {Excerpt.Of(readout)}."
            );
        bits = bits.PadLeft(readout.Length, '0');
        bool isReversed = context.Options.BitOrder == BitOrder.Qubit0Last && layout.Final.Length == 1;
        return $"{outcome} {(isReversed ? Bits.Reversed(bits) : bits)}";
    }

    /// <summary>Each bit has a column that names it, so -BitOrder has nothing to say.</summary>
    private string FromBits(TableRow row)
    {
        string[] cells = Array.ConvertAll(layout.Outcome, column => row[column.Index]);
        if (Array.TrueForAll(cells, cell => cell is "0" or "1"))
            return string.Concat(cells);
        if (Array.Exists(cells, cell => TableOutcome.Find(cell, null) == TableOutcome.Lost))
            return TableOutcome.Lost;
        Column bad = layout.Outcome.First(column => row[column.Index] is not ("0" or "1"));
        throw context.Source.Invalid($"the column {bad} holds {Excerpt.Of(row[bad.Index])}, which is not one bit.");
    }
}
