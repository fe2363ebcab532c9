using System.Globalization;

namespace QFidelity.Formats.Tables;

/// <summary>Finds the setting that each row of one table names.</summary>
internal sealed class SettingCells
{
    private readonly TableLayout _layout;
    private readonly TableContext _context;

    /// <summary>Every column that is part of a setting.</summary>
    private readonly Column[] _columns;
    private readonly Dictionary<string, SettingCounts> _bySpelling = [];
    private readonly Dictionary<SettingLabel, SettingCounts> _byLabel = [];
    private readonly HashSet<string> _outcomesUnderLabel = [];
    private SettingCounts? _previous;
    private bool _labelsRepeat;
    private int? _firstMergedLine;
    private bool _hasBareOne;
    private bool _hasMinusOne;

    /// <summary>The last row that named a setting, with its merged cells filled in.</summary>
    private TableRow _lastRow;

    public SettingCells(TableLayout layout, TableContext context)
    {
        _layout = layout;
        _context = context;
        _columns =
        [
            .. layout.Preparation,
            .. layout.Basis,
            .. layout.Readout,
            .. layout.Pass is { } pass ? [pass] : Array.Empty<Column>(),
        ];
    }

    /// <summary>In order of first use.</summary>
    public IReadOnlyCollection<SettingCounts> All => _byLabel.Values;

    /// <summary>XZ from X,Z or x z. Null for anything else.</summary>
    public static string? Axes(string cell)
    {
        string axes = string.Concat(cell.Where(char.IsLetterOrDigit)).ToUpperInvariant();
        return axes.Length > 0 && !axes.AsSpan().ContainsAnyExcept("XYZ") ? axes : null;
    }

    /// <summary>+- from +-, (+1, -1) or 01. Null for anything else.</summary>
    public static string? Signs(string cell)
    {
        string plain = string.Concat(cell.Where(c => !" ,'\"=()[]|>⟩".Contains(c))).Replace('\u2212', '-');
        if (TableOutcome.IsBits(plain))
            return plain.Replace('0', '+').Replace('1', '-');
        string signs = plain.Replace("+1", "+", StringComparison.Ordinal).Replace("-1", "-", StringComparison.Ordinal);
        return signs.Length > 0 && !signs.AsSpan().ContainsAnyExcept('+', '-') ? signs : null;
    }

    public static int? Pass(string cell) =>
        int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int pass) && pass > 0 ? pass : null;

    /// <summary>The setting of a row that spells one exactly as an earlier row did. Otherwise null.</summary>
    public SettingCounts? Known(TableRow row) =>
        _columns.Length > 0 && _bySpelling.TryGetValue(Spelling(row), out SettingCounts? setting)
            ? Enter(setting, row)
            : null;

    /// <summary>The row's setting; null if it names none.</summary>
    public SettingCounts? Find(TableRow row)
    {
        if (_columns.Length == 0)
            return WithLabel(new SettingLabel(null));

        TableRow filled = FillMergedCells(row);
        if (LabelOf(filled) is not { } label)
            return null;
        SettingCounts setting = WithLabel(label);
        if (Spelling(filled) == Spelling(row))
            return Enter(_bySpelling[Spelling(row)] = setting, row);

        _firstMergedLine ??= row.Line;
        if (setting != _previous)
            _outcomesUnderLabel.Clear();
        else if (_outcomesUnderLabel.Count == 0)
            _outcomesUnderLabel.Add(OutcomeSpelling(_lastRow));
        bool isRepeated = !_outcomesUnderLabel.Add(OutcomeSpelling(row)) && !_layout.RowsAreShots;
        if (isRepeated || _labelsRepeat)
            throw Unlabelled();
        _previous = setting;
        _lastRow = filled;
        return setting;
    }

    private SettingCounts Enter(SettingCounts setting, TableRow row)
    {
        // Cells are merged throughout a table or not at all. A lone empty one is a label that was forgotten.
        _labelsRepeat |= setting == _previous && _layout.Outcome.Length > 0;
        if (_firstMergedLine is not null)
        {
            _outcomesUnderLabel.Clear();
            if (_labelsRepeat)
                throw Unlabelled();
        }
        _previous = setting;
        _lastRow = row;
        return setting;
    }

    private QFidelityException Unlabelled() =>
        new(
            ErrorId.InvalidFile,
            $"{_context.Source.At(_labelsRepeat ? _firstMergedLine!.Value : _context.Source.Row.Line)}: "
                + $"the row has no preparation, and does not continue the one above. Fill it in."
        );

    /// <summary>A cell that is merged with the one above it is saved as an empty one.</summary>
    private TableRow FillMergedCells(TableRow row)
    {
        Column[] mergeable = [.. _columns.Where(column => row[column.Index].Length == 0)];
        bool namesPart = mergeable.Length < _columns.Length;
        if (_previous is null || !(namesPart || OutcomeSpelling(row).Length > 0))
            return row;

        string[] cells = [.. Enumerable.Range(0, _layout.Columns.Count).Select(column => row[column])];
        bool hasPreparation = Array.TrueForAll(_layout.Preparation, column => row[column.Index].Length > 0);
        foreach (Column column in mergeable)
        {
            // Rows with and without a readout or a pass may stand in one table.
            if (!hasPreparation || column.Role == ColumnRole.Basis)
                cells[column.Index] = _lastRow[column.Index];
        }
        return row with { Cells = cells };
    }

    private string Spelling(TableRow row) => TableLayout.Text(row, _columns, "\n");

    private string OutcomeSpelling(TableRow row) =>
        TableLayout.Text(row, _layout.Outcome) + TableLayout.Text(row, _layout.Final);

    private SettingCounts WithLabel(SettingLabel label)
    {
        if (!_byLabel.TryGetValue(label, out SettingCounts? setting))
            _byLabel[label] = setting = new SettingCounts(label, _context.Source.Row.Line);
        return setting;
    }

    private SettingLabel? LabelOf(TableRow row)
    {
        string? preparation = null;
        if (_layout.Preparation.Length > 0)
        {
            preparation = _layout.Basis.Length > 0 ? FromAxesAndSigns(row) : FromKets(row);
            if (preparation is null)
                return null;
            CheckSize(TableLayout.Text(row, _layout.Preparation), preparation);
        }

        string readout = TableLayout.Text(row, _layout.Readout);
        if (readout.Length > 0 && Axes(readout) is null)
            throw _context.Source.Invalid(
                $"the readout {Excerpt.Of(readout)} is not an axis for each output, such as XZ."
            );
        string pass = _layout.Pass is { } column ? row[column.Index] : "";
        if (pass.Length > 0 && Pass(pass) is null)
            throw _context.Source.Invalid($"the pass {Excerpt.Of(pass)} is not a whole number from 1.");
        return new SettingLabel(preparation, Axes(readout), Pass(pass));
    }

    private string? FromKets(TableRow row)
    {
        string preparation = "";
        foreach (Column column in _layout.Preparation)
        {
            if (!PreparationText.TryNormalize(row[column.Index], out string? part))
                return null;
            preparation += part;
        }
        return PreparationText.TryNormalize(preparation, out string? canonical) ? canonical : null;
    }

    private string? FromAxesAndSigns(TableRow row)
    {
        string? axes = Axes(TableLayout.Text(row, _layout.Basis));
        string?[] parts = Array.ConvertAll(_layout.Preparation, column => Signs(row[column.Index]));
        if (axes is null || parts.Contains(null))
            return null;

        // A bare 1 is the second eigenstate beside 0, and the first beside -1.
        foreach (Column column in _layout.Preparation)
        {
            _hasBareOne |= row[column.Index] == "1";
            _hasMinusOne |= row[column.Index] is "-1" or "\u22121";
        }
        if (_hasBareOne && _hasMinusOne)
            throw _context.Source.Invalid(
                "the signs are given as 1 and -1, and 1 also names the state |1>. Write them as + and -."
            );

        string signs = string.Concat(parts);
        if (signs.Length != axes.Length)
            throw _context.Source.Invalid(
                $"the basis {Excerpt.Of(axes)} and the signs "
                    + $"{Excerpt.Of(TableLayout.Text(row, _layout.Preparation))} differ in length. "
                    + $"Give each qubit one of each."
            );
        return string.Concat(axes.Zip(signs, (axis, sign) => $"{axis}{sign}"));
    }

    private void CheckSize(string spelled, string preparation)
    {
        int qubits = PreparationText.Qubits(preparation);
        if (_context.FirstPreparation is null)
        {
            _context.FirstPreparation = spelled;
            _context.Qubits = qubits;
        }
        if (qubits != _context.Qubits)
            throw _context.Source.Invalid(
                $"the preparations {Excerpt.Of(_context.FirstPreparation)} and {Excerpt.Of(spelled)} differ in size. "
                    + $"A spreadsheet turns both 01 and +1 into 1; write such kets as Z+Z- and X+Z-.",
                ErrorId.QubitMismatch
            );
    }
}
