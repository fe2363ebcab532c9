using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Simulation;

/// <summary>Effects that may sum to less than the identity. What is missing is the effect of losing the shot.</summary>
internal static class LossyEffects
{
    /// <param name="matrices">
    /// One for each of the target's outcomes, by rows, and perhaps one more for losing the shot.
    /// </param>
    /// <param name="target">The target.</param>
    /// <param name="work">Warnings and cancellation.</param>
    public static Povm From(IReadOnlyList<Complex[][]> matrices, Pvm target, Work work)
    {
        if (matrices.Count != Math.ScaleB(1, target.OutcomeBits) || Missing(matrices) is not { } missing)
            return Povm.From(matrices, work);

        Povm povm = Povm.From([.. matrices, missing], work);
        if (target.Announced is null)
            work.Warn("The effects of -Povm sum to less than the identity, so the device loses shots.");
        return povm;
    }

    /// <summary>I − Σ E. Null where that is only rounding, or is no effect either.</summary>
    private static Complex[][]? Missing(IReadOnlyList<Complex[][]> matrices)
    {
        int size = matrices[0].Length;
        bool isSquare = matrices.All(rows => rows.Length == size && Array.TrueForAll(rows, row => row.Length == size));
        if (!isSquare || size is 0 or > 1 << Limits.PovmQubits)
            return null;

        var build = Matrix<Complex>.Build;
        var missing = matrices.Aggregate(build.DenseIdentity(size), (rest, rows) =>
            rest - build.DenseOfRowArrays(rows)
        );
        if (missing.Enumerate().Max(Complex.Abs) is not (> BasisSource.Rounding and <= 1 + BasisSource.Rounding))
            return null;

        var hermitian = (missing + missing.ConjugateTranspose()) / 2;
        double least = hermitian.Eigensystem().EigenValues.Min(value => value.Real);
        return least < -BasisSource.Rounding ? null : missing.ToRowArrays();
    }
}
