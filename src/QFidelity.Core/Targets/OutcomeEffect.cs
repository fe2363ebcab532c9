using System.Collections.ObjectModel;

namespace QFidelity.Targets;

/// <summary>Which effect of a dilated POVM an outcome stands for.</summary>
/// <param name="Outcome">A bit string.</param>
/// <param name="Effect">
/// The effect's name or index. Null for an outcome that never occurs while the added qubits are in |0⟩.
/// </param>
public sealed record OutcomeEffect(string Outcome, string? Effect);

/// <summary>A list that reads as 00=X+, 01=X- where it has to be text, as in a CSV cell.</summary>
internal sealed class OutcomeEffects(IReadOnlyList<string?> names, int outcomeBits)
    : ReadOnlyCollection<OutcomeEffect>([
        .. names.Select((name, outcome) => new OutcomeEffect(Bits.Text(outcome, outcomeBits), name)),
    ])
{
    public override string ToString() =>
        string.Join(", ", this.Where(row => row.Effect is not null).Select(row => $"{row.Outcome}={row.Effect}"));
}
