using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace QFidelity.Algebra;

/// <summary>
/// The transform a(z) = Σ_j (−1)^(z·j) a(j), in place and not normalised. The length is a power of 2.
/// </summary>
internal static class WalshHadamard
{
    /// <summary>What a pass does with each result. As a struct it is compiled into the pass.</summary>
    public interface ISink
    {
        static abstract void Put(ref Lanes place, Lanes value);
    }

    public static void Transform(Span<double> values)
    {
        int stride = 1;
        for (; stride < values.Length && stride < Lanes.Count; stride *= 2)
        {
            for (int low = 0; low < values.Length; low = (low + stride + 1) & ~stride)
            {
                double first = values[low];
                double second = values[low + stride];
                values[low] = first + second;
                values[low + stride] = first - second;
            }
        }

        Span<Lanes> vectors = MemoryMarshal.Cast<double, Lanes>(values);
        Transform(vectors, 1, vectors.Length);
    }

    /// <summary>
    /// Transforms each lane over the index bits from <paramref name="stride"/> to below <paramref name="end"/>, three
    /// bits a pass where it can.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transform(Span<Lanes> values, int stride, int end)
    {
        // The commonest pass is compiled with its stride known, which spares it the arithmetic on addresses.
        if (stride == 4 && end >= 32)
        {
            EightWayPass<Store>(values, stride: 4, values);
            stride = 32;
        }

        for (; 8 * stride <= end; stride *= 8)
            EightWayPass<Store>(values, stride, values);
        if (4 * stride <= end)
            FourWayPass(values, stride);
        else if (2 * stride <= end)
            TwoWayPass(values, stride);
    }

    /// <summary>
    /// Transforms the three index bits from <paramref name="stride"/> up, and hands each value to its place in the
    /// results.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void EightWayPass<TSink>(Span<Lanes> values, nint stride, Span<Lanes> results)
        where TSink : struct, ISink
    {
        // This one check stands for the bounds checks of the loop.
        if (!BitOperations.IsPow2(stride) || (values.Length & (8 * stride - 1)) != 0 || results.Length != values.Length)
            throw new ArgumentOutOfRangeException(nameof(stride));

        nint step = stride * Vector<byte>.Count,
            skipped = 7 * step,
            length = (nint)values.Length * Vector<byte>.Count;
        for (nint first = 0; first < length; first = (first + skipped + Vector<byte>.Count) & ~skipped)
        {
            ref Lanes low = ref At(ref MemoryMarshal.GetReference(values), first),
                high = ref At(ref low, 4 * step);
            Lanes a = low,
                b = At(ref low, step),
                c = At(ref low, 2 * step),
                d = At(ref low, 3 * step);
            Lanes e = high,
                f = At(ref high, step),
                g = At(ref high, 2 * step),
                h = At(ref high, 3 * step);
            ref Lanes result = ref At(ref MemoryMarshal.GetReference(results), first);
            FourWay<TSink>(a + e, b + f, c + g, d + h, ref result, step);
            FourWay<TSink>(a - e, b - f, c - g, d - h, ref At(ref result, 4 * step), step);
        }
    }

    /// <summary>
    /// Hands the transform of four values to four places, <paramref name="step"/> bytes apart, which the caller knows
    /// to exist.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void FourWay<TSink>(Lanes a, Lanes b, Lanes c, Lanes d, ref Lanes first, nint step)
        where TSink : struct, ISink
    {
        Lanes sum = a + b,
            difference = a - b,
            upperSum = c + d,
            upperDifference = c - d;
        TSink.Put(ref first, sum + upperSum);
        TSink.Put(ref At(ref first, step), difference + upperDifference);
        TSink.Put(ref At(ref first, 2 * step), sum - upperSum);
        TSink.Put(ref At(ref first, 3 * step), difference - upperDifference);
    }

    /// <summary>Offsets in bytes spare a shift at every load and store.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Lanes At(ref Lanes start, nint bytes) => ref Unsafe.AddByteOffset(ref start, bytes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FourWayPass(Span<Lanes> values, int stride)
    {
        int skipped = 3 * stride;
        nint step = stride * Vector<byte>.Count;
        for (int first = 0; first < values.Length; first = (first + skipped + 1) & ~skipped)
        {
            // Reading the last of the four checks the bounds of all.
            Lanes last = values[first + skipped];
            ref Lanes low = ref Unsafe.Add(ref MemoryMarshal.GetReference(values), first);
            FourWay<Store>(low, At(ref low, step), At(ref low, 2 * step), last, ref low, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TwoWayPass(Span<Lanes> values, int stride)
    {
        for (int first = 0; first < values.Length; first = (first + stride + 1) & ~stride)
        {
            Lanes low = values[first];
            Lanes high = values[first + stride];
            values[first] = low + high;
            values[first + stride] = low - high;
        }
    }

    public readonly struct Store : ISink
    {
        public static void Put(ref Lanes place, Lanes value) => place = value;
    }
}
