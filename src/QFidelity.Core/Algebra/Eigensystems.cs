using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace QFidelity.Algebra;

/// <summary>The eigenvalues and eigenvectors of Hermitian matrices.</summary>
internal static class Eigensystems
{
    /// <summary>Far below the rounding error of the largest entry.</summary>
    private const double Negligible = 1e-20;

    /// <summary>
    /// Math.NET divides by the size of a row's entries, and fails where that underflows. So negligible entries are set
    /// to 0 first.
    /// </summary>
    public static Evd<Complex> Eigensystem(this Matrix<Complex> matrix)
    {
        double largest = matrix.Enumerate().Max(Complex.Abs);
        double least = Math.Max(Negligible * largest, 1e-100);
        return matrix.Map(entry => entry.Magnitude < least ? Complex.Zero : entry).Evd(Symmetricity.Hermitian);
    }
}
