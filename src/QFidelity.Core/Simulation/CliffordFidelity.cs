using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// The exact fidelity of a piece that measures its stabilizer block. Let a bit's readout errors have the mean m, and
/// let a be half of e10 − e01. Where k is right, the bit reads k with chance 1 − m + (−1)^k a if no fault flipped it,
/// and m + (−1)^k a if one did. Averaged over the possible outcomes, a product of the a terms survives only where its
/// bits form a dependency among the generators.
/// </summary>
internal static class CliffordFidelity
{
    /// <summary>Dependencies times the work on each.</summary>
    private const double MostWork = 1 << 28;

    public static double? Of(StabilizerBlock block, Faults faults, ReadoutNoise readout, Work work)
    {
        int[] reached = faults.Reached();
        IReadOnlyList<ParityCheck> dependencies = readout.IsSymmetric ? [] : block.Group(work).Dependencies;
        double termWork = Math.ScaleB(1, reached.Length) + 8 * block.OutcomeBits;
        if (reached.Length > Limits.ExactFidelityBits || Math.ScaleB(termWork, dependencies.Count) > MostWork)
            return null;

        double[] flips = faults.Chances(reached, work);
        double[] folded = new double[flips.Length / 2];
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
            double[] source = flips;
            int half = flips.Length;
            foreach (int bit in reached)
            {
                double ifKept = Factor(bit, isFlipped: false);
                double ifFlipped = Factor(bit, isFlipped: true);
                half /= 2;
                for (int pattern = 0; pattern < half; pattern++)
                    folded[pattern] = ifKept * source[pattern] + ifFlipped * source[pattern + half];
                source = folded;
            }

            double term = dependency.Pauli.Negative ? -source[0] : source[0];
            foreach (int bit in untouched)
                term *= Factor(bit, isFlipped: false);
            return term;
        }

        double Factor(int bit, bool isFlipped)
        {
            Misreading error = readout.Errors[bit];
            if (Bits.Get(dependency.OutcomeBits, bit))
                return (error.OneToZero - error.ZeroToOne) / 2;
            return isFlipped ? error.Mean : 1 - error.Mean;
        }
    }
}
