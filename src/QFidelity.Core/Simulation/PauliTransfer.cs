using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// What a channel on a few qubits makes of each Pauli string in an effect, σ → Σ K†σK, as a sparse matrix.
/// </summary>
internal sealed class PauliTransfer
{
    private const double Rounding = 1e-14;

    private PauliTransfer(IEnumerable<Entry> entries) => Entries = [.. entries];

    /// <summary>A measurement along Z whose result is not looked at.</summary>
    public static PauliTransfer Collapse { get; } =
        Of(
            [
                [1, 0, 0, 0],
                [0, 0, 0, 1],
            ],
            1
        );

    public static PauliTransfer Reset { get; } =
        Of(
            [
                [1, 0, 0, 0],
                [0, 1, 0, 0],
            ],
            1
        );

    public Entry[] Entries { get; }

    public bool IsDiagonal => Array.TrueForAll(Entries, entry => entry.From == entry.To);

    /// <param name="kraus">Row-major matrices with Σ K†K = I.</param>
    /// <param name="qubits">The qubits that they act on.</param>
    /// <param name="cancellation">Stops the work on a wide gate.</param>
    public static PauliTransfer Of(Complex[][] kraus, int qubits, CancellationToken cancellation = default)
    {
        int size = 1 << qubits;
        Complex[][][] adjoints = [.. kraus.Select(matrix => matrix.Select(Complex.Conjugate).Chunk(size).ToArray())];
        List<Entry> entries = [new(0, 0, 1)];
        for (int from = 1; from < size * size; from++)
        {
            cancellation.ThrowIfCancellationRequested();
            Complex[][] vectors = [.. adjoints.SelectMany(columns => Paired(columns, from, qubits))];
            double[] coefficients = PauliTransform.Coefficients(vectors, qubits);
            coefficients[0] -= 2 * size;
            for (int to = 0; to < coefficients.Length; to++)
            {
                if (Math.Abs(coefficients[to]) > Rounding * 2 * size)
                    entries.Add(new Entry(from, to, coefficients[to] / (2 * size)));
            }
        }

        return new PauliTransfer(entries);
    }

    /// <summary>Pauli noise shrinks each string by twice the chance of the errors that anticommute with it.</summary>
    public static PauliTransfer Of(PauliChannel channel, int qubits)
    {
        double[] factors = new double[1 << 2 * qubits];
        factors[0] = 1 - channel.Chance;
        foreach (PauliError error in channel.Errors)
        {
            // With its X and Z masks exchanged, an index shares an odd number of ones with those that it anticommutes
            // with.
            int index = PauliString.FromLetters(error.Letters).Index;
            factors[(index << qubits | index >> qubits) & (factors.Length - 1)] = error.Chance;
        }

        WalshHadamard.Transform(factors);
        return new PauliTransfer(factors.Select((factor, index) => new Entry(index, index, factor)));
    }

    /// <summary>
    /// With v_j = K†|j⟩ and σ|j⟩ = φ_j |j ⊕ x⟩, the vectors w_j = v_j + φ_j v_(j⊕x) have Σ |w⟩⟨w| = 2 K†(I + σ)K.
    /// </summary>
    private static IEnumerable<Complex[]> Paired(Complex[][] columns, int index, int qubits)
    {
        int x = index >> qubits;
        Complex[] ones = [.. Enumerable.Repeat(Complex.One, columns.Length)];
        Complex[] phases = StateVector.Apply(ones, PauliString.FromIndex(index, qubits));
        for (int j = 0; j < columns.Length; j++)
        {
            Complex phase = phases[j ^ x];
            yield return [.. columns[j].Zip(columns[j ^ x], (kept, moved) => kept + phase * moved)];
        }
    }

    /// <summary>The share of one string in the image of another, both by <see cref="PauliString.Index"/>.</summary>
    internal readonly record struct Entry(int From, int To, double Factor);
}
