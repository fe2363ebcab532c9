using System.Numerics;
using System.Runtime.InteropServices;

namespace QFidelity.Algebra;

/// <summary>Arithmetic on runs of doubles, on vector instructions.</summary>
internal static class RealVector
{
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var lefts = MemoryMarshal.Cast<double, Vector<double>>(left);
        var rights = MemoryMarshal.Cast<double, Vector<double>>(right);
        Vector<double> sums = Vector<double>.Zero;
        for (int at = 0; at < lefts.Length; at++)
            sums += lefts[at] * rights[at];

        double sum = Vector.Sum(sums);
        for (int at = lefts.Length * Vector<double>.Count; at < left.Length; at++)
            sum += left[at] * right[at];
        return sum;
    }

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
