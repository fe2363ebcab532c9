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

    /// <summary>X masks that share one pass over the states, so that a group of states is read from cache.</summary>
    private const int Tile = 16;

    /// <summary>
    /// Vectors between the sums and the buffer. At a multiple of 4 KB apart they would compete for the same cache sets.
    /// </summary>
    private const int Gap = 32;

    /// <param name="projectors">For each outcome that can occur, an orthonormal basis of its projector.</param>
    /// <param name="qubits">The number of qubits.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static double[] SquareSums(IReadOnlyList<Complex[][]> projectors, int qubits, Work work) =>
        Vector.IsHardwareAccelerated && qubits >= FewestVectorQubits
            ? Vectorised(projectors, qubits, work)
            : Fallback(projectors, qubits, work);

    public static double[] Fallback(IReadOnlyList<Complex[][]> projectors, int qubits, Work work)
    {
        int size = 1 << qubits;
        double[] sums = new double[size * size];
        work.InParallel(size, Status, x => PlainRow(projectors, x, sums.AsSpan(x * size, size)));
        return sums;
    }

    /// <summary>
    /// Each lane holds one outcome, so no step shuffles. For an X mask x, a(j) = conj(v[j ⊕ x]) v[j] is needed for one
    /// j of each pair {j, j ⊕ x}: its real parts transform into the strings with an even number of Ys, and its
    /// imaginary parts into the rest. The products are formed inside the transform's first pass, and the squares summed
    /// inside its last.
    /// </summary>
    public static double[] Vectorised(IReadOnlyList<Complex[][]> projectors, int qubits, Work work)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(qubits, FewestVectorQubits);
        int size = 1 << qubits;
        Complex[][][][] chunks = [.. projectors.Chunk(Lanes.Count)];
        var groups = new AlignedVectors[chunks.Length][];
        work.InParallel(chunks.Length, null, group => groups[group] = Interleave(chunks[group], size));

        double[] sums = new double[size * size];
        PlainRow(projectors, 0, sums.AsSpan(0, size));
        work.InParallel(size / Tile, Status, tile =>
        {
            Span<Lanes> scratch = new AlignedVectors((Tile + 1) * size + Gap).Span,
                buffer = scratch[^size..];
            int first = Math.Max(1, tile * Tile),
                end = (tile + 1) * Tile;
            foreach (AlignedVectors[] layers in groups)
            {
                for (int x = first; x < end; x++)
                {
                    FirstPass<WalshHadamard.Store>(layers[0].Span, x, buffer);
                    for (int layer = 1; layer < layers.Length; layer++)
                        FirstPass<Add>(layers[layer].Span, x, buffer);
                    WalshHadamard.Transform(buffer, 8, size / 8);
                    WalshHadamard.EightWayPass<AddSquare>(buffer, size / 8, scratch.Slice(x % Tile * size, size));
                }
            }

            for (int x = first; x < end; x++)
                Unpack(scratch.Slice(x % Tile * size, size), x, sums.AsSpan(x * size, size));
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

    /// <summary>Layer i holds the i-th vector of each lane's projector, as real and imaginary parts in turn.</summary>
    private static AlignedVectors[] Interleave(Complex[][][] group, int size) =>
        [
            .. Enumerable
                .Range(0, group.Max(projector => projector.Length))
                .Select(layer =>
                {
                    var vectors = new AlignedVectors(2 * size);
                    Span<double> flat = MemoryMarshal.Cast<Lanes, double>(vectors.Span);
                    for (int lane = 0; lane < group.Length; lane++)
                    {
                        ReadOnlySpan<double> parts = MemoryMarshal.Cast<Complex, double>(
                            group[lane].ElementAtOrDefault(layer).AsSpan()
                        );
                        for (int place = 0; place < parts.Length; place++)
                            flat[place * Lanes.Count + lane] = parts[place];
                    }

                    return vectors;
                }),
        ];

    /// <summary>The bit that tells the two members of a pair apart.</summary>
    private static int PairBit(int x) => 1 << BitOperations.Log2((uint)x);

    /// <summary>
    /// Four pairs at a time. The state is twice as long as the buffer and x is less than its length, so every place
    /// exists.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FirstPass<TSink>(Span<Lanes> state, int x, Span<Lanes> buffer)
        where TSink : struct, WalshHadamard.ISink
    {
        // All offsets are in bytes. The two lowest index bits other than the pair's tell the four apart.
        nint unit = 2 * Vector<byte>.Count,
            bit = PairBit(x) * unit,
            flip = x * unit,
            length = (nint)buffer.Length * Vector<byte>.Count;
        nint one = bit == unit ? 2 * unit : unit,
            two = bit <= 2 * unit ? 4 * unit : 2 * unit,
            skipped = bit | one | two;
        ref Lanes parts = ref MemoryMarshal.GetReference(state);
        for (nint place = 0, j = 0; place < length; place += 4 * unit, j = (j + skipped + unit) & ~skipped)
        {
            Product(ref parts, j, flip, out Lanes real0, out Lanes imaginary0);
            Product(ref parts, j | one, flip, out Lanes real1, out Lanes imaginary1);
            Product(ref parts, j | two, flip, out Lanes real2, out Lanes imaginary2);
            Product(ref parts, j | one | two, flip, out Lanes real3, out Lanes imaginary3);
            ref Lanes first = ref WalshHadamard.At(ref MemoryMarshal.GetReference(buffer), place);
            WalshHadamard.FourWay<TSink>(real0, real1, real2, real3, ref first, unit);
            WalshHadamard.FourWay<TSink>(
                imaginary0,
                imaginary1,
                imaginary2,
                imaginary3,
                ref Unsafe.Add(ref first, 1),
                unit
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Product(ref Lanes parts, nint j, nint flip, out Lanes real, out Lanes imaginary)
    {
        ref Lanes q = ref WalshHadamard.At(ref parts, j),
            p = ref WalshHadamard.At(ref parts, j ^ flip);
        Lanes qReal = q,
            qImaginary = Unsafe.Add(ref q, 1),
            pReal = p,
            pImaginary = Unsafe.Add(ref p, 1);
        real = MultiplyAdd(pReal, qReal, pImaginary * qImaginary);
        imaginary = pReal * qImaginary - pImaginary * qReal;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes MultiplyAdd(Lanes a, Lanes b, Lanes c) =>
        Fma.IsSupported && Lanes.Count == Vector256<double>.Count
            ? Fma.MultiplyAdd(a.AsVector256(), b.AsVector256(), c.AsVector256()).AsVector()
            : a * b + c;

    private static void Unpack(ReadOnlySpan<Lanes> squares, int x, Span<double> row)
    {
        int bit = PairBit(x);
        for (int z = 0; z < row.Length; z++)
        {
            int withoutBit = (z >> 1 & -bit) | (z & (bit - 1));
            double sum = 4 * Vector.Sum(squares[2 * withoutBit + (Bits.IsOdd(z & x) ? 1 : 0)]);
            row[z] = sum < PauliTransform.Zero * PauliTransform.Zero ? 0 : sum;
        }
    }

    private readonly struct Add : WalshHadamard.ISink
    {
        public static void Put(ref Lanes place, Lanes value) => place += value;
    }

    private readonly struct AddSquare : WalshHadamard.ISink
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Put(ref Lanes place, Lanes value) => place = MultiplyAdd(value, value, place);
    }
}
