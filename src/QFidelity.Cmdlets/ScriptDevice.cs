using System.Collections;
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

    private static readonly string[] RemotingProperties =
    [
        "PSComputerName",
        "PSShowComputerName",
        "PSSourceJobInstanceId",
        "RunspaceId",
    ];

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
            ExceptionDispatchInfo? failure = null;
            try
            {
                if (
                    collector.Invoke(ScriptBlock, Batch ? asked.Clone() : asked[0], output)
                    is [{ BaseObject: ErrorRecord error }]
                )
                    failure = ExceptionDispatchInfo.Capture(
                        new RuntimeException(error.Exception.Message, error.Exception, error)
                    );
            }
            catch (PipelineStoppedException stopped)
            {
                failure = ExceptionDispatchInfo.Capture(stopped);
            }

            // Too few answers are a start that was cut short only if the block failed. Otherwise nobody knows which is
            // whose.
            var answers = Answers(output);
            if (answers.Count > asked.Length || (answers.Count < asked.Length && failure is null))
            {
                failure?.Throw();
                throw Miscounted(asked, answers.Count, output);
            }

            foreach (var (setting, answer) in asked.Zip(answers))
            {
                List<OutcomeCount> counts;
                try
                {
                    counts = CountRows.Answer(setting, answer, BitOrder, Work.Silent);
                }
                catch (QFidelityException bad)
                {
                    failure ??= ExceptionDispatchInfo.Capture(
                        answer.Any(entry => entry.Item2 is null)
                            ? new QFidelityException(
                                bad.Id,
                                $"{bad.Message} The block's one argument is the setting: "
                                    + $"start it with param($Setting), and read $Setting.Shots.",
                                bad
                            )
                            : bad
                    );
                    continue;
                }

                // After Ctrl-C, showing progress throws. The rest of the batch must still reach the checkpoint.
                try
                {
                    answered(setting, counts);
                }
                catch (PipelineStoppedException stopped)
                {
                    failure ??= ExceptionDispatchInfo.Capture(stopped);
                }
            }

            failure?.Throw();
        }
    }

    /// <summary>
    /// The hashtables among the output or, if there are none, the objects such as ConvertFrom-Json makes. Stray output
    /// is no answer.
    /// </summary>
    private static List<IEnumerable<(object?, object?)>> Answers(List<object?> output)
    {
        object?[] items = [.. output.SelectMany(item => Values.AsList(item) ?? [Values.Unwrap(item)])];
        return items.OfType<IDictionary>().Any()
            ?
            [
                .. items
                    .OfType<IDictionary>()
                    .Select(table =>
                        table
                            .Keys.Cast<object>()
                            .Zip(table.Values.Cast<object?>(), (key, value) =>
                                (Values.Unwrap(key), Values.Unwrap(value))
                            )
                    ),
            ]
            :
            [
                .. items
                    .OfType<PSObject>()
                    .Select(custom =>
                        custom
                            .Properties.ExceptBy(RemotingProperties, property => property.Name)
                            .Select(property => ((object?)property.Name, Values.Unwrap(property.Value)))
                    ),
            ];
    }

    private static QFidelityException Miscounted(Setting[] asked, int answers, List<object?> output)
    {
        string subject =
            asked.Length == 1 ? asked[0].ToString() : Invariant($"the {asked.Length} settings from {asked[0]} on");
        string found =
            answers > 0 ? Invariant($"{answers} hashtable(s)")
            : output is [{ } first, ..] ? Excerpt.Of(first.ToString())
            : "nothing";
        return new QFidelityException(
            answers < asked.Length ? ErrorId.IncompleteCounts : ErrorId.InvalidCounts,
            $"The script block returned {found} for {subject}. Return one hashtable from outcome to count for each "
                + $"setting, such as @{{ '00' = 48; '11' = 52 }}."
        );
    }
}
