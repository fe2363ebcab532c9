namespace QFidelity.Cmdlets;

/// <summary>Tells whether a fidelity has become better or worse.</summary>
/// <remarks>
/// Difference is the fidelity after less the fidelity before, and Lower and Upper are its interval. Result is Better or
/// Worse only if that interval lies wholly on one side of 0; Undecided does not mean that nothing changed. Either
/// estimate may miss, so two at 95% give a difference at 90%. Estimates of targets of different sizes are refused. A
/// warning names anything else that could explain a difference, such as another correction for preparation error.
/// </remarks>
/// <example><code>
/// $before = New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.12 | Invoke-FidelityEstimate
/// $after = New-Pvm Bell | New-SimulatedDevice -Depolarizing 0.05 | Invoke-FidelityEstimate
/// Compare-Fidelity $before $after</code>Finds that the device got better, by about 0.05.</example>
/// <example><code>
/// $monday, $later = 0.05, 0.05, 0.15 | ForEach-Object { New-Pvm Bell | New-SimulatedDevice -Depolarizing $_ } |
///     Invoke-FidelityEstimate -Confidence 0.975
/// $later | Compare-Fidelity $monday -Confidence 0.95</code>Holds each later run against the first, at 95%.</example>
/// <seealso cref="TestFidelityCommand"/>
[Cmdlet(VerbsData.Compare, "Fidelity")]
[OutputType(typeof(FidelityComparison))]
public sealed class CompareFidelityCommand : QFidelityCommand
{
    /// <summary>The earlier estimate, or the one to beat.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    public FidelityEstimate Before { get; set; } = null!;

    /// <summary>The estimate to judge against it.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public FidelityEstimate After { get; set; } = null!;

    /// <summary>
    /// The least confidence that the difference must have. If the estimates cannot give it, the error says at what
    /// confidence to make them. By default the difference has whatever they give.
    /// </summary>
    [Parameter]
    [InvariantNumber]
    public double? Confidence { get; set; }

    private protected override void Process()
    {
        double? least = Confidence is null ? null : Accuracy.From(null, Confidence).Confidence;
        var comparison = new FidelityComparison(Before, After);
        Comparability.Check(comparison, least, Work);
        WriteObject(comparison);
    }
}
