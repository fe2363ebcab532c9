using System.Numerics;
using System.Runtime.InteropServices;

namespace QFidelity.Algebra;

/// <summary>
/// Orthonormal bases on vector instructions. Math.NET's managed complex QR takes minutes at 2,048 dimensions and cannot
/// be cancelled.
/// </summary>
internal static class Orthonormal
{
    private const int Panel = 16;

    public static void Normalise(Complex[] vector)
    {
        double norm = Math.Sqrt(StateVector.SquaredNorm(vector));
        for (int j = 0; j < vector.Length; j++)
            vector[j] /= norm;
    }

    /// <summary>
    /// Modified Gram-Schmidt on independent vectors, in place. Gaussian vectors give a Haar-random basis.
    /// </summary>
    public static void GramSchmidt(Complex[][] vectors, Work work)
    {
        for (int start = 0; start < vectors.Length; start += Panel)
        {
            work.Progress("Orthogonalising the states", (double)start / vectors.Length);
            var panel = new List<Direction>();
            foreach (Complex[] vector in vectors.Skip(start).Take(Panel))
            {
                panel.ForEach(direction => direction.RemoveFrom(vector));
                Normalise(vector);
                panel.Add(new Direction(vector));
            }

            int next = start + panel.Count;
            work.InParallel(vectors.Length - next, null, offset =>
                panel.ForEach(direction => direction.RemoveFrom(vectors[next + offset]))
            );
        }
    }

    /// <summary>
    /// An orthonormal basis of the span, ignoring directions of squared length below the tolerance. The vectors are
    /// used up.
    /// </summary>
    public static List<Complex[]> Span(IEnumerable<Complex[]> vectors, double tolerance, Work work)
    {
        List<Complex[]> basis = [],
            rest = [.. vectors];
        while (rest.MaxBy(StateVector.SquaredNorm) is { } longest && StateVector.SquaredNorm(longest) > tolerance)
        {
            work.Check();
            rest.Remove(longest);
            Normalise(longest);
            basis.Add(longest);
            rest.ForEach(new Direction(longest).RemoveFrom);
        }

        return basis;
    }

    /// <summary>The inner products ⟨v_i|v_j⟩ for j ≤ i.</summary>
    public static Complex[][] Overlaps(Complex[][] vectors, Work work)
    {
        var overlaps = new Complex[vectors.Length][];
        work.InParallel(vectors.Length, "Checking the states", i =>
            overlaps[i] = [.. vectors.Take(i + 1).Select(new Direction(vectors[i]).Overlap)]
        );
        return overlaps;
    }

    /// <summary>
    /// One Newton-Schulz step, V ← V (3 − V†V) / 2, toward the orthonormal basis nearest to nearly orthonormal vectors.
    /// </summary>
    public static Complex[][] Polish(Complex[][] vectors, Complex[][] overlaps, Work work)
    {
        Direction[] directions = [.. vectors.Select(vector => new Direction(vector))];
        var polished = new Complex[vectors.Length][];
        work.InParallel(vectors.Length, "Removing rounding from the states", j =>
        {
            polished[j] = new Complex[vectors[j].Length];
            for (int i = 0; i < vectors.Length; i++)
                directions[i]
                    .AddTo(
                        polished[j],
                        (i == j ? 1.5 : 0) - 0.5 * (j <= i ? overlaps[i][j] : Complex.Conjugate(overlaps[j][i]))
                    );
        });
        return polished;
    }

    /// <summary>A vector u beside i·u, which turns complex products into real ones on interleaved parts.</summary>
    public sealed class Direction(Complex[] vector)
    {
        private readonly Complex[] _turned = [.. vector.Select(value => new Complex(-value.Imaginary, value.Real))];

        private int Whole => 2 * vector.Length / Vector<double>.Count * Vector<double>.Count / 2;

        /// <summary>⟨u|other⟩.</summary>
        public Complex Overlap(Complex[] other)
        {
            Span<Vector<double>> u = Lanes(vector),
                turned = Lanes(_turned),
                v = Lanes(other);
            Vector<double> real = default,
                imaginary = default;
            for (int j = 0; j < v.Length; j++)
                (real, imaginary) = (real + u[j] * v[j], imaginary + turned[j] * v[j]);
            var sum = new Complex(Vector.Sum(real), Vector.Sum(imaginary));
            for (int j = Whole; j < other.Length; j++)
                sum += Complex.Conjugate(vector[j]) * other[j];
            return sum;
        }

        public void AddTo(Complex[] other, Complex factor)
        {
            Span<Vector<double>> u = Lanes(vector),
                turned = Lanes(_turned),
                v = Lanes(other);
            Vector<double> real = new(factor.Real),
                imaginary = new(factor.Imaginary);
            for (int j = 0; j < v.Length; j++)
                v[j] += real * u[j] + imaginary * turned[j];
            for (int j = Whole; j < other.Length; j++)
                other[j] += factor * vector[j];
        }

        public void RemoveFrom(Complex[] other) => AddTo(other, -Overlap(other));

        private static Span<Vector<double>> Lanes(Complex[] values) =>
            MemoryMarshal.Cast<Complex, Vector<double>>(values.AsSpan());
    }
}
