using System.Collections;

namespace QFidelity.Cmdlets;

/// <summary>Reads counts from a table or from an SDK's result files.</summary>
/// <remarks>
/// A table (text or .xlsx; long, wide or a row for each shot) names its preparations. Its outcomes are bits, Bell
/// states such as Psi+, or lost. A column of trials gives lost rows, and one of time gives each row an Exposure.
/// Results from Qiskit, Braket, Cirq, pytket and IonQ are recognised by shape, and -Plan or -Preparation says what each
/// circuit prepared. Results that carry their circuit's name, Id, preparation or angles may come in any order; others
/// must be in running order, and several files join with 2 before 10. pytket's to_dict() silently drops the step that
/// postprocess=True adds, so run without it, or save get_counts(). Outcomes come out with qubit 0 leftmost, and
/// repeated rows are added up.
/// </remarks>
/// <example><code>
/// Set-Content ./readout.csv 'Preparation,Outcome,Shots', 'Z+,0,990', 'Z+,1,10', 'Z-,0,30', 'Z-,1,970'
/// Import-MeasurementCount ./readout.csv | Measure-Fidelity -Pvm (New-Pvm Computational -Qubits 1)</code>A table taken without a plan.</example>
/// <example><code>
/// Set-Content ./get_counts.json '[{"00": 52, "01": 48}, {"10": 47, "11": 53}]'
/// Import-MeasurementCount ./get_counts.json -Preparation Z+Z+, Z+Z- -BitOrder Qubit0Last</code>Bare dictionaries, as Qiskit's get_counts gives them.</example>
/// <example><code>
/// Set-Content ./clicks.csv 'Input,Time (s),1H+1V,1H+2H,1H+2V', 'HV,10,575,2,646', 'HH,5,0,72,0'
/// Import-MeasurementCount ./clicks.csv -OutcomeMap @{ 'Psi+' = '1H+1V'; 'Psi-' = '1H+2V' }</code>Coincidences by pair of detectors, with the time that each input was counted.</example>
[Cmdlet(VerbsData.Import, "MeasurementCount", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(CountRow))]
public sealed class ImportMeasurementCountCommand : ImportCommand
{
    private readonly List<string> _files = [];
    private bool _pathsArePiped;

    /// <summary>The plan whose settings the results answer, in order.</summary>
    [Parameter(ValueFromPipeline = true)]
    public FidelityPlan? Plan { get; set; }

    /// <summary>
    /// What each circuit prepared, in order, when there is no plan, such as Z+Z-, X+X+. Quote kets: '01', '+1'.
    /// </summary>
    [Parameter]
    [Quoted]
    public string[]? Preparation { get; set; }

    /// <summary>
    /// Which end of an outcome is qubit 0. A bare dictionary needs it; a table is Qubit0First unless it says otherwise.
    /// </summary>
    [Parameter]
    [Choice]
    public BitOrder? BitOrder { get; set; }

    /// <summary>The format, where its shape does not show it, as for bare IonQ probabilities.</summary>
    [Parameter]
    [Choice]
    public CountFormat? Format { get; set; }

    /// <summary>The shots behind each set of probabilities, for a file that gives no count.</summary>
    [Parameter]
    [InvariantNumber]
    public long? Shots { get; set; }

    /// <summary>For a workbook, the sheets to read. Without it, exactly one sheet must hold counts.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? Worksheet { get; set; }

    /// <summary>
    /// For a table by pattern of detectors, the patterns that announce each outcome: @{ 'Psi-' = '1H+2V', '1V+2H' }.
    /// Other patterns announce nothing.
    /// </summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public IDictionary? OutcomeMap { get; set; }

    private protected override void Begin() => _pathsArePiped = !IsBound(nameof(Path)) && !IsBound(nameof(LiteralPath));

    private protected override void Process()
    {
        _files.AddRange(ResolvePaths());
        if (!_pathsArePiped)
            Read();
    }

    private protected override void End() => Read();

    private void Read()
    {
        if (_files.Count == 0)
            return;

        CountOptions options = CountOptions.For(Plan, Preparation, Work) with
        {
            BitOrder = BitOrder,
            Format = Format,
            Shots = Shots,
            Worksheets = Worksheet,
            OutcomeMap = ReadOutcomeMap(),
        };
        var rows = ImportWarnings.Keep(Warn, warn => CountFiles.Read(_files, options, warn, Cancellation));
        WriteObject(RowDetails.Shown(rows), enumerateCollection: true);
        _files.Clear();
    }

    private OutcomeMap? ReadOutcomeMap()
    {
        if (OutcomeMap is null)
            return null;
        var map = new OutcomeMap();
        foreach (DictionaryEntry entry in OutcomeMap)
            map.Add(Values.Unwrap(entry.Key), Values.AsList(entry.Value) ?? [Values.Unwrap(entry.Value)]);
        return map;
    }
}
