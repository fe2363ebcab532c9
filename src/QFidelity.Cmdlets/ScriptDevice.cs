using System.Management.Automation.Runspaces;
using System.Runtime.ExceptionServices;

namespace QFidelity.Cmdlets;

/// <summary>Real hardware behind a script block.</summary>
public sealed class ScriptDevice : Device
{
    /// <summary>
    /// Takes the block, its argument and a list for its output. Output is collected as it comes, so that the answers
    /// given before an error are not lost with it. Any error ends the block, because counts taken after a failed step
    /// may be of another state; what a program prints on stderr is only shown. The loop keeps a stray break from
    /// leaving the cmdlet, and nothing has a name that could hide a caller's variable.
    /// </summary>
    private const string Collector = """
        try {
            do {
                & $args[0] $args[1] 2>&1 | & {
                    process {
                        if ($_ -isnot [Management.Automation.ErrorRecord]) { $args[0].Add($_) }
                        elseif ($_.FullyQualifiedErrorId -like 'NativeCommandError*') { $Host.UI.WriteErrorLine("$_") }
                        else { throw $_ }
                    }
                } $args[2]
            } while ($false)
        }
        catch { $_ }
        """;

    private readonly Guid? _home = Runspace.DefaultRunspace?.InstanceId;

    internal ScriptDevice(int qubits, ScriptBlock scriptBlock, bool batch, BitOrder bitOrder)
        : base(qubits)
    {
        if (qubits < 1)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Qubits is {qubits}, but a device has at least 1.")
            );
        (ScriptBlock, Batch, BitOrder) = (scriptBlock, batch, bitOrder);
    }

    /// <summary>What runs the settings.</summary>
    public ScriptBlock ScriptBlock { get; }

    /// <summary>Whether the block gets a round's settings at once.</summary>
    public bool Batch { get; }

    /// <summary>Which end of the block's outcomes is qubit 0.</summary>
    public BitOrder BitOrder { get; }

    internal override BitOrder ReportedOrder => BitOrder;

    /// <summary>A script block that is called from another runspace corrupts the state of its own.</summary>
    internal override void CheckFits(Pvm target)
    {
        base.CheckFits(target);
        if (Runspace.DefaultRunspace?.InstanceId != _home)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "A script device runs only in the runspace that made it. "
                    + "Call New-ScriptDevice inside the parallel block or thread job."
            );
    }

    internal override void Run(IReadOnlyList<Setting> settings, long seed, AnswerHandler answered, Work work)
    {
        var collector = ScriptBlock.Create(Collector);
        foreach (Setting[] asked in settings.Chunk(Batch ? settings.Count : 1))
        {
            work.Check();
            List<object?> output = [];
            ExceptionDispatchInfo? failure = Call(collector, asked, output);

            var matcher = new AnswerMatcher(asked, BitOrder);
            string nothing = output is [{ } first, ..] ? Excerpt.Of(first.ToString()) : "nothing";
            matcher.Match(ScriptOutput.Answers(output), wasCutShort: failure is not null, nothing);

            ExceptionDispatchInfo? stop = HandOver(matcher.Kept, answered);
            if (matcher.IsOrderInDoubt && failure?.SourceException is RuntimeException and not PipelineStoppedException)
                work.Warn(matcher.Problem!.Message);

            (failure ?? stop)?.Throw();
            if (matcher.Problem is { } problem)
                throw problem;
        }
    }

    /// <summary>After Ctrl-C, showing progress throws. The rest of the batch must still reach the checkpoint.</summary>
    private static ExceptionDispatchInfo? HandOver(IEnumerable<MatchedAnswer> answers, AnswerHandler answered)
    {
        ExceptionDispatchInfo? stop = null;
        foreach (MatchedAnswer answer in answers)
        {
            try
            {
                answered(answer.Setting, answer.Counts);
            }
            catch (PipelineStoppedException stopped)
            {
                stop ??= ExceptionDispatchInfo.Capture(stopped);
            }
        }

        return stop;
    }

    /// <summary>Runs the block, and returns what ended it early, if anything did.</summary>
    private ExceptionDispatchInfo? Call(ScriptBlock collector, Setting[] asked, List<object?> output)
    {
        try
        {
            var caught = collector.Invoke(ScriptBlock, Batch ? asked.Clone() : asked[0], output);
            return caught is [{ BaseObject: ErrorRecord error }]
                ? ExceptionDispatchInfo.Capture(new RuntimeException(error.Exception.Message, error.Exception, error))
                : null;
        }
        catch (PipelineStoppedException stopped)
        {
            return ExceptionDispatchInfo.Capture(stopped);
        }
    }
}
