namespace QFidelity.Estimation.Checks;

/// <summary>
/// Qiskit writes the final bits before the outcome. Where the two are equally long, only the score shows that.
/// </summary>
internal static class SwappedHalves
{
    /// <summary>Warns if the counts score far better with each outcome and its final bits swapped.</summary>
    /// <param name="target">The target.</param>
    /// <param name="interval">That of the counts as they are.</param>
    /// <param name="meanOf">The estimate after a change to the counts.</param>
    /// <param name="work">Takes the warning.</param>
    public static void Check(Pvm target, Interval interval, Func<Func<CountSet, CountSet>, double> meanOf, Work work)
    {
        double needed = interval.Upper + interval.HalfWidth + 0.05;
        if (target.OutputQubits != target.OutcomeBits || needed >= 1)
            return;

        double swapped = meanOf(counts => counts.Mapped((_, outcome) => new Outcome(outcome.Final, outcome.Bits)));
        if (swapped > needed)
        {
            work.Warn(
                Invariant(
                    $"The fidelity is {interval.Fidelity:F3}, and would be {Math.Min(1, swapped):F3} with each "
                        + $"outcome and its final bits swapped. An answer must give the outcome first; "
                        + $"Qiskit's get_counts gives the register final first."
                )
            );
        }
    }
}
