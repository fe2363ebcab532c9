using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// What a channel on a few qubits makes of each Pauli string in an effect, σ → Σ K†σK, as a sparse matrix.
/// </summary>
internal sealed class PauliTransfer
{
    private const double Rounding = 1e-14;

    /// <param name="kraus">Row-major matrices with Σ K†K = I.</param>
    /// <param name="qubits">The qubits that they act on.</param>
    /// <param name="cancellation">Stops the work on a wide gate.</param>
    public PauliTransfer(Complex[][] kraus, int qubits, CancellationToken cancellation = default)
    {
        // With v_j = K†|j⟩ and σ|j⟩ = φ_j |j ⊕ x⟩, the vectors (v_j + φ_j v_(j⊕x)) / √2 have Σ |w⟩⟨w| = K†(I + σ)K.
        int size = 1 << qubits;
        Complex[][][] adjoints = [.. kraus.Select(matrix => matrix.Select(Complex.Conjugate).Chunk(size).ToArray())];
        List<(int, int, double)> entries = [(0, 0, 1)];
        for (int from = 1; from < size * size; from++)
        {
            cancellation.ThrowIfCancellationRequested();
            int x = from >> qubits;
            Complex[] phases = StateVector.Apply(
                [.. Enumerable.Repeat(Complex.One, size)],
                PauliString.FromIndex(from, qubits)
            );
            Complex[][] vectors =
            [
                .. adjoints.SelectMany(rows =>
                    rows.Select(
                        (row, j) => row.Zip(rows[j ^ x], (kept, moved) => kept + phases[j ^ x] * moved).ToArray()
                    )
                ),
            ];
            double[] coefficients = PauliTransform.Coefficients(vectors, qubits);
            coefficients[0] -= 2 * size;
            for (int to = 0; to < coefficients.Length; to++)
            {
                if (Math.Abs(coefficients[to]) > Rounding * 2 * size)
                    entries.Add((from, to, coefficients[to] / (2 * size)));
            }
        }

        Entries = [.. entries];
    }

    /// <summary>The share of one string in the image of another, by <see cref="PauliString.Index"/>.</summary>
    public (int From, int To, double Factor)[] Entries { get; }

    public bool IsDiagonal => Entries.All(entry => entry.From == entry.To);
}
