namespace QFidelity.Algebra;

/// <summary>The letters of a Pauli string on 64 neighbouring qubits.</summary>
/// <param name="Index">Which word of the string it is.</param>
/// <param name="X">The qubits that hold X or Y.</param>
/// <param name="Z">The qubits that hold Z or Y.</param>
internal readonly record struct PauliWord(int Index, ulong X, ulong Z);

/// <summary>
/// A signed Pauli string without the words that hold only I, so that work on a local check does not grow with the
/// number of qubits. Immutable.
/// </summary>
/// <param name="Words">Ascending. Do not change them.</param>
/// <param name="Negative">The sign.</param>
internal readonly record struct SparsePauli(PauliWord[] Words, bool Negative)
{
    public static SparsePauli Of(PauliString pauli)
    {
        List<PauliWord> words = [];
        for (int index = 0; index < pauli.X.Length; index++)
        {
            if ((pauli.X[index] | pauli.Z[index]) != 0)
                words.Add(new PauliWord(index, pauli.X[index], pauli.Z[index]));
        }

        return new SparsePauli([.. words], pauli.Negative);
    }
}
