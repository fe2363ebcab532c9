using System.Numerics;

namespace QFidelity.Algebra;

/// <summary>
/// An axis for each of a few qubits, as the X and Z masks of the Pauli string with those letters. With a mask of signs,
/// 1 for minus, it names a product state. Qubit 0 is the top bit of every mask.
/// </summary>
internal readonly record struct AxisString(int Qubits, int X, int Z)
{
    private static readonly double Half = Math.Sqrt(0.5);
    private static readonly Complex[] FromX = [Half, Half, Half, -Half];
    private static readonly Complex[] FromY = [Half, new(0, -Half), Half, new(0, Half)];

    /// <summary>The <see cref="PauliString.Index"/> of the string with these letters.</summary>
    public int Index => X << Qubits | Z;

    /// <summary>All 3^n axis strings, in alphabetical order.</summary>
    public static IEnumerable<AxisString> All(int qubits) =>
        qubits == 0
            ? [default]
            : All(qubits - 1).SelectMany(head => new AxisString[] { head.Then('X'), head.Then('Y'), head.Then('Z') });

    /// <summary>The axes of a short string without I.</summary>
    public static AxisString Of(PauliString axes) =>
        new(axes.Qubits, new BitString(axes.X, axes.Qubits).Number, new BitString(axes.Z, axes.Qubits).Number);

    public static AxisString FromLetters(string letters) =>
        letters.Aggregate(default(AxisString), (axes, letter) => axes.Then(letter));

    /// <summary>
    /// The index of the string that keeps the letters under the mask and has I elsewhere. Its eigenvalue is
    /// (−1)^(mask·signs).
    /// </summary>
    public int Substring(int mask) => (X & mask) << Qubits | (Z & mask);

    public string Letters() => PauliString.Letters(Index, Qubits);

    /// <summary>
    /// ⟨x|P|x⟩ for P = Σ |v⟩⟨v| and each product state x on these axes, by signs. Its transform is tr(P σ) by
    /// <see cref="Substring"/> mask.
    /// </summary>
    public double[] Chances(IEnumerable<Complex[]> vectors)
    {
        double[] chances = new double[1 << Qubits];
        foreach (Complex[] vector in vectors)
        {
            Complex[] rotated = [.. vector];
            for (int qubit = 0, bit = chances.Length >> 1; bit > 0; qubit++, bit >>= 1)
            {
                if ((X & bit) != 0)
                    StateVector.Apply(rotated, (Z & bit) == 0 ? FromX : FromY, [qubit]);
            }

            for (int signs = 0; signs < chances.Length; signs++)
                chances[signs] += StateVector.Chance(rotated[signs]);
        }

        return chances;
    }

    private AxisString Then(char axis) =>
        new(Qubits + 1, X << 1 | (axis == 'Z' ? 0 : 1), Z << 1 | (axis == 'X' ? 0 : 1));
}
