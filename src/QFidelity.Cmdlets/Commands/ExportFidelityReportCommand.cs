namespace QFidelity.Cmdlets;

/// <summary>Writes estimates as one HTML page with charts.</summary>
/// <remarks>
/// For each estimate the page has its warnings, the device, the fidelity with its interval, what the counts say about
/// the errors, a command that repeats the run, and its cost. A simulation is marked as one. Several estimates are also
/// compared in one chart, along a time axis if they were taken at different times. The page runs no script and loads
/// nothing, so it can be mailed, archived or printed. It is written whole or not at all.
/// </remarks>
/// <example><code>New-Pvm Bell | New-SimulatedDevice -Dephasing 0.05 | Invoke-FidelityEstimate | Export-FidelityReport ./bell.html</code>One run.</example>
/// <example><code>
/// 0.02, 0.05, 0.1 | ForEach-Object { New-Pvm Bell -Label "p = $_" | New-SimulatedDevice -Depolarizing $_ } |
///     Invoke-FidelityEstimate | Export-FidelityReport ./sweep.html -Title 'Depolarizing sweep'</code>Three runs compared.</example>
/// <seealso cref="InvokeFidelityEstimateCommand"/>
[Cmdlet(VerbsData.Export, "FidelityReport", SupportsShouldProcess = true)]
public sealed class ExportFidelityReportCommand : QFidelityCommand
{
    private readonly List<FidelityEstimate> _estimates = [];
    private string _file = "";

    /// <summary>The file to write, such as report.html. No character is taken as a wildcard.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath")]
    public string Path { get; set; } = "";

    /// <summary>The estimates, in the order to show them. Those from a job or Import-Clixml will do.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true)]
    public FidelityEstimate[] Estimate { get; set; } = [];

    /// <summary>The page's heading. The default is Measurement fidelity.</summary>
    [Parameter]
    public string? Title { get; set; }

    /// <summary>Replaces the file if it exists.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>A path that cannot be written is refused before the commands upstream spend any shot.</summary>
    private protected override void Begin()
    {
        _file = Paths.ToWrite(this, Path);
        WholeFile.CheckWritable(_file, Force);
        if (System.IO.Path.GetExtension(_file).ToUpperInvariant() is not (".HTML" or ".HTM"))
            Warn(
                $"The report is an HTML page, and {_file} may not open as one. Name it .html; "
                    + $"a browser can print it to PDF."
            );
    }

    private protected override void Process()
    {
        _estimates.AddRange(Estimate);
        Limits.Check(
            _estimates.Count,
            Limits.ReportedEstimates,
            "The estimates of one report",
            "Write several reports, or use Export-Csv."
        );
    }

    private protected override void End()
    {
        if (_estimates.Count == 0)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "No estimate came down the pipeline, so nothing was written."
            );
        if (ShouldProcess(_file))
            Report.Write(_estimates, Title, _file, Force, Work);
    }
}
