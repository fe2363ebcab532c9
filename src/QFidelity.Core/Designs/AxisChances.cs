namespace QFidelity.Designs;

/// <summary>An axis string, and the chance of drawing it.</summary>
internal readonly record struct AxisChance(AxisString Axes, double Chance);

/// <summary>
/// How often to prepare each axis string b. A Pauli string l is informed with chance π_l = Σ_{b ⊃ l} p_b, and p
/// minimises the cost Σ_l s_l / π_l. Arrays run over all 4^n strings by <see cref="PauliString.Index"/>.
/// </summary>
internal static class AxisChances
{
    private const int Steps = 200;

    /// <summary>The axis strings worth preparing and their chances, given each string's s_l = Σ_k c².</summary>
    public static AxisChance[] Optimal(double[] squareSums, int qubits, Work work)
    {
        // The identity needs no shots.
        double[] weights = [0, .. squareSums.AsSpan(1)];
        AxisString[] axes = Useful(weights, qubits);
        AxisChance[] chances = Array.ConvertAll(axes, axis => new AxisChance(axis, 1.0 / axes.Length));
        if (!weights.AsSpan().ContainsAnyExcept(0))
            return chances;

        double tolerance = qubits <= 4 ? 1e-9 : 1e-4;
        double previousCost = double.PositiveInfinity;
        double[] gains = [];
        for (int step = 0; step < Steps; step++)
        {
            work.Check();
            gains = Gains(chances, weights, qubits, out double cost);
            chances = Normalised(
                chances.Zip(gains, (entry, gain) => entry with { Chance = entry.Chance * Math.Sqrt(gain) })
            );
            if (previousCost - cost < tolerance * cost)
                break;
            previousCost = cost;
        }

        return Pruned(chances, gains, weights, qubits);
    }

    /// <summary>π_l for every string.</summary>
    public static double[] Informed(IEnumerable<AxisChance> chances, int qubits)
    {
        double[] informed = new double[1 << 2 * qubits];
        foreach (var (axes, chance) in chances)
            informed[axes.Index] = chance;

        // One qubit at a time, a string with I there collects the three that have a letter.
        for (int z = 1; z < 1 << qubits; z *= 2)
        {
            int x = z << qubits;
            for (int index = 0; index < informed.Length; index = NextWithIdentity(index, x | z))
                informed[index] += informed[index | x] + informed[index | z] + informed[index | x | z];
        }

        return informed;
    }

    /// <summary>
    /// Replaces each string's value by the sum over it and all that it becomes when letters turn to I.
    /// </summary>
    public static void SumSubstrings(double[] values, int qubits)
    {
        for (int z = 1; z < 1 << qubits; z *= 2)
        {
            int x = z << qubits;
            for (int index = 0; index < values.Length; index = NextWithIdentity(index, x | z))
            {
                values[index | x] += values[index];
                values[index | z] += values[index];
                values[index | x | z] += values[index];
            }
        }
    }

    /// <summary>The next index whose two bits for one qubit are both 0.</summary>
    private static int NextWithIdentity(int index, int qubitBits) => ((index | qubitBits) + 1) & ~qubitBits;

    /// <summary>
    /// For each axis string, −(∂cost/∂p_b) / cost = Σ_{l ⊂ b} (s_l / π_l²) / cost. At the optimum it is 1 for every
    /// string in use.
    /// </summary>
    private static double[] Gains(AxisChance[] chances, double[] weights, int qubits, out double cost)
    {
        double[] slopes = Informed(chances, qubits);
        double sum = 0;
        for (int index = 0; index < slopes.Length; index++)
        {
            double informed = slopes[index];
            double term = weights[index] > 0 ? weights[index] / informed : 0;
            sum += term;
            slopes[index] = term > 0 ? term / informed : 0;
        }

        SumSubstrings(slopes, qubits);
        cost = sum;
        return Array.ConvertAll(chances, entry => slopes[entry.Axes.Index] / sum);
    }

    /// <summary>
    /// A rare string with a gain below 1 is on its way out, and would only add circuits. It goes if no string needs it.
    /// </summary>
    private static AxisChance[] Pruned(AxisChance[] chances, double[] gains, double[] weights, int qubits)
    {
        AxisChance[] kept = Normalised(
            chances.Where((entry, at) => gains[at] > 0.98 || entry.Chance > 0.01 / chances.Length)
        );
        bool informsAll = Informed(kept, qubits)
            .Zip(weights, (informed, weight) => informed > 0 || weight == 0)
            .All(holds => holds);
        return informsAll ? kept : chances;
    }

    /// <summary>
    /// An X or a Y that informs nothing could as well be Z, and the all-Z string stands in for a target that needs
    /// none.
    /// </summary>
    private static AxisString[] Useful(double[] weights, int qubits)
    {
        double[] informs = Array.ConvertAll(weights, weight => weight > 0 ? 1.0 : 0);
        SumSubstrings(informs, qubits);
        int all = (1 << qubits) - 1;

        return [.. AxisString.All(qubits).Where(IsUseful).DefaultIfEmpty(new AxisString(qubits, 0, all))];

        bool IsUseful(AxisString axes) =>
            informs[axes.Index] > 0 && Enumerable.Range(0, qubits).All(shift => IsZOrNeeded(axes, 1 << shift));

        bool IsZOrNeeded(AxisString axes, int qubit) =>
            (axes.X & qubit) == 0 || informs[axes.Index] > informs[axes.Substring(all ^ qubit)];
    }

    private static AxisChance[] Normalised(IEnumerable<AxisChance> entries)
    {
        AxisChance[] all = [.. entries];
        double total = all.Sum(entry => entry.Chance);
        return Array.ConvertAll(all, entry => entry with { Chance = entry.Chance / total });
    }
}
