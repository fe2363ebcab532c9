using MathNet.Numerics;

namespace QFidelity;

internal static class Logarithms
{
    /// <summary>ln(e^a + e^b).</summary>
    public static double Sum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    /// <summary>ln of n! Π (k/n)^k / k!: no device gives the counts k of n shots more often than that.</summary>
    public static double LargestChance(IEnumerable<long> counts)
    {
        long[] seen = [.. counts.Where(count => count > 0)];
        return StirlingExcess(seen.Sum()) - seen.Sum(StirlingExcess);
    }

    /// <summary>ln n! − (n ln n − n). The difference would be lost to rounding for a large n.</summary>
    private static double StirlingExcess(long n) =>
        n switch
        {
            0 => 0,
            < 1000 => SpecialFunctions.FactorialLn((int)n) - n * Math.Log(n) + n,
            _ => 0.5 * Math.Log(2 * Math.PI * n) + 1 / (12.0 * n),
        };
}
