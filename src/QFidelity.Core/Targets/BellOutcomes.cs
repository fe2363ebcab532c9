using System.Numerics;

namespace QFidelity.Targets;

/// <summary>
/// Finds the outcome of a target that a Bell name stands for. A name is a state, so it belongs to whichever outcome
/// has that state, however the target numbers them.
/// </summary>
internal static class BellOutcomes
{
    /// <summary>A matrix with four printed digits misses a Bell state's squared overlap by less than this.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>The target's outcome that has the state of this outcome of New-Pvm Bell; null if none has.</summary>
    public static Outcome? Find(Pvm target, Outcome bell)
    {
        if (target is not { Qubits: 2, OutcomeBits: 2, IsRankOne: true })
            return null;

        // Phi± is |00⟩ ± |11⟩, and Psi± is |01⟩ ± |10⟩.
        int first = bell.Number % 2;
        int sign = bell.Number < 2 ? 1 : -1;
        for (int number = 0; number < 4; number++)
        {
            var outcome = Outcome.FromNumber(number, 2);
            Complex[] state = target.OutcomeTarget!.GetState(outcome.ToString());
            if (StateVector.Chance(state[first] + sign * state[3 - first]) / 2 > 1 - Tolerance)
                return outcome;
        }
        return null;
    }

    /// <summary>
    /// The row under the target's own bits for its Bell name. A target without that state is refused.
    /// </summary>
    public static CountRow Matched(CountRow row, Pvm target)
    {
        if (row.OutcomeName is not { } name)
            return row;
        Outcome outcome = Find(target, BellNames.Find(name)!.Value)
            ?? throw new QFidelityException(
                ErrorId.InvalidCounts,
                $"The counts name the outcome {name}, but no outcome of {target.Name} is that Bell state. "
                    + $"Score them against New-Pvm Bell, or write each outcome as the target's bits."
            );
        return row with { Outcome = outcome.ToString() };
    }
}
