namespace QFidelity.Formats.Counts;

/// <summary>Streams a long or wide table of counts. It keeps only the distinct rows.</summary>
internal sealed class CountTable
{
    private const string Delimiters = ",;\t|";

    private static readonly string[] TotalLabels = ["TOTAL", "TOTALS", "GRAND TOTAL", "SUM", "SUMME", "GESAMT", "GESAMTERGEBNIS"];

    private readonly DelimitedFile file;
    private readonly TableLayout layout;
    private readonly CountReading reading;
    private readonly TableNumbers numbers;
    private readonly LostZeros zeros;

    /// <summary>By preparation, both as the file spells it and in canonical form.</summary>
    private readonly Dictionary<string, CircuitCounts> circuits = [];
    private (string Cell, int Qubits)? firstPreparation;

    private CountTable(DelimitedFile file, TableLayout layout, CountReading reading)
    {
        (this.file, this.layout, this.reading) = (file, layout, reading);
        (numbers, zeros) = (new TableNumbers(file), new LostZeros(file));
    }

    public static void Read(string path, CountReading reading)
    {
        TableLayout? layout = null;
        using var file = DelimitedFile.Open(path, Limits.TableBytes, Delimiters, row => (layout = TableLayout.Of(row)) is not null, reading.Cancellation)
            ?? throw new QFidelityException(ErrorId.InvalidFile, $"{path} has no header that names the columns of a table of counts. Start the table with Preparation,Outcome,Shots, or with Preparation and a column for each outcome, named by its bits: Preparation,00,01,10,11. A circuit or a matrix is read by Import-Pvm.");
        new CountTable(file, layout!, reading).ReadRows();
    }

    private void ReadRows()
    {
        if (layout.Ignored.Any())
            reading.WarnOnce("ignored", $"{file.Where}: these columns are not read, and rows that differ only there add up: {string.Join(", ", layout.Ignored.Take(10).Select(name => Excerpt.Of(name)))}.");
        foreach (var (_, bits) in layout.Outcomes)
            zeros.See(bits);

        int first = reading.Circuits.Count;
        var sole = layout.Preparation is null ? reading.StartNext(file.Where) : null;
        while (file.Read())
        {
            string label = file[layout.Preparation ?? layout.Outcome ?? 0];
            if (circuits.TryGetValue(label, out var circuit) || !HoldsNoCounts(label))
                ReadRow(circuit ?? sole ?? Start(label));
        }
        numbers.CheckThousands();
        if (reading.Circuits.Count > first)
            PutOutcomesRight(reading.Circuits[first..]);
    }

    /// <summary>An empty row, a row of totals, or the header again where files were joined.</summary>
    private bool HoldsNoCounts(string label) =>
        label.Length == 0 ? file.Cells.All(cell => cell.Length == 0)
        : TotalLabels.Contains(label.TrimEnd(':'), StringComparer.OrdinalIgnoreCase) || layout.IsHeader(file);

    private CircuitCounts Start(string cell)
    {
        if (!PreparationText.TryNormalize(cell, out string? preparation))
            throw file.Invalid($"{Excerpt.Of(cell)} is not a preparation. {PreparationText.Advice}");
        int qubits = PreparationText.Qubits(preparation);
        var first = firstPreparation ??= (cell, qubits);
        if (qubits != first.Qubits)
            throw file.Invalid($"the preparations {Excerpt.Of(first.Cell)} and {Excerpt.Of(cell)} differ in size. A spreadsheet turns both 01 and +1 into 1; write such kets as Z+Z- and X+Z-.", ErrorId.QubitMismatch);
        return circuits[cell] = circuits[preparation] = circuits.GetValueOrDefault(preparation) ?? reading.Start(preparation);
    }

    private void ReadRow(CircuitCounts circuit)
    {
        // The first column may number the rows without a name, as pandas does.
        for (int column = 1; column < file.CellCount; column++)
        {
            if (!layout.IsNamed(column) && file[column].Length > 0)
                throw file.Invalid($"the cell {Excerpt.Of(file[column])} has no column name. Name the column, or quote a number that holds the delimiter.");
        }

        if (layout is { Outcome: { } outcomeColumn, Count: { } countColumn })
        {
            string cell = file[outcomeColumn];
            string bits = OutcomeText.Bits(cell)
                ?? throw file.Invalid($"the outcome {Excerpt.Of(cell)} is not a bit string such as 01. In a spreadsheet, keep this column as text.");
            if (reading.Add(circuit, bits, numbers.Read(file[countColumn])))
                zeros.See(bits);
            return;
        }

        if (file.CellCount <= layout.Outcomes[^1].Column)
            throw file.Invalid("the row ends before the last outcome's column. Check that the file is complete.");
        foreach (var (column, bits) in layout.Outcomes)
        {
            if (file[column] is { Length: > 0 } cell && numbers.Read(cell) is > 0 and long count)
                reading.Add(circuit, bits, count);
        }
    }

    private void PutOutcomesRight(List<CircuitCounts> read)
    {
        var order = reading.Options.BitOrder ?? BitOrder.Qubit0First;
        int? width = zeros.Width(reading.Options.OutcomeBits, PreparationText.Qubits(read[0].Preparation));
        if (width is null && order == BitOrder.Qubit0First)
            return;
        foreach (var circuit in read)
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            circuit.Respell(bits => OutcomeText.Ordered(bits.PadLeft(width ?? 0, '0'), order));
        }
    }
}
