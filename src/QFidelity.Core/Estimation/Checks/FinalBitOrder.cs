namespace QFidelity.Estimation.Checks;

/// <summary>
/// Qiskit writes the final bits before the outcome. Where the widths cannot show that, only the score does.
/// </summary>
internal static class FinalBitOrder
{
    /// <summary>Warns if the counts of a target that keeps its state score far better in another order.</summary>
    /// <param name="target">The target.</param>
    /// <param name="interval">That of the counts as they are.</param>
    /// <param name="meanOf">The estimate after a change to the counts.</param>
    /// <param name="work">Takes the warning.</param>
    public static void Check(Pvm target, Interval interval, Func<Func<CountSet, CountSet>, double> meanOf, Work work)
    {
        double needed = interval.FarAbove;
        if (target.OutputQubits == 0 || needed >= 1)
            return;

        const string SwapAdvice =
            "each outcome and its final bits swapped. An answer must give the outcome first; "
            + "Qiskit's get_counts gives the register final first.";
        if (target.OutputQubits == target.OutcomeBits && Warned(Swapped, SwapAdvice))
            return;
        Warned(Backwards, "the outcome and final bits together read from their other end. Check -BitOrder.");

        bool Warned(Func<Outcome, Outcome> read, string advice)
        {
            double mean = Math.Min(1, meanOf(counts => counts.Mapped((_, outcome) => read(outcome))));
            if (mean > needed)
                work.Warn(Invariant($"The fidelity is {interval.Fidelity:F3}, and would be {mean:F3} with {advice}"));
            return mean > needed;
        }
    }

    private static Outcome Swapped(Outcome outcome) => new(outcome.Final, outcome.Bits);

    private static Outcome Backwards(Outcome outcome)
    {
        string bits = $"{outcome.Final.Reversed()}{outcome.Bits.Reversed()}";
        return Outcome.Parse(bits.Insert(outcome.Bits.Length, " "));
    }
}
