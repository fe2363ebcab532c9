using System.Numerics;
using System.Runtime.InteropServices;

namespace QFidelity.Algebra;

/// <summary>Arithmetic on runs of doubles, on vector instructions.</summary>
internal static class RealVector
{
    /// <summary>sum += factor · terms.</summary>
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> terms)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(terms);
        for (int at = 0; at < sums.Length; at++)
            sums[at] += factor * vectors[at];
        for (int at = sums.Length * Vector<double>.Count; at < sum.Length; at++)
            sum[at] += factor * terms[at];
    }
}
