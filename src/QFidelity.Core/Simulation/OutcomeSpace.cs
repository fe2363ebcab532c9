using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>The shots Offset ⊕ any sum of some directions, all equally likely.</summary>
/// <param name="offset">One of the shots.</param>
/// <param name="directions">Lists the directions. A setting of one shot never asks.</param>
internal sealed class OutcomeSpace(ulong[] offset, Func<List<ulong[]>> directions)
{
    /// <summary>Do not change it.</summary>
    public ulong[] Offset => offset;

    private List<ulong[]> Directions => field ??= directions();

    public static OutcomeSpace Only(Outcome outcome) => new(outcome.Bits.Words, () => []);

    public ulong[] Draw(SeededRandom random)
    {
        ulong[] shot = [.. offset];
        ulong coins = 0;
        for (int index = 0; index < Directions.Count; index++)
        {
            coins = index % 64 == 0 ? random.NextWord() : coins >> 1;
            if ((coins & 1) != 0)
                Bits.Xor(shot, Directions[index]);
        }

        return shot;
    }

    /// <summary>The chance of each pattern on a few rows, once a shot has met some flips.</summary>
    /// <param name="flips">The chance of each pattern of flips.</param>
    /// <param name="rows">The rows.</param>
    public double[] Chances(double[] flips, int[] rows)
    {
        double[] chances = new double[flips.Length];
        int start = Faults.Pattern(offset, rows);
        for (int pattern = 0; pattern < flips.Length; pattern++)
            chances[pattern ^ start] = Math.Max(0, flips[pattern]);

        foreach (int direction in Independent(rows))
        {
            int bit = direction & -direction;
            for (int low = 0; low < chances.Length; low = (low + bit + 1) & ~bit)
                chances[low] = chances[low ^ direction] = (chances[low] + chances[low ^ direction]) / 2;
        }

        return chances;
    }

    /// <summary>Independent patterns that span the directions.</summary>
    private IEnumerable<int> Independent(int[] rows)
    {
        int[] byHighestBit = new int[rows.Length];
        foreach (ulong[] direction in Directions)
        {
            int rest = Faults.Pattern(direction, rows);
            while (rest != 0 && byHighestBit[BitOperations.Log2((uint)rest)] is not 0 and int earlier)
                rest ^= earlier;
            if (rest != 0)
                yield return byHighestBit[BitOperations.Log2((uint)rest)] = rest;
        }
    }
}
