namespace QFidelity.Simulation;

/// <summary>
/// A random Pauli error on a few qubits. Each error is a product of a few fixed strings, its factors.
/// </summary>
internal sealed class PauliNoise
{
    private PauliNoise(string[] factors, double[] chances)
    {
        Factors = factors;
        Chances = chances;
        ErrorChance = chances.Skip(1).Sum();
    }

    /// <summary>Each has a letter for each qubit.</summary>
    public IReadOnlyList<string> Factors { get; }

    /// <summary>
    /// The chance of each error, by a number whose bit i says whether it holds factor i. Do not change them.
    /// </summary>
    public double[] Chances { get; }

    /// <summary>The chance of anything but I.</summary>
    public double ErrorChance { get; }

    /// <summary>ρ → (1 − p)ρ + p I/D is a uniform string, I included, with chance p.</summary>
    public static PauliNoise Depolarizing(double strength, int qubits)
    {
        double[] chances = new double[1 << 2 * qubits];
        Array.Fill(chances, strength / chances.Length);
        chances[0] += 1 - strength;
        return new PauliNoise(SingleLetters(qubits), chances);
    }

    /// <summary>The factors are the errors themselves or single letters, whichever are fewer.</summary>
    public static PauliNoise Of(PauliChannel channel)
    {
        IReadOnlyList<PauliError> errors = channel.Errors;
        int qubits = errors.Count == 0 ? 0 : errors[0].Letters.Length;
        int factors = Math.Min(errors.Count, 2 * qubits);
        if (factors > 2 * Limits.GateQubits)
        {
            throw new QFidelityException(
                ErrorId.UnsupportedNoise,
                Invariant(
                    $"The circuit has one channel of {errors.Count} exclusive errors on {qubits} qubits. The "
                        + $"simulator takes up to {2 * Limits.GateQubits} such errors, or any number on up to "
                        + $"{Limits.GateQubits} qubits."
                )
            );
        }

        bool byError = factors == errors.Count;
        double[] chances = new double[1 << factors];
        chances[0] = 1 - channel.Chance;
        foreach (var (index, error) in errors.Indexed())
            chances[byError ? 1 << index : PauliString.FromLetters(error.Letters).Index] = error.Chance;
        return new PauliNoise(byError ? [.. errors.Select(error => error.Letters)] : SingleLetters(qubits), chances);
    }

    /// <summary>The number of an error other than I.</summary>
    public int DrawError(SeededRandom random)
    {
        double rest = random.NextDouble() * ErrorChance;
        int error = 1;
        while (error < Chances.Length - 1 && rest >= Chances[error])
            rest -= Chances[error++];
        return error;
    }

    /// <summary>An error as a string on all the wires of a circuit, up to its sign.</summary>
    /// <param name="error">Its number.</param>
    /// <param name="on">The wire of each of its qubits.</param>
    /// <param name="wires">The number of wires.</param>
    public PauliString Spelled(int error, IReadOnlyList<int> on, int wires)
    {
        var product = new PauliString(wires);
        foreach (string letters in Factors.Where((_, factor) => (error >> factor & 1) != 0))
        {
            for (int at = 0; at < letters.Length; at++)
            {
                if (letters[at] is 'X' or 'Y')
                    Bits.Flip(product.X, on[at]);
                if (letters[at] is 'Z' or 'Y')
                    Bits.Flip(product.Z, on[at]);
            }
        }

        return product;
    }

    /// <summary>The factors that make an error's number its <see cref="PauliString.Index"/>.</summary>
    private static string[] SingleLetters(int qubits) =>
        [.. Enumerable.Range(0, 2 * qubits).Select(bit => PauliString.Letters(1 << bit, qubits))];
}
