using System.Numerics;

namespace QFidelity.Algebra;

/// <summary>Operations on 2^n amplitudes, with qubit 0 as the top bit of the index.</summary>
internal static class StateVector
{
    public static double Chance(Complex amplitude) =>
        amplitude.Real * amplitude.Real + amplitude.Imaginary * amplitude.Imaginary;

    public static double SquaredNorm(Complex[] state) => state.Sum(Chance);

    public static int Qubits(Complex[] state) => BitOperations.Log2((uint)state.Length);

    /// <summary>
    /// For each pattern on these qubits, the first of them highest, its index bits among all <paramref name="total"/>
    /// qubits.
    /// </summary>
    public static int[] Offsets(IReadOnlyList<int> qubits, int total)
    {
        int[] offsets = new int[1 << qubits.Count];
        for (int pattern = 1; pattern < offsets.Length; pattern++)
            offsets[pattern] =
                offsets[pattern & (pattern - 1)]
                | 1 << (total - 1 - qubits[qubits.Count - 1 - BitOperations.TrailingZeroCount(pattern)]);
        return offsets;
    }

    /// <summary>Applies a row-major matrix to these qubits, in place.</summary>
    public static void Apply(Complex[] state, Complex[] matrix, IReadOnlyList<int> qubits)
    {
        int[] offsets = Offsets(qubits, Qubits(state));
        int mask = offsets[^1];
        if (offsets.Length == 2)
        {
            for (int low = 0; low < state.Length; low = (low + mask + 1) & ~mask)
                (state[low], state[low + mask]) = (
                    matrix[0] * state[low] + matrix[1] * state[low + mask],
                    matrix[2] * state[low] + matrix[3] * state[low + mask]
                );
            return;
        }

        int[] entries = [.. Enumerable.Range(0, matrix.Length).Where(entry => matrix[entry] != Complex.Zero)];
        int width = qubits.Count;
        Span<Complex> before = stackalloc Complex[offsets.Length];
        for (int rest = 0; rest < state.Length; rest = ((rest | mask) + 1) & ~mask)
        {
            for (int pattern = 0; pattern < offsets.Length; pattern++)
                (before[pattern], state[rest | offsets[pattern]]) = (state[rest | offsets[pattern]], Complex.Zero);
            foreach (int entry in entries)
                state[rest | offsets[entry >> width]] += matrix[entry] * before[entry & (offsets.Length - 1)];
        }
    }

    /// <summary>The state that the string, with its sign, makes of this one.</summary>
    public static Complex[] Apply(Complex[] state, PauliString pauli)
    {
        int x = Bits.Number(Bits.Text(pauli.X, pauli.Qubits)),
            z = Bits.Number(Bits.Text(pauli.Z, pauli.Qubits));
        Complex[] turns = [1, Complex.ImaginaryOne, -1, -Complex.ImaginaryOne];
        Complex phase = turns[(BitOperations.PopCount((uint)(x & z)) + (pauli.Negative ? 2 : 0)) & 3];
        var result = new Complex[state.Length];
        for (int j = 0; j < state.Length; j++)
            result[j ^ x] = (Bits.IsOdd(z & j) ? -phase : phase) * state[j];
        return result;
    }

    /// <summary>The tensor product of states that sit on these qubits, which together are all of them.</summary>
    public static Complex[] Product(IEnumerable<(Complex[] State, int[] Qubits)> factors, int total)
    {
        var product = new Complex[1 << total];
        Array.Fill(product, Complex.One);
        foreach (var (state, qubits) in factors)
        {
            int[] offsets = Offsets(qubits, total);
            for (int rest = 0, mask = offsets[^1]; rest < product.Length; rest = ((rest | mask) + 1) & ~mask)
            {
                for (int pattern = 0; pattern < offsets.Length; pattern++)
                    product[rest | offsets[pattern]] *= state[pattern];
            }
        }

        return product;
    }
}
