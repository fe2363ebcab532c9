using System.Numerics;

namespace QFidelity.Algebra;

/// <summary>
/// The Pauli coefficients tr(P σ) of one projector, by one real Walsh-Hadamard transform for each X mask.
/// </summary>
internal static class PauliTransform
{
    /// <summary>A coefficient smaller than this is rounding error, and counts as zero.</summary>
    public const double Zero = 1e-10;

    /// <summary>
    /// The coefficients of P = Σ |v⟩⟨v| over these vectors, in the order of <see cref="PauliString.Index"/>.
    /// </summary>
    public static double[] Coefficients(IReadOnlyList<Complex[]> vectors, int qubits)
    {
        int size = 1 << qubits;
        double[] coefficients = new double[size * size];
        for (int x = 0; x < size; x++)
            Row(vectors, x, coefficients.AsSpan(x * size, size));
        return coefficients;
    }

    /// <summary>The coefficients of the strings with this X mask, by Z mask.</summary>
    public static void Row(IReadOnlyList<Complex[]> vectors, int x, Span<double> row)
    {
        // With a(j) = conj(v[j ⊕ x]) v[j], the coefficient is i^|x∧z| Σ_j (−1)^(z·j) a(j). As a(j ⊕ x) = conj(a(j)), Re
        // a survives only where |x∧z| is even and Im a only where it is odd, so their sum can share a transform.
        row.Clear();
        foreach (Complex[] vector in vectors)
        {
            for (int j = 0; j < row.Length; j++)
            {
                Complex p = vector[j ^ x],
                    q = vector[j];
                row[j] += p.Real * (q.Real + q.Imaginary) + p.Imaginary * (q.Imaginary - q.Real);
            }
        }

        WalshHadamard.Transform(row);
        for (int z = 0; z < row.Length; z++)
            row[z] = Math.Abs(row[z]) < Zero ? 0 : row[z] * Sign(x, z);
    }

    /// <summary>One coefficient, in time that follows the vectors' length.</summary>
    public static double Coefficient(IReadOnlyList<Complex[]> vectors, int x, int z)
    {
        double sum = 0;
        foreach (Complex[] vector in vectors)
        {
            for (int j = 0; j < vector.Length; j++)
            {
                Complex term = Complex.Conjugate(vector[j ^ x]) * vector[j];
                sum += (Bits.IsOdd(z & j) ? -1 : 1) * (term.Real + term.Imaginary);
            }
        }

        return Math.Abs(sum) < Zero ? 0 : sum * Sign(x, z);
    }

    private static int Sign(int x, int z) => 1 - ((BitOperations.PopCount((uint)(x & z)) + 1) & 2);
}
