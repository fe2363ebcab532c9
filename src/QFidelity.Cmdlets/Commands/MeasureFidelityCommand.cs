namespace QFidelity.Cmdlets;

/// <summary>Estimates a fidelity from counts that have already been taken.</summary>
/// <remarks>
/// With -Plan the counts answer that plan's settings: extra shots are used, and missing shots widen the interval. With
/// -Pvm they may be any table of product inputs that determines the fidelity; if it does not, the error names what
/// would complete it. Either way the interval is valid at any number of shots.
/// </remarks>
/// <example><code>
/// $plan = New-Pvm Bell | New-FidelityPlan -Shots 6000
/// $counts = Invoke-FidelityPlan $plan (New-Pvm Bell | New-SimulatedDevice -Dephasing 0.05)
/// $counts | Measure-Fidelity -Plan $plan -Confidence 0.99</code>Scores a plan's counts.</example>
/// <example><code>
/// 'Preparation,Outcome,Shots', 'Z+,0,990', 'Z+,1,10', 'Z-,0,30', 'Z-,1,970' | ConvertFrom-Csv |
///     Measure-Fidelity -Pvm (New-Pvm Computational -Qubits 1)</code>Any objects with those three properties will do.</example>
[Cmdlet(VerbsDiagnostic.Measure, "Fidelity", DefaultParameterSetName = nameof(Plan))]
[OutputType(typeof(FidelityEstimate))]
public sealed class MeasureFidelityCommand : QFidelityCommand
{
    private CountSet _counts = new();
    private RowOrigin _origin = new();
    private PipedRows _rows = new();

    /// <summary>The plan that the counts answer.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Plan))]
    public FidelityPlan? Plan { get; set; }

    /// <summary>The target, for counts taken without a plan.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Pvm))]
    public Pvm? Pvm { get; set; }

    /// <summary>
    /// The counts: objects with a Preparation, an Outcome and Shots, or with the columns of any table that
    /// Import-MeasurementCount reads.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>
    /// The least chance that the interval holds the true fidelity. The default is the plan's, or 0.95.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double? Confidence { get; set; }

    /// <summary>
    /// The chance that a qubit was prepared in the opposite eigenstate, to correct for: one value, or one for each
    /// qubit.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double[]? PreparationError { get; set; }

    /// <summary>
    /// For a target that keeps its state, the chance that the final readout of an output qubit is wrong, to correct
    /// for: one value, or one for each output.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double[]? FinalReadoutError { get; set; }

    /// <summary>
    /// Says that the counts are announced events alone, and that every input had the same effort, or with -Plan the
    /// effort that the plan asks for. An input with no event needs a row of zeros.
    /// </summary>
    [Parameter]
    public SwitchParameter PostSelected { get; set; }

    /// <summary>A name for the run, which the estimate and its report keep.</summary>
    [Parameter]
    public string? Label { get; set; }

    /// <summary>
    /// When the counts were taken: a DateTime, or text with the year first, such as '2026-03-04 14:30'. The default is
    /// now.
    /// </summary>
    [Parameter]
    [InvariantTime]
    public DateTimeOffset? Time { get; set; }

    /// <summary>
    /// The name of the device that gave the counts. Rows from Invoke-FidelityPlan know it themselves.
    /// </summary>
    [Parameter]
    public string? DeviceName { get; set; }

    /// <summary>Marks the estimate as one of a simulation, for counts that a simulator wrote to a file.</summary>
    [Parameter]
    public SwitchParameter Simulated { get; set; }

    private bool CountsArePiped { get; set; }

    private protected override void Begin() => CountsArePiped = !IsBound(nameof(InputObject));

    private protected override void Process()
    {
        foreach (PSObject row in InputObject)
        {
            Work.Check();
            _origin.See(row);
            if (_rows.Read(row) is { } plain)
                _counts.Add([plain]);
        }

        if (!CountsArePiped)
            Score();
    }

    private protected override void End()
    {
        if (CountsArePiped)
            Score();
    }

    private void Score()
    {
        Pvm target = Plan?.Pvm
            ?? Pvm
            ?? throw new QFidelityException(
                ErrorId.InvalidArgument,
                "Give -Plan, or -Pvm for counts taken without one."
            );
        var error = Experiments
            .PreparationError.From(PreparationError, target.Qubits)
            .WithFinal(FinalReadoutError, target.OutputQubits);
        double confidence = Accuracy.From(null, Confidence ?? Plan?.Confidence).Confidence;
        FidelityEstimate estimate = WarningLog.Keep(Work, _rows.Warnings, work =>
        {
            _counts.Add(_rows.Finish(target, work));
            return new CountEstimator(target, Plan, confidence, error) { IsPostSelected = PostSelected }.Estimate(
                _counts,
                [],
                work
            );
        });
        WriteObject(estimate.From(TakeOrigin(), Time));
        _counts = new CountSet();
        _rows = new PipedRows();
    }

    /// <summary>What the rows just scored say of themselves, and what the parameters add.</summary>
    private Origin TakeOrigin()
    {
        Origin marked = _origin.Origin.Labelled(Label);
        _origin = new RowOrigin();
        return marked with
        {
            Device = Origin.Name(DeviceName) ?? marked.Device,
            IsSimulated = Simulated || marked.IsSimulated,
        };
    }
}
