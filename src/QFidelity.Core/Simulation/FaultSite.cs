namespace QFidelity.Simulation;

/// <summary>The chance that an error which was drawn does happen, given the outcome bits recorded before it.</summary>
internal delegate double FaultShare(ulong[] outcome);

/// <summary>A place where a Pauli error can occur.</summary>
/// <param name="Noise">Its errors.</param>
/// <param name="Flips">For each of their factors, the rows that it flips.</param>
/// <param name="Share">Null where the errors do not depend on the outcome.</param>
internal sealed record FaultSite(PauliNoise Noise, ulong[][] Flips, FaultShare? Share = null)
{
    /// <summary>An error flips the rows that it anticommutes with. Null where none ever does.</summary>
    /// <param name="noise">The errors.</param>
    /// <param name="wires">The wire of each of their qubits.</param>
    /// <param name="rows">The rows, moved back to this place.</param>
    public static FaultSite? At(PauliNoise noise, int[] wires, Tableau rows)
    {
        ulong[][] flips = [.. noise.Factors.Select(FlipsOf)];
        return noise.ErrorChance == 0 || Array.TrueForAll(flips, Bits.IsZero) ? null : new FaultSite(noise, flips);

        ulong[] FlipsOf(string letters)
        {
            ulong[] flipped = new ulong[rows.XColumn(0).Length];
            for (int at = 0; at < letters.Length; at++)
            {
                if (letters[at] is 'X' or 'Y')
                    Bits.Xor(flipped, rows.ZColumn(wires[at]));
                if (letters[at] is 'Z' or 'Y')
                    Bits.Xor(flipped, rows.XColumn(wires[at]));
            }

            return flipped;
        }
    }

    /// <summary>For each group of rows, a site that flips them together with the same chance.</summary>
    public static IEnumerable<FaultSite> Flipping(IEnumerable<int[]> groups, double chance, int rows)
    {
        var noise = PauliNoise.Of(new PauliChannel([new PauliError("X", chance)]));
        foreach (int[] group in chance > 0 ? groups : [])
        {
            ulong[] flipped = Bits.Zeros(rows);
            Array.ForEach(group, row => Bits.Flip(flipped, row));
            yield return new FaultSite(noise, [flipped]);
        }
    }
}
