namespace QFidelity.Cmdlets;

/// <summary>The base of the cmdlets that read files or folders named by -Path or -LiteralPath.</summary>
public abstract class ImportCommand : QFidelityCommand
{
    private protected ImportCommand() { }

    /// <summary>What to read. Wildcards are allowed, and their matches are read in order of name.</summary>
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Path), ValueFromPipeline = true)]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    /// <summary>What to read, with no character taken as a wildcard. The output of Get-ChildItem binds here.</summary>
    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath), ValueFromPipelineByPropertyName = true)]
    [Alias("PSPath", "LP")]
    public string[] LiteralPath { get; set; } = [];

    /// <summary>The full paths for this pipeline item. All are known to exist before the first is read.</summary>
    private protected IReadOnlyList<string> ResolvePaths() =>
        ParameterSetName == nameof(LiteralPath)
            ? [.. LiteralPath.Select(path => Paths.ToRead(this, path))]
            : [.. Path.SelectMany(pattern => Paths.Matching(this, pattern))];
}
