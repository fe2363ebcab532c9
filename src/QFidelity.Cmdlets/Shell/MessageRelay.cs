using System.Collections.Concurrent;

namespace QFidelity.Cmdlets;

/// <summary>
/// Takes warnings and progress from any thread. Only the pipeline thread may write, so what a worker
/// reports waits until that thread next reports something itself, or ends its step.
/// </summary>
internal sealed class MessageRelay(PSCmdlet cmdlet)
{
    /// <summary>Milliseconds between redraws, and before the first: quick work shows no bar at all.</summary>
    private const int RedrawInterval = 200;

    private static int _lastActivity;

    // Each cmdlet of a pipeline has a bar of its own, apart from the small ids that scripts choose.
    private readonly int _activity = 0x51460000 + (Interlocked.Increment(ref _lastActivity) & 0xFFFF);
    private readonly ConcurrentQueue<string> _warnings = new();
    private int _pipelineThread;
    private long _nextRedraw;
    private ProgressRecord? _bar;

    private bool MayWrite => Environment.CurrentManagedThreadId == _pipelineThread;

    /// <summary>Starts a step. The calling thread is the pipeline thread.</summary>
    public void Open()
    {
        _pipelineThread = Environment.CurrentManagedThreadId;
        _nextRedraw = Environment.TickCount64 + RedrawInterval;
    }

    public void Warn(string message)
    {
        _warnings.Enqueue(message);
        if (MayWrite)
            WriteWarnings();
    }

    /// <summary>
    /// A worker's progress is dropped: the pipeline thread takes part in a parallel loop, and reports newer news.
    /// </summary>
    public void Progress(string status, double fraction)
    {
        if (!MayWrite)
            return;
        WriteWarnings();
        if (Environment.TickCount64 < _nextRedraw)
            return;

        string description = string.IsNullOrWhiteSpace(status) ? "Working" : status;
        int percent = double.IsNaN(fraction) ? -1 : (int)(100 * Math.Clamp(fraction, 0, 1));
        _bar = new ProgressRecord(_activity, cmdlet.MyInvocation.MyCommand.Name, description)
        {
            PercentComplete = percent,
        };
        cmdlet.WriteProgress(_bar);
        _nextRedraw = Environment.TickCount64 + RedrawInterval;
    }

    /// <summary>Ends a step: takes the bar down and writes the warnings that still wait.</summary>
    public void Close()
    {
        if (_bar is not null)
        {
            cmdlet.WriteProgress(
                new ProgressRecord(_activity, _bar.Activity, _bar.StatusDescription)
                {
                    RecordType = ProgressRecordType.Completed,
                }
            );
            _bar = null;
        }

        WriteWarnings();
    }

    private void WriteWarnings()
    {
        while (_warnings.TryDequeue(out string? message))
            cmdlet.WriteWarning(message);
    }
}
