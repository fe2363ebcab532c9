namespace QFidelity.Formats.Counts;

/// <summary>Streams a long or wide table of counts. It keeps only the distinct rows.</summary>
internal sealed class CountTable
{
    private const string Delimiters = ",;\t|";

    private static readonly string[] TotalLabels =
    [
        "TOTAL",
        "TOTALS",
        "GRAND TOTAL",
        "SUM",
        "SUMME",
        "GESAMT",
        "GESAMTERGEBNIS",
    ];

    private readonly DelimitedFile _file;
    private readonly TableLayout _layout;
    private readonly CountReading _reading;
    private readonly TableNumbers _numbers;
    private readonly LostZeros _zeros;

    /// <summary>By preparation, both as the file spells it and in canonical form.</summary>
    private readonly Dictionary<string, CircuitCounts> _circuits = [];
    private (string Cell, int Qubits)? _firstPreparation;

    private CountTable(DelimitedFile file, TableLayout layout, CountReading reading)
    {
        (_file, _layout, _reading) = (file, layout, reading);
        (_numbers, _zeros) = (new TableNumbers(file), new LostZeros(file));
    }

    public static void Read(string path, CountReading reading)
    {
        TableLayout? layout = null;
        using var file = DelimitedFile.Open(
            path,
            Limits.TableBytes,
            Delimiters,
            row => (layout = TableLayout.Of(row)) is not null,
            reading.Cancellation
        )
            ?? throw new QFidelityException(
                ErrorId.InvalidFile,
                $"{path} has no header that names the columns of a table of counts. Start the table with "
                    + $"Preparation,Outcome,Shots, or with Preparation and a column for each outcome, named by its "
                    + $"bits: Preparation,00,01,10,11. A circuit or a matrix is read by Import-Pvm."
            );
        new CountTable(file, layout!, reading).ReadRows();
    }

    private void ReadRows()
    {
        if (_layout.Ignored.Any())
            _reading.WarnOnce(
                "ignored",
                $"{_file.Where}: these columns are not read, and rows that differ only there add up: "
                    + $"{string.Join(", ", _layout.Ignored.Take(10).Select(name => Excerpt.Of(name)))}."
            );
        foreach (var (_, bits) in _layout.Outcomes)
            _zeros.See(bits);

        int first = _reading.Circuits.Count;
        var sole = _layout.Preparation is null ? _reading.StartNext(_file.Where) : null;
        while (_file.Read())
        {
            string label = _file[_layout.Preparation ?? _layout.Outcome ?? 0];
            if (_circuits.TryGetValue(label, out var circuit) || !HoldsNoCounts(label))
                ReadRow(circuit ?? sole ?? Start(label));
        }
        _numbers.CheckThousands();
        if (_reading.Circuits.Count > first)
            PutOutcomesRight(_reading.Circuits[first..]);
    }

    /// <summary>An empty row, a row of totals, or the header again where files were joined.</summary>
    private bool HoldsNoCounts(string label) =>
        label.Length == 0
            ? _file.Cells.All(cell => cell.Length == 0)
            : TotalLabels.Contains(label.TrimEnd(':'), StringComparer.OrdinalIgnoreCase) || _layout.IsHeader(_file);

    private CircuitCounts Start(string cell)
    {
        if (!PreparationText.TryNormalize(cell, out string? preparation))
            throw _file.Invalid($"{Excerpt.Of(cell)} is not a preparation. {PreparationText.Advice}");
        int qubits = PreparationText.Qubits(preparation);
        var first = _firstPreparation ??= (cell, qubits);
        if (qubits != first.Qubits)
            throw _file.Invalid(
                $"the preparations {Excerpt.Of(first.Cell)} and {Excerpt.Of(cell)} differ in size. "
                    + $"A spreadsheet turns both 01 and +1 into 1; write such kets as Z+Z- and X+Z-.",
                ErrorId.QubitMismatch
            );
        return _circuits[cell] = _circuits[preparation] =
            _circuits.GetValueOrDefault(preparation) ?? _reading.Start(preparation);
    }

    private void ReadRow(CircuitCounts circuit)
    {
        // The first column may number the rows without a name, as pandas does.
        for (int column = 1; column < _file.CellCount; column++)
        {
            if (!_layout.IsNamed(column) && _file[column].Length > 0)
                throw _file.Invalid(
                    $"the cell {Excerpt.Of(_file[column])} has no column name. "
                        + $"Name the column, or quote a number that holds the delimiter."
                );
        }

        if (_layout is { Outcome: { } outcomeColumn, Count: { } countColumn })
        {
            string cell = _file[outcomeColumn];
            string bits = OutcomeText.Bits(cell)
                ?? throw _file.Invalid(
                    $"the outcome {Excerpt.Of(cell)} is not a bit string such as 01. "
                        + $"In a spreadsheet, keep this column as text."
                );
            if (_reading.Add(circuit, bits, _numbers.Read(_file[countColumn])))
                _zeros.See(bits);
            return;
        }

        if (_file.CellCount <= _layout.Outcomes[^1].Column)
            throw _file.Invalid("the row ends before the last outcome's column. Check that the file is complete.");
        foreach (var (column, bits) in _layout.Outcomes)
        {
            if (_file[column] is { Length: > 0 } cell && _numbers.Read(cell) is > 0 and long count)
                _reading.Add(circuit, bits, count);
        }
    }

    private void PutOutcomesRight(List<CircuitCounts> read)
    {
        var order = _reading.Options.BitOrder ?? BitOrder.Qubit0First;
        int? width = _zeros.Width(_reading.Options.OutcomeBits, PreparationText.Qubits(read[0].Preparation));
        if (width is null && order == BitOrder.Qubit0First)
            return;
        foreach (var circuit in read)
        {
            _reading.Cancellation.ThrowIfCancellationRequested();
            circuit.Respell(bits => OutcomeText.Ordered(bits.PadLeft(width ?? 0, '0'), order));
        }
    }
}
