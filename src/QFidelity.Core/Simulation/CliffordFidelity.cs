using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// The exact fidelity of a stabilizer piece. Let a bit's readout errors have the mean m, and let a be half of e10 −
/// e01. Where k is right, the bit reads k with chance 1 − m + (−1)^k a if no fault flipped it, and m + (−1)^k a if one
/// did. Averaged over the possible outcomes, a product of the a terms survives only where its bits form a dependency
/// among the generators.
/// </summary>
internal static class CliffordFidelity
{
    /// <summary>Dependencies times the work on each.</summary>
    private const double MostWork = 1 << 28;

    public static double? Of(StabilizerBlock block, Faults faults, ReadoutNoise readout, Work work)
    {
        int[] reached = faults.Reached;
        var dependencies = readout.Errors.All(error => error.ZeroToOne == error.OneToZero)
            ? []
            : block.Group(work).Dependencies;
        if (
            reached.Length > Limits.ExactFidelityBits
            || Math.ScaleB(Math.ScaleB(1, reached.Length) + 8 * block.OutcomeBits, dependencies.Count) > MostWork
        )
            return null;

        double[] flips = faults.Chances(reached, work),
            folded = new double[flips.Length / 2];
        int[] untouched = [.. Enumerable.Range(0, block.OutcomeBits).Except(reached)];
        var dependency = ParityCheck.Identity(block.Qubits, block.OutcomeBits);
        double sum = Term();
        for (int gray = 1; gray < 1 << dependencies.Count; gray++)
        {
            work.Check();
            dependency.MultiplyBy(dependencies[BitOperations.TrailingZeroCount(gray)]);
            sum += Term();
        }

        return sum;

        double Term()
        {
            // Sums out one bit at a time, from the highest.
            (double[] source, int half) = (flips, flips.Length);
            foreach (var (kept, flipped) in reached.Select(Factors))
            {
                half /= 2;
                for (int pattern = 0; pattern < half; pattern++)
                    folded[pattern] = kept * source[pattern] + flipped * source[pattern + half];
                source = folded;
            }

            return untouched.Aggregate(dependency.Pauli.Negative ? -source[0] : source[0], (product, bit) =>
                product * Factors(bit).Kept
            );
        }

        (double Kept, double Flipped) Factors(int bit)
        {
            var (up, down) = readout.Errors[bit];
            return Bits.Get(dependency.OutcomeBits, bit)
                ? ((down - up) / 2, (down - up) / 2)
                : (1 - (up + down) / 2, (up + down) / 2);
        }
    }
}
