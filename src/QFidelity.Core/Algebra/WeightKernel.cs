using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Lanes = System.Numerics.Vector<double>;

namespace QFidelity.Algebra;

/// <summary>
/// Σ_k tr(P_k σ)² for every Pauli string σ, in the order of <see cref="PauliString.Index"/>. Time is O(8^n n), memory
/// O(4^n).
/// </summary>
internal static class WeightKernel
{
    private const string Status = "Computing Pauli weights";

    /// <summary>Pairing takes one index bit, the first pass two and the last pass three.</summary>
    private const int FewestVectorQubits = 6;

    /// <summary>Bundles of X masks that share one pass over the states.</summary>
    private const int Tile = 16;

    /// <summary>
    /// Projectors that go through a whole tile together, so that they are read from the second-level cache.
    /// </summary>
    private const int Batch = 16;

    /// <summary>
    /// Vectors between the sums and the buffer. At a multiple of 4 KB apart they would compete for the same cache sets.
    /// </summary>
    private const int Gap = 32;

    /// <summary>How many complex numbers a vector holds.</summary>
    private static int BundleMasks => Lanes.Count / 2;

    private static bool HasVectors =>
        Vector.IsHardwareAccelerated && (BundleMasks == 1 || (BundleMasks == 2 && Fma.IsSupported));

    /// <param name="projectors">For each outcome that can occur, an orthonormal basis of its projector.</param>
    /// <param name="qubits">The number of qubits.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static double[] SquareSums(IReadOnlyList<Complex[][]> projectors, int qubits, Work work) =>
        qubits >= FewestVectorQubits ? Vectorised(projectors, qubits, work) : Fallback(projectors, qubits, work);

    public static double[] Fallback(IReadOnlyList<Complex[][]> projectors, int qubits, Work work)
    {
        int size = 1 << qubits;
        double[] sums = new double[size * size];
        work.InParallel(size, Status, x => PlainRow(projectors, x, sums.AsSpan(x * size, size)));
        return sums;
    }

    /// <summary>
    /// For an X mask x, a(j) = conj(v[j ⊕ x]) v[j] is needed for one j of each pair {j, j ⊕ x}: its real parts
    /// transform into the strings with an even number of Ys, and its imaginary parts into the rest. A vector holds both
    /// parts for a bundle of neighbouring masks, and one state is done at a time, so that at 9 qubits the state, the
    /// buffer and the sums fit in the first-level cache together. The products are formed inside the transform's first
    /// pass, and the squares summed inside its last.
    /// </summary>
    public static double[] Vectorised(IReadOnlyList<Complex[][]> projectors, int qubits, Work work)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(qubits, FewestVectorQubits);
        if (!HasVectors)
            return Fallback(projectors, qubits, work);

        int size = 1 << qubits;
        Complex[][][][] batches = [.. projectors.Chunk(Batch)];
        double[] sums = new double[size * size];

        // Room for the sums of a tile and for the buffer, where up to four bundles and the buffer are unpaired.
        using var scratch = new ThreadLocal<AlignedVectors>(() => new((Tile + 6) * size / 2 + Gap));
        work.InParallel(size / (Tile * BundleMasks), Status, tile =>
        {
            Bundle[] bundles = [.. Enumerable.Range(tile * Tile, Tile).Select(i => new Bundle(i * BundleMasks, size))];
            SumTile(batches, bundles, scratch.Value.Span, sums);
        });
        return sums;
    }

    private static void PlainRow(IReadOnlyList<Complex[][]> projectors, int x, Span<double> sums)
    {
        double[] row = new double[sums.Length];
        foreach (Complex[][] projector in projectors)
        {
            PauliTransform.Row(projector, x, row);
            for (int z = 0; z < row.Length; z++)
                sums[z] += row[z] * row[z];
        }
    }

    private static void SumTile(Complex[][][][] batches, Bundle[] bundles, Span<Lanes> scratch, double[] sums)
    {
        scratch.Clear();
        foreach (Complex[][][] batch in batches)
        {
            int start = 0;
            foreach (Bundle bundle in bundles)
            {
                AddSquares(batch, bundle, buffer: scratch[^bundle.Length..], scratch.Slice(start, bundle.Length));
                start += bundle.Length;
            }
        }

        foreach (Bundle bundle in bundles)
        {
            Unpack(scratch[..bundle.Length], bundle, sums);
            scratch = scratch[bundle.Length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSquares(Complex[][][] batch, Bundle bundle, Span<Lanes> buffer, Span<Lanes> squares)
    {
        foreach (Complex[][] basis in batch)
        {
            FirstPass<WalshHadamard.Store>(basis[0], bundle, buffer);
            for (int i = 1; i < basis.Length; i++)
                FirstPass<Add>(basis[i], bundle, buffer);

            // The first pass has done the lowest two index bits, and the last does the top three.
            WalshHadamard.Transform(buffer, stride: 4, end: buffer.Length / 8);
            WalshHadamard.EightWayPass<AddSquare>(buffer, stride: buffer.Length / 8, squares);
        }
    }

    /// <summary>
    /// Forms the products for four neighbouring j at a time, and transforms them over those two bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FirstPass<TSink>(Complex[] state, Bundle bundle, Span<Lanes> buffer)
        where TSink : struct, WalshHadamard.ISink
    {
        // This one check stands for the bounds checks of the loop, since j and the masks are below the size.
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, bundle.Size);

        // All offsets are in bytes.
        const int Amplitude = 2 * sizeof(double);
        nint flip = bundle.FirstMask * Amplitude;
        nint skipped = bundle.PairBit * Amplitude;
        nint length = buffer.Length * Vector<byte>.Count;
        ref Complex first = ref MemoryMarshal.GetArrayDataReference(state);
        for (nint place = 0, j = 0; place < length; place += 4 * Vector<byte>.Count)
        {
            ref Complex own = ref Unsafe.AddByteOffset(ref first, j);
            nint other = j ^ flip;
            Products(ref own, ref first, other, out Lanes a, out Lanes b);
            Products(ref Unsafe.Add(ref own, 2), ref first, other ^ 2 * Amplitude, out Lanes c, out Lanes d);
            WalshHadamard.FourWay<TSink>(
                a,
                b,
                c,
                d,
                ref WalshHadamard.At(ref MemoryMarshal.GetReference(buffer), place),
                Vector<byte>.Count
            );
            j = (j + skipped + 4 * Amplitude) & ~skipped;
        }
    }

    /// <summary>The conjugates of a(j) and a(j + 1), for an even j and each mask of the bundle.</summary>
    /// <param name="own">v[j]</param>
    /// <param name="first">v[0]</param>
    /// <param name="other">The offset in bytes of v[j ⊕ x], for the bundle's first mask.</param>
    /// <param name="even">For j.</param>
    /// <param name="odd">For j + 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Products(ref Complex own, ref Complex first, nint other, out Lanes even, out Lanes odd)
    {
        ref double q = ref Unsafe.As<Complex, double>(ref own);
        ref byte bytes = ref Unsafe.As<Complex, byte>(ref first);
        var p = Unsafe.ReadUnaligned<Lanes>(ref Unsafe.Add(ref bytes, other));
        if (BundleMasks == 2)
        {
            // With the second mask, j meets the second of the two amplitudes in p, and j + 1 the first.
            Vector256<double> pair = p.AsVector256();
            Vector256<double> swapped = Avx.Permute(pair, 0b0101);
            even = Fma.MultiplySubtractAdd(pair, Vector256.Create(q), swapped * Unsafe.Add(ref q, 1)).AsVector();
            Vector256<double> crossed = Fma.MultiplySubtractAdd(
                pair,
                Vector256.Create(Unsafe.Add(ref q, 2)),
                swapped * Unsafe.Add(ref q, 3)
            );
            odd = Avx.Permute2x128(crossed, crossed, 1).AsVector();
        }
        else
        {
            var next = Unsafe.ReadUnaligned<Lanes>(ref Unsafe.Add(ref bytes, other ^ Vector<byte>.Count));
            even = TimesConjugate(p.AsVector128(), q, Unsafe.Add(ref q, 1));
            odd = TimesConjugate(next.AsVector128(), Unsafe.Add(ref q, 2), Unsafe.Add(ref q, 3));
        }
    }

    /// <summary>p (real − i·imaginary), where a vector holds one complex number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes TimesConjugate(Vector128<double> p, double real, double imaginary)
    {
        Vector128<double> timesMinusI = Vector128.Shuffle(p, Vector128.Create(1L, 0)) * Vector128.Create(1.0, -1);
        return (p * real + timesMinusI * imaginary).AsVector();
    }

    private static void Unpack(ReadOnlySpan<Lanes> squares, Bundle bundle, double[] sums)
    {
        ReadOnlySpan<double> flat = MemoryMarshal.Cast<Lanes, double>(squares);
        int bit = bundle.PairBit;

        // Half of the terms give half of the coefficient.
        double scale = bundle.IsPaired ? 4 : 1;
        for (int mask = 0; mask < BundleMasks; mask++)
        {
            int x = bundle.FirstMask + mask;
            Span<double> row = sums.AsSpan(x * bundle.Size, bundle.Size);
            for (int z = 0; z < row.Length; z++)
            {
                int withoutBit = (z >> 1 & -bit) | (z & (bit - 1));
                int lane = 2 * mask + (BitOperations.PopCount((uint)(z & x)) & 1);
                double sum = scale * flat[withoutBit * Lanes.Count + lane];
                row[z] = sum < PauliTransform.Zero * PauliTransform.Zero ? 0 : sum;
            }
        }
    }

    /// <summary>The X masks that one vector holds.</summary>
    /// <param name="FirstMask">The first of them. The others follow it.</param>
    /// <param name="Size">The length of a state.</param>
    private readonly record struct Bundle(int FirstMask, int Size)
    {
        /// <summary>Masks below 4 could be paired only by a bit that the first pass takes.</summary>
        public bool IsPaired => FirstMask >= 4;

        /// <summary>The bit that tells the two members of a pair apart, or else one that no index has.</summary>
        public int PairBit => IsPaired ? 1 << BitOperations.Log2((uint)FirstMask) : Size;

        /// <summary>The length of its transform.</summary>
        public int Length => IsPaired ? Size / 2 : Size;
    }

    private readonly struct Add : WalshHadamard.ISink
    {
        public static void Put(ref Lanes place, Lanes value) => place += value;
    }

    private readonly struct AddSquare : WalshHadamard.ISink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Put(ref Lanes place, Lanes value) =>
            place =
                BundleMasks == 2
                    ? Fma.MultiplyAdd(value.AsVector256(), value.AsVector256(), place.AsVector256()).AsVector()
                    : value * value + place;
    }
}
