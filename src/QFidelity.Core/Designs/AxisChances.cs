namespace QFidelity.Designs;

/// <summary>
/// How often to prepare each axis string b. A Pauli string l is informed with chance π_l = Σ_{b ⊃ l} p_b, and p
/// minimises Σ_l s_l / π_l. Arrays run over all 4^n strings by <see cref="PauliString.Index"/>.
/// </summary>
internal static class AxisChances
{
    private const int Steps = 200;

    /// <summary>The axis strings worth preparing and their chances, given each string's Σ_k c².</summary>
    public static (AxisString Axes, double Chance)[] Optimal(double[] squareSums, int qubits, Work work)
    {
        double[] weights = [0, .. squareSums.AsSpan(1)];
        AxisString[] axes = Useful(weights, qubits);
        double[] chances = Array.ConvertAll(axes, _ => 1.0 / axes.Length),
            gains = [];
        double cost = double.PositiveInfinity;
        for (int step = 0; step < Steps && weights.AsSpan().ContainsAnyExcept(0); step++)
        {
            work.Check();
            double[] slope = Informed(axes.Zip(chances), qubits);
            (double before, cost) = (cost, 0);
            for (int index = 0; index < slope.Length; index++)
            {
                double term = weights[index] > 0 ? weights[index] / slope[index] : 0;
                (cost, slope[index]) = (cost + term, term > 0 ? term / slope[index] : 0);
            }

            SumSubstrings(slope, qubits);
            gains = Array.ConvertAll(axes, axis => slope[axis.Index] / cost);
            chances = Normalised(chances.Zip(gains, (chance, gain) => chance * Math.Sqrt(gain)));
            if (before - cost < (qubits <= 4 ? 1e-9 : 1e-4) * cost)
                break;
        }

        // At the optimum a string in use has gain 1. One with less is on its way out, and would only add circuits.
        int[] kept =
        [
            .. Enumerable
                .Range(0, axes.Length)
                .Where(at => gains.Length == 0 || gains[at] > 0.98 || chances[at] > 0.01 / axes.Length),
        ];
        (AxisString, double)[] pruned =
        [
            .. kept.Select(at => axes[at]).Zip(Normalised(kept.Select(at => chances[at]))),
        ];
        return Informed(pruned, qubits).Zip(weights).All(pair => pair.First > 0 || pair.Second == 0)
            ? pruned
            : [.. axes.Zip(chances)];
    }

    /// <summary>π_l for every string.</summary>
    public static double[] Informed(IEnumerable<(AxisString Axes, double Chance)> chances, int qubits)
    {
        double[] informed = new double[1 << 2 * qubits];
        foreach (var (axes, chance) in chances)
            informed[axes.Index] = chance;
        for (int z = 1; z < 1 << qubits; z *= 2)
        {
            for (int index = 0, x = z << qubits; index < informed.Length; index = ((index | x | z) + 1) & ~(x | z))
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
            for (int index = 0, x = z << qubits; index < values.Length; index = ((index | x | z) + 1) & ~(x | z))
            {
                values[index | x] += values[index];
                values[index | z] += values[index];
                values[index | x | z] += values[index];
            }
        }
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
        return
        [
            .. AxisString
                .All(qubits)
                .Where(axes =>
                    informs[axes.Index] > 0
                    && Enumerable
                        .Range(0, qubits)
                        .All(shift =>
                            (axes.X >> shift & 1) == 0
                            || informs[axes.Index] > informs[axes.Substring(all ^ 1 << shift)]
                        )
                )
                .DefaultIfEmpty(new AxisString(qubits, 0, all)),
        ];
    }

    private static double[] Normalised(IEnumerable<double> values)
    {
        double[] all = [.. values];
        double total = all.Sum();
        return Array.ConvertAll(all, value => value / total);
    }
}
