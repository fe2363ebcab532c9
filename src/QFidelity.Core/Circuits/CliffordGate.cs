using System.Numerics;
using System.Runtime.CompilerServices;

namespace QFidelity.Circuits;

/// <summary>A Pauli string on a gate's qubits, by its <see cref="PauliString.Index"/>, with its sign.</summary>
internal readonly record struct PauliImage(int Index, bool Negative);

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

    private CliffordGate(PauliImage[] images, double error)
    {
        Images = images;
        Error = error;
    }

    /// <summary>By <see cref="PauliString.Index"/>, the index and sign of U†PU.</summary>
    public IReadOnlyList<PauliImage> Images { get; }

    /// <summary>The largest Pauli coefficient that was taken for rounding.</summary>
    public double Error { get; }

    /// <summary>Null for a gate that is not Clifford.</summary>
    public static CliffordGate? Of(Gate gate) =>
        Known.GetValue(gate, static key => new(key.Qubits > LargestGate ? null : Detect(key))).Value;

    private static CliffordGate? Detect(Gate gate)
    {
        int size = 1 << gate.Qubits;
        Complex[][] columns = [.. Enumerable.Range(0, size).Select(column => Column(gate.Matrix, column, size))];
        var images = new PauliImage[size * size];
        double error = 0;
        for (int index = 1; index < images.Length; index++)
        {
            var pauli = PauliString.FromIndex(index, gate.Qubits);
            Complex[][] moved = [.. columns.Select(column => StateVector.Apply(column, pauli))];

            // For a Clifford gate one coefficient of U†PU is ±1, and all others are 0.
            for (int image = 0; image < images.Length; image++)
            {
                double coefficient = Trace(columns, moved, x: image >> gate.Qubits, z: image & (size - 1)) / size;
                if (Math.Abs(coefficient) > 0.9)
                    images[index] = new PauliImage(image, Negative: coefficient < 0);
                else
                    error = Math.Max(error, Math.Abs(coefficient));

                if (error > Tolerance)
                    return null;
            }
        }

        return new CliffordGate(images, error);
    }

    private static Complex[] Column(Complex[] matrix, int column, int size) =>
        [.. Enumerable.Range(0, size).Select(row => matrix[row * size + column])];

    /// <summary>
    /// tr(σ U†PU) = Σ_j ⟨U σ j|P U j⟩, where σ takes the basis state j to i^|x∧z| (−1)^(z·j) times j ⊕ x.
    /// </summary>
    /// <param name="columns">U j, for each j.</param>
    /// <param name="moved">P U j, for each j.</param>
    /// <param name="x">Where σ has X or Y.</param>
    /// <param name="z">Where σ has Z or Y.</param>
    private static double Trace(Complex[][] columns, Complex[][] moved, int x, int z)
    {
        Complex sum = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            int sign = Bits.IsOdd(z & j) ? -1 : 1;
            for (int row = 0; row < columns.Length; row++)
                sum += sign * Complex.Conjugate(columns[j ^ x][row]) * moved[j][row];
        }

        int ys = BitOperations.PopCount((uint)(x & z));
        return (sum * Complex.Pow(-Complex.ImaginaryOne, ys)).Real;
    }
}
