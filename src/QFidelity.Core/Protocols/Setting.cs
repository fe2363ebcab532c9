using QFidelity.Targets;

namespace QFidelity.Protocols;

/// <summary>One thing to ask of a device: prepare this, measure, and repeat so many times.</summary>
public sealed class Setting
{
    internal Setting(Pvm target, int id, string preparation, long shots) => (Target, Id, Preparation, Shots) = (target, id, preparation, shots);

    /// <summary>Its place in the running order, from 1.</summary>
    public int Id { get; }

    /// <summary>An axis and a sign per qubit, such as X+Z-; or psi:01 for one of the target's own states.</summary>
    public string Preparation { get; }

    /// <summary>How many times to run it.</summary>
    public long Shots { get; }

    /// <summary>The target that is being estimated.</summary>
    internal Pvm Target { get; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"setting {Id} ({Excerpt.Of(Preparation)})");

    internal static bool IsOwnState(string preparation) => preparation.StartsWith(PreparationText.StatePrefix, StringComparison.Ordinal);
}
