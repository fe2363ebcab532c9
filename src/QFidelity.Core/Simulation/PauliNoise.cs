namespace QFidelity.Simulation;

/// <summary>A random Pauli error on a few qubits.</summary>
/// <param name="chances">The chance of each string, by <see cref="Algebra.PauliString.Index"/>.</param>
internal sealed class PauliNoise(double[] chances)
{
    /// <summary>Do not change them.</summary>
    public double[] Chances => chances;

    /// <summary>The chance of anything but I.</summary>
    public double ErrorChance { get; } = chances.Skip(1).Sum();

    /// <summary>ρ → (1 − p)ρ + p I/D is a uniform string, I included, with chance p.</summary>
    public static PauliNoise Depolarizing(double strength, int qubits) =>
        new([
            .. Enumerable
                .Range(0, 1 << 2 * qubits)
                .Select(index => Math.ScaleB(strength, -2 * qubits) + (index == 0 ? 1 - strength : 0)),
        ]);

    /// <summary>The index of a string other than I.</summary>
    public int DrawError(SeededRandom random)
    {
        int index = 1;
        for (
            double rest = random.NextDouble() * ErrorChance;
            index < chances.Length - 1 && rest >= chances[index];
            index++
        )
            rest -= chances[index];
        return index;
    }
}
