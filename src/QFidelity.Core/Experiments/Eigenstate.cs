namespace QFidelity.Experiments;

/// <summary>A product of Pauli eigenstates of any size: an axis and a sign for each qubit.</summary>
/// <param name="Axes">A string without I.</param>
/// <param name="Minus">The qubits in the −1 eigenstate, packed.</param>
internal sealed record Eigenstate(PauliString Axes, ulong[] Minus)
{
    /// <summary>Reads a preparation such as X+Z-.</summary>
    public static Eigenstate Parse(string preparation)
    {
        var state = new Eigenstate(new PauliString(preparation.Length / 2), Bits.Zeros(preparation.Length / 2));
        for (int qubit = 0; qubit < state.Axes.Qubits; qubit++)
        {
            state.Axes[qubit] = preparation[2 * qubit];
            Bits.Set(state.Minus, qubit, preparation[2 * qubit + 1] == '-');
        }

        return state;
    }

    /// <summary>The preparation of an eigenstate of the string with these letters. A qubit under I takes Z.</summary>
    public static string Text(string letters, ulong[] minus) =>
        string.Create(2 * letters.Length, (letters, minus), static (text, state) =>
        {
            for (int qubit = 0; qubit < state.letters.Length; qubit++)
            {
                text[2 * qubit] = state.letters[qubit] == 'I' ? 'Z' : state.letters[qubit];
                text[2 * qubit + 1] = Bits.Get(state.minus, qubit) ? '-' : '+';
            }
        });

    /// <summary>Uniform eigenstates of a string, with how often each was drawn.</summary>
    public static IEnumerable<(string Preparation, long Count)> Draw(
        string letters,
        long trials,
        SeededRandom random
    ) => Sampling.UniformBits(letters.Length, trials, random).Select(signs => (Text(letters, signs.Bits), signs.Count));

    /// <summary>The eigenvalue, ±1, of an unsigned string whose letters are these axes or I.</summary>
    public int Eigenvalue(PauliString pauli) => Bits.Dot(pauli.Support, Minus) ? -1 : 1;
}
