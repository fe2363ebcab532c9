using System.Numerics;
using System.Runtime.InteropServices;

namespace QFidelity.Algebra;

/// <summary>The transform a(z) = Σ_j (−1)^(z·j) a(j), in place and not normalised.</summary>
internal static class WalshHadamard
{
    public static void Transform(Span<double> values)
    {
        int stride = 1;
        for (; stride < values.Length && stride < Vector<double>.Count; stride *= 2)
        {
            for (int low = 0; low < values.Length; low = (low + stride + 1) & ~stride)
                (values[low], values[low + stride]) = (values[low] + values[low + stride], values[low] - values[low + stride]);
        }

        if (stride < values.Length)
            Transform(MemoryMarshal.Cast<double, Vector<double>>(values), 1);
    }

    /// <summary>Transforms each lane over the index bits from <paramref name="stride"/> up, three bits a pass where it can.</summary>
    public static void Transform(Span<Vector<double>> values, int stride)
    {
        for (; 8 * stride <= values.Length; stride *= 8)
            EightWayPass(values, stride);
        for (; stride < values.Length; stride *= 2)
        {
            for (int low = 0; low < values.Length; low = (low + stride + 1) & ~stride)
                (values[low], values[low + stride]) = (values[low] + values[low + stride], values[low] - values[low + stride]);
        }
    }

    private static void EightWayPass(Span<Vector<double>> values, int stride)
    {
        for (int first = 0; first < values.Length; first = (first + 7 * stride + 1) & ~(7 * stride))
        {
            var at = values.Slice(first, 7 * stride + 1);
            Vector<double> a = at[0] + at[stride], b = at[0] - at[stride], c = at[2 * stride] + at[3 * stride], d = at[2 * stride] - at[3 * stride];
            Vector<double> e = at[4 * stride] + at[5 * stride], f = at[4 * stride] - at[5 * stride], g = at[6 * stride] + at[7 * stride], h = at[6 * stride] - at[7 * stride];
            (a, b, c, d, e, f, g, h) = (a + c, b + d, a - c, b - d, e + g, f + h, e - g, f - h);
            (at[0], at[stride], at[2 * stride], at[3 * stride]) = (a + e, b + f, c + g, d + h);
            (at[4 * stride], at[5 * stride], at[6 * stride], at[7 * stride]) = (a - e, b - f, c - g, d - h);
        }
    }
}
