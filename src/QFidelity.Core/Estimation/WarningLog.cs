using System.Collections.Concurrent;
using System.Collections.ObjectModel;

namespace QFidelity.Estimation;

/// <summary>A warning scrolls away, and a script never sees it, so an estimate keeps its own.</summary>
internal sealed class WarningLog(IEnumerable<string> warnings) : ReadOnlyCollection<string>([.. warnings])
{
    public static WarningLog None { get; } = new([]);

    /// <summary>Makes an estimate that holds every warning raised meanwhile.</summary>
    public static FidelityEstimate Keep(Work work, Func<Work, FidelityEstimate> make) => Keep(work, [], make);

    /// <summary>The same, after earlier warnings that have been shown already.</summary>
    public static FidelityEstimate Keep(Work work, IEnumerable<string> earlier, Func<Work, FidelityEstimate> make)
    {
        ConcurrentQueue<string> heard = new(earlier);
        FidelityEstimate estimate = make(work with { Warn = Hear });
        return estimate.With(estimate.Evidence with { Warnings = new WarningLog(heard) });

        void Hear(string warning)
        {
            heard.Enqueue(warning);
            work.Warn(warning);
        }
    }

    /// <summary>The warnings themselves, which is what Export-Csv writes.</summary>
    public override string ToString() => string.Join(' ', this);
}
