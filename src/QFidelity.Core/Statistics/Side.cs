using MathNet.Numerics.Distributions;

namespace QFidelity.Statistics;

/// <summary>The test behind one end of an interval.</summary>
/// <param name="Risk">The most that the chance can be of ruling out the true mean.</param>
/// <param name="RulesOut">Whether a candidate is ruled out. If it is, so is every one beyond it.</param>
internal readonly record struct Side(double Risk, Func<double, bool> RulesOut)
{
    /// <summary>The z that a standard normal exceeds with this chance.</summary>
    public static double NormalQuantile(double risk) => -Normal.InvCDF(0, 1, risk);
}
