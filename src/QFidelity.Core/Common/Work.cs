using System.Runtime.ExceptionServices;

namespace QFidelity;

/// <summary>
/// How long work hears that it should stop, and tells its caller how it goes. Any thread may call these.
/// </summary>
/// <param name="Warn">Takes a warning.</param>
/// <param name="Progress">Takes a status and the fraction done.</param>
/// <param name="Cancellation">Set when the user stops the command.</param>
internal sealed record Work(Action<string> Warn, Action<string, double> Progress, CancellationToken Cancellation)
{
    public static Work Silent { get; } = new(_ => { }, (_, _) => { }, CancellationToken.None);

    /// <summary>The same cancellation, with nothing reported.</summary>
    public Work Quiet => Silent with { Cancellation = Cancellation };

    public void Check() => Cancellation.ThrowIfCancellationRequested();

    /// <summary>Runs the body for 0 … count − 1 on all cores. A failure surfaces as itself.</summary>
    public void InParallel(int count, string? status, Action<int> body)
    {
        int done = 0;
        var options = new ParallelOptions
        {
            CancellationToken = Cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        try
        {
            Parallel.For(0, count, options, index =>
            {
                body(index);
                if (status is not null)
                    Progress(status, (double)Interlocked.Increment(ref done) / count);
            });
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }
}
