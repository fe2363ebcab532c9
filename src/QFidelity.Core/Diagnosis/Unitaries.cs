using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Diagnosis;

/// <summary>Matrices on a few qubits, qubit 0 being the top bit of an index.</summary>
internal static class Unitaries
{
    public static Matrix<Complex> Identity(int qubits) => Matrix<Complex>.Build.DenseIdentity(1 << qubits);

    public static Matrix<Complex> Product(IEnumerable<Matrix<Complex>> factors) =>
        factors.Aggregate((product, factor) => product.KroneckerProduct(factor));

    public static Matrix<Complex> Pauli(string letters)
    {
        var entries = new Complex[1 << letters.Length, 1 << letters.Length];
        Hermitian.AddPauli(entries, PauliString.FromLetters(letters).Index, 1);
        return Matrix<Complex>.Build.DenseOfArray(entries);
    }

    /// <summary>exp(−i θ G / 2) for a generator whose square is the identity.</summary>
    public static Matrix<Complex> Rotation(Matrix<Complex> generator, double angle) =>
        Math.Cos(angle / 2) * Matrix<Complex>.Build.DenseIdentity(generator.RowCount)
        - new Complex(0, Math.Sin(angle / 2)) * generator;

    /// <summary>By outcome number, a block's projectors.</summary>
    public static Matrix<Complex>[] Projectors(DenseBlock block)
    {
        int dimension = 1 << block.Qubits;
        return
        [
            .. block.Projectors.Select(basis =>
                Matrix<Complex>.Build.Dense(dimension, dimension, (row, column) =>
                    basis.Aggregate(Complex.Zero, (sum, vector) =>
                        sum + vector[row] * Complex.Conjugate(vector[column])
                    )
                )
            ),
        ];
    }

    /// <summary>The unitary factor of a matrix's polar decomposition.</summary>
    public static Matrix<Complex> Nearest(Matrix<Complex> matrix)
    {
        var parts = matrix.Svd();
        return parts.U * parts.VT;
    }

    /// <summary>The trace over every qubit but one.</summary>
    public static Matrix<Complex> OnQubit(Matrix<Complex> matrix, int qubit)
    {
        int bit = matrix.RowCount >> (qubit + 1);
        var reduced = Matrix<Complex>.Build.Dense(2, 2);
        foreach (int others in Enumerable.Range(0, matrix.RowCount).Where(index => (index & bit) == 0))
        {
            for (int row = 0; row < 2; row++)
            {
                for (int column = 0; column < 2; column++)
                    reduced[row, column] += matrix[others + row * bit, others + column * bit];
            }
        }

        return reduced;
    }
}
