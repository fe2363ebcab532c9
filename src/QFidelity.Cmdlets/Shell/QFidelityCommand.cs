using System.Runtime.ExceptionServices;

namespace QFidelity.Cmdlets;

/// <summary>
/// The base of every cmdlet. Override Begin, Process or End, call Core on the pipeline thread,
/// and hand it Work.
/// </summary>
public abstract class QFidelityCommand : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly MessageRelay _messages;

    private protected QFidelityCommand() => _messages = new MessageRelay(this);

    /// <summary>Cancelled by Ctrl-C.</summary>
    private protected CancellationToken Cancellation => _stop.Token;

    /// <summary>Warn, Progress and Cancellation as Core takes them.</summary>
    private protected Work Work => field ??= new(Warn, Progress, Cancellation);

    public void Dispose()
    {
        _stop.Dispose();
        GC.SuppressFinalize(this);
    }

    protected sealed override void BeginProcessing() => Run(Begin);

    protected sealed override void ProcessRecord() => Run(Process);

    protected sealed override void EndProcessing() => Run(End);

    protected sealed override void StopProcessing() => _stop.Cancel();

    private protected virtual void Begin() { }

    private protected virtual void Process() { }

    private protected virtual void End() { }

    /// <summary>Writes a result, ready to be sent to another session.</summary>
    private protected new void WriteObject(object? result)
    {
        PortableState.AttachTo(result);
        base.WriteObject(result);
    }

    /// <summary>Writes a warning. Any thread may call it.</summary>
    private protected void Warn(string message) => _messages.Warn(message);

    /// <summary>Shows a status and the fraction done (NaN if unknown). Any thread may call it, however often.</summary>
    private protected void Progress(string status, double fraction) => _messages.Progress(status, fraction);

    /// <summary>Whether the caller gave this parameter.</summary>
    private protected bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    private void Run(Action step)
    {
        _messages.Open();
        try
        {
            RunUnwrapped(step);
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (QFidelityException failure)
        {
            _messages.Close();
            ThrowTerminatingError(Errors.ToRecord(failure));
        }
        catch (RuntimeException failure) when (failure is not PipelineStoppedException)
        {
            // The error of a user's script block keeps its own id and line only if it counts as thrown.
            failure.WasThrownFromThrowStatement = true;
            _messages.Close();
            throw;
        }

        _messages.Close();
    }

    /// <summary>A parallel loop wraps what its body throws; the first real cause is the one to report.</summary>
    private static void RunUnwrapped(Action step)
    {
        try
        {
            step();
        }
        catch (AggregateException wrapper)
        {
            var causes = wrapper.Flatten().InnerExceptions;
            ExceptionDispatchInfo.Throw(
                causes.FirstOrDefault(cause => cause is not OperationCanceledException) ?? causes[0]
            );
        }
    }
}
