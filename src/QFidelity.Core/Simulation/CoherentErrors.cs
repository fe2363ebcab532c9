using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Simulation;

/// <summary>The matrices of gates that turn too far, or that a stray ZZ follows.</summary>
/// <param name="overRotation">The gate U runs as U^(1 + this).</param>
/// <param name="strayZZ">The angle of an rzz after each gate on two qubits.</param>
internal sealed class CoherentErrors(double overRotation, double strayZZ)
{
    /// <summary>Any number will do that makes cos φ + Skew · sin φ differ between the phases φ of one gate.</summary>
    private const double Skew = 0.5772156649;

    private readonly Dictionary<Gate, Complex[]?> _known = [];

    /// <summary>Null for a gate that runs as it should.</summary>
    public Complex[]? MatrixOf(Gate gate)
    {
        bool hasStray = strayZZ != 0 && gate.Qubits == 2;
        if (overRotation == 0 && !hasStray)
            return null;
        if (_known.TryGetValue(gate, out Complex[]? known))
            return known;

        Matrix<Complex> actual = overRotation == 0 ? Square(gate) : OverRotated(gate);
        if (hasStray)
            actual = Square(Gates.Named("rzz", strayZZ)) * actual;
        return _known[gate] = actual.ToRowMajorArray();
    }

    private static Matrix<Complex> Square(Gate gate) =>
        Matrix<Complex>.Build.DenseOfRowMajor(1 << gate.Qubits, 1 << gate.Qubits, gate.Matrix);

    /// <summary>
    /// U = Σ exp(iφ) |v⟩⟨v| with each φ in (−π, π], and every φ grows by the same fraction. The vectors are those of a
    /// Hermitian matrix, which keeps them orthogonal where phases repeat.
    /// </summary>
    private Matrix<Complex> OverRotated(Gate gate)
    {
        Matrix<Complex> unitary = Square(gate);
        Matrix<Complex> skewed = unitary * new Complex(1, -Skew);
        Matrix<Complex> vectors = (skewed + skewed.ConjugateTranspose()).Eigensystem().EigenVectors;
        Complex[] eigenvalues = (vectors.ConjugateTranspose() * unitary * vectors).Diagonal().ToArray();
        Complex[] excess = Array.ConvertAll(eigenvalues, value => GateMatrix.Phase(overRotation * Angle(value)));
        return vectors * Matrix<Complex>.Build.DenseOfDiagonalArray(excess) * vectors.ConjugateTranspose() * unitary;
    }

    /// <summary>Rounding must not carry −1 across the cut.</summary>
    private static double Angle(Complex unit) => unit.Phase < 1e-9 - Math.PI ? Math.PI : unit.Phase;
}
