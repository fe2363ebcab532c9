using System.Numerics;
using System.Runtime.CompilerServices;

namespace QFidelity.Circuits;

/// <summary>
/// What a Clifford gate U makes of each Pauli string on its qubits, P → U†PU, found from its matrix however it was
/// written.
/// </summary>
internal sealed class CliffordGate
{
    /// <summary>
    /// The most that a gate may be off a Clifford one. It admits π/2 written to six decimals, and moves a fidelity by
    /// 1e-12.
    /// </summary>
    private const double Tolerance = 1e-6;

    private const int LargestGate = 3;

    private static readonly ConditionalWeakTable<Gate, StrongBox<CliffordGate?>> Known = [];

    private CliffordGate((int Index, bool Negative)[] images, double error) => (Images, Error) = (images, error);

    /// <summary>By <see cref="PauliString.Index"/>, the index and sign of U†PU.</summary>
    public IReadOnlyList<(int Index, bool Negative)> Images { get; }

    /// <summary>The largest Pauli coefficient that was taken for rounding.</summary>
    public double Error { get; }

    /// <summary>Null for a gate that is not Clifford.</summary>
    public static CliffordGate? Of(Gate gate) =>
        Known.GetValue(gate, static key => new(key.Qubits > LargestGate ? null : Detect(key))).Value;

    private static CliffordGate? Detect(Gate gate)
    {
        int size = 1 << gate.Qubits;
        Complex[][] columns =
        [
            .. Enumerable
                .Range(0, size)
                .Select(column => Enumerable.Range(0, size).Select(row => gate.Matrix[row * size + column]).ToArray()),
        ];
        var images = new (int, bool)[size * size];
        double error = 0;
        for (int index = 1; index < images.Length; index++)
        {
            // tr(σ U†PU) / d = Σ_j ⟨U σ j|P U j⟩ / d, and σ takes the basis state j to a phase times j ⊕ x.
            var pauli = PauliString.FromIndex(index, gate.Qubits);
            Complex[][] moved = [.. columns.Select(column => StateVector.Apply(column, pauli))];
            for (int image = 0; image < images.Length; image++)
            {
                double coefficient = Overlap(columns, moved, image >> gate.Qubits, image & (size - 1)) / size;
                if (Math.Abs(coefficient) > 0.9)
                    images[index] = (image, coefficient < 0);
                else if ((error = Math.Max(error, Math.Abs(coefficient))) > Tolerance)
                    return null;
            }
        }

        return new CliffordGate(images, error);
    }

    private static double Overlap(Complex[][] columns, Complex[][] moved, int x, int z)
    {
        Complex sum = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            for (int row = 0; row < columns.Length; row++)
                sum += (Bits.IsOdd(z & j) ? -1 : 1) * Complex.Conjugate(columns[j ^ x][row]) * moved[j][row];
        }

        return (sum * Complex.Pow(-Complex.ImaginaryOne, BitOperations.PopCount((uint)(x & z)))).Real;
    }
}
