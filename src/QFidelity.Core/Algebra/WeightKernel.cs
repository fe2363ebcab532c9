using System.Numerics;

namespace QFidelity.Algebra;

/// <summary>Σ_k tr(P_k σ)² for every Pauli string σ, in the order of <see cref="PauliString.Index"/>. Time is O(8^n n), memory O(4^n).</summary>
internal static class WeightKernel
{
    private const string Status = "Computing Pauli weights";

    /// <summary>X masks that share one pass over the states, so that a group of states is read from cache.</summary>
    private const int Tile = 8;

    /// <param name="projectors">For each outcome that can occur, an orthonormal basis of its projector.</param>
    /// <param name="qubits">The number of qubits.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static double[] SquareSums(IReadOnlyList<Complex[][]> projectors, int qubits, Work work) =>
        Vector.IsHardwareAccelerated ? Vectorised(projectors, qubits, work) : Fallback(projectors, qubits, work);

    public static double[] Fallback(IReadOnlyList<Complex[][]> projectors, int qubits, Work work)
    {
        int size = 1 << qubits;
        double[] sums = new double[size * size];
        work.InParallel(size, Status, x =>
        {
            double[] row = new double[size];
            foreach (Complex[][] projector in projectors)
            {
                PauliTransform.Row(projector, x, row);
                for (int z = 0; z < size; z++)
                    sums[x * size + z] += row[z] * row[z];
            }
        });
        return sums;
    }

    /// <summary>
    /// Each lane holds one outcome, so no step shuffles. For an X mask x, a(j) = conj(v[j ⊕ x]) v[j] is needed for one j of each pair
    /// {j, j ⊕ x}: its real parts transform into the strings with an even number of Ys, and its imaginary parts into the rest.
    /// </summary>
    public static double[] Vectorised(IReadOnlyList<Complex[][]> projectors, int qubits, Work work)
    {
        int size = 1 << qubits, tile = Math.Min(Tile, size);
        Vector<double>[][][] groups = [.. projectors.Chunk(Vector<double>.Count).Select(group => Interleave(group, size))];
        double[] sums = new double[size * size];
        work.InParallel(size / tile, Status, block =>
        {
            var buffer = new Vector<double>[size];
            var squares = new Vector<double>[tile * size];
            foreach (Vector<double>[][] layers in groups)
            {
                for (int offset = 0; offset < tile; offset++)
                {
                    for (int layer = 0; layer < layers.Length; layer++)
                        PairProducts(layers[layer], block * tile + offset, buffer, layer > 0);
                    WalshHadamard.Transform(buffer, 2);
                    AddSquares(buffer, squares.AsSpan(offset * size, size));
                }
            }

            for (int offset = 0, x = block * tile; offset < tile; offset++, x++)
                Unpack(squares.AsSpan(offset * size, size), x, sums.AsSpan(x * size, size));
        });
        return sums;
    }

    /// <summary>Layer i holds the i-th vector of each lane's projector, as real and imaginary parts in turn.</summary>
    private static Vector<double>[][] Interleave(Complex[][][] group, int size)
    {
        var layers = new Vector<double>[group.Max(projector => projector.Length)][];
        for (int layer = 0; layer < layers.Length; layer++)
        {
            layers[layer] = new Vector<double>[2 * size];
            var flat = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector<double>, double>(layers[layer].AsSpan());
            for (int lane = 0; lane < group.Length; lane++)
            {
                for (int j = 0; j < size && layer < group[lane].Length; j++)
                {
                    flat[2 * j * Vector<double>.Count + lane] = group[lane][layer][j].Real;
                    flat[(2 * j + 1) * Vector<double>.Count + lane] = group[lane][layer][j].Imaginary;
                }
            }
        }

        return layers;
    }

    /// <summary>The bit that tells the two members of a pair apart. The diagonal, x = 0, is paired on bit 0.</summary>
    private static int PairBit(int x) => 1 << BitOperations.Log2((uint)x);

    private static void PairProducts(ReadOnlySpan<Vector<double>> state, int x, Span<Vector<double>> buffer, bool add)
    {
        int bit = PairBit(x), partner = x | bit;
        for (int place = 0, j = 0; place + 1 < buffer.Length; place += 2, j = (j + bit + 1) & ~bit)
        {
            Vector<double> qr = state[2 * j], qi = state[2 * j + 1], pr = state[2 * (j ^ partner)], pi = state[2 * (j ^ partner) + 1];
            var (even, odd) = x == 0
                ? (0.5 * (qr * qr + qi * qi + pr * pr + pi * pi), 0.5 * (qr * qr + qi * qi - pr * pr - pi * pi))
                : (pr * qr + pi * qi, pr * qi - pi * qr);
            (buffer[place], buffer[place + 1]) = add ? (buffer[place] + even, buffer[place + 1] + odd) : (even, odd);
        }
    }

    private static void AddSquares(ReadOnlySpan<Vector<double>> values, Span<Vector<double>> squares)
    {
        for (int place = 0; place < squares.Length; place++)
            squares[place] += values[place] * values[place];
    }

    private static void Unpack(ReadOnlySpan<Vector<double>> squares, int x, Span<double> row)
    {
        int bit = PairBit(x);
        for (int z = 0; z < row.Length; z++)
        {
            int withoutBit = (z >> 1 & -bit) | (z & (bit - 1));
            double sum = 4 * Vector.Sum(squares[2 * withoutBit + (Bits.IsOdd(z & (x | bit)) ? 1 : 0)]);
            row[z] = sum < PauliTransform.Zero * PauliTransform.Zero ? 0 : sum;
        }
    }
}
