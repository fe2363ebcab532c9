namespace QFidelity.Cmdlets;

/// <summary>
/// A cmdlet's -Checkpoint, which serves one run. A second device down the pipeline would be given the first one's
/// answers.
/// </summary>
internal sealed class CheckpointPath
{
    private bool _isTaken;

    /// <summary>The full path for a run, or null if the parameter is absent.</summary>
    public string? Take(PSCmdlet cmdlet, string? checkpoint)
    {
        if (checkpoint is null)
            return null;
        string path = Paths.ToWrite(cmdlet, checkpoint);
        if (_isTaken)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                $"A checkpoint holds one run, and {path} now holds the first that came. "
                    + $"Use ForEach-Object to give each of the others its own."
            );
        _isTaken = true;
        return path;
    }
}
