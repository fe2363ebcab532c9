namespace QFidelity.Cmdlets;

/// <summary>Reads counts from a table or from an SDK's result files.</summary>
/// <remarks>
/// A table (CSV or TSV, long or wide) names its preparations. Results from Qiskit, Braket, Cirq, pytket and IonQ are
/// recognised by shape, and -Plan or -Preparation says what each circuit prepared. Results that carry their circuit's
/// name, Id, preparation or angles may come in any order; others must be in running order, and several files join with
/// 2 before 10. pytket's to_dict() silently drops the step that postprocess=True adds, so run without it, or save
/// get_counts(). Outcomes come out with qubit 0 leftmost, and repeated rows are added up.
/// </remarks>
/// <example><code>
/// Set-Content ./readout.csv 'Preparation,Outcome,Shots', 'Z+,0,990', 'Z+,1,10', 'Z-,0,30', 'Z-,1,970'
/// Import-MeasurementCount ./readout.csv | Measure-Fidelity -Pvm (New-Pvm Computational -Qubits 1)</code>A table taken without a plan.</example>
/// <example><code>
/// Set-Content ./get_counts.json '[{"00": 52, "01": 48}, {"10": 47, "11": 53}]'
/// Import-MeasurementCount ./get_counts.json -Preparation Z+Z+, Z+Z- -BitOrder Qubit0Last</code>Bare dictionaries, as Qiskit's get_counts gives them.</example>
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
        if (_files.Count > 0)
            WriteObject(
                CountFiles.Read(
                    _files,
                    CountOptions.For(Plan, Preparation, Work) with
                    {
                        BitOrder = BitOrder,
                        Format = Format,
                        Shots = Shots,
                    },
                    Warn,
                    Cancellation
                ),
                enumerateCollection: true
            );
        _files.Clear();
    }
}
