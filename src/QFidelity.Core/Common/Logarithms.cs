namespace QFidelity;

internal static class Logarithms
{
    /// <summary>ln(e^a + e^b).</summary>
    public static double Sum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));
}
