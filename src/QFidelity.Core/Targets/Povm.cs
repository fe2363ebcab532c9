using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Targets;

/// <summary>
/// A general measurement, each effect held as vectors w with E = Σ |w⟩⟨w|. The effects sum to the identity.
/// </summary>
internal sealed class Povm
{
    private Povm(int qubits, Complex[][][] effects) => (Qubits, Effects) = (qubits, effects);

    public int Qubits { get; }

    public IReadOnlyList<Complex[][]> Effects { get; }

    /// <summary>Checks matrices, given by rows, and removes their rounding.</summary>
    public static Povm From(IReadOnlyList<Complex[][]> matrices, Work work)
    {
        int size = matrices.Count > 0 ? matrices[0].Length : 0;
        if (size < 2 || !BitOperations.IsPow2(size))
            throw Invalid(
                Invariant(
                    $"The first effect has {size} rows, but an effect on n qubits is a square matrix of dimension 2^n."
                )
            );
        int qubits = BitOperations.Log2((uint)size);
        Limits.Check(
            qubits,
            Limits.PovmQubits,
            "The qubits of an explicit POVM",
            "Describe a larger measurement by a circuit."
        );

        var sum = Matrix<Complex>.Build.Dense(size, size);
        Complex[][][] effects =
        [
            .. matrices.Select(
                (rows, index) =>
                {
                    work.Check();
                    var matrix = Checked(rows, size, index);
                    sum += matrix;
                    return Factors(matrix, index);
                }
            ),
        ];
        double off = (sum - Matrix<Complex>.Build.DenseIdentity(size)).Enumerate().Max(Complex.Abs);
        if (off > BasisSource.Rounding)
            throw Invalid(
                Invariant(
                    $"The effects do not sum to the identity: an entry is off by {off:G3}, and at most "
                        + $"{BasisSource.Rounding} counts as rounding."
                )
            );

        // Stacked as rows, the vectors of a POVM have orthonormal columns.
        Complex[][] vectors = [.. effects.SelectMany(effect => effect)];
        Complex[][] columns =
        [
            .. Enumerable.Range(0, size).Select(column => Array.ConvertAll(vectors, vector => vector[column])),
        ];
        columns = BasisSource.Nearest(columns, Orthonormal.Overlaps(columns, work), work);
        for (int row = 0; row < vectors.Length; row++)
        {
            for (int column = 0; column < size; column++)
                vectors[row][column] = columns[column][row];
        }

        return new Povm(qubits, effects);
    }

    /// <summary>
    /// Naimark's dilation: a basis on further qubits, placed last, whose state k is the POVM's k-th vector where those
    /// qubits are 0.
    /// </summary>
    /// <returns>The basis, and for each of its outcomes the effect that it stands for, or null.</returns>
    public (BasisSource Basis, int?[] Effects) Dilate(Work work)
    {
        var vectors = Effects
            .SelectMany((effect, index) => effect.Select(vector => (Effect: index, Vector: vector)))
            .ToArray();
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)vectors.Length),
            spacing = size >> Qubits;
        BasisSource.CheckQubits(BitOperations.Log2((uint)size));

        Complex[][] given =
        [
            .. Enumerable
                .Range(0, 1 << Qubits)
                .Select(column => Column(row => row < vectors.Length ? vectors[row].Vector[column] : 0)),
        ];
        Complex[][] units = [.. Enumerable.Range(0, size).Select(unit => Column(row => row == unit ? 1 : 0))];
        foreach (Complex[] column in given)
            Array.ForEach(units, new Orthonormal.Direction(column).RemoveFrom);
        var rest = new Queue<Complex[]>(Orthonormal.Span(units, 1e-12, work));

        Complex[][] columns =
        [
            .. Enumerable
                .Range(0, size)
                .Select(column => column % spacing == 0 ? given[column / spacing] : rest.Dequeue()),
        ];
        return (
            BasisSource.From(
                [.. Enumerable.Range(0, size).Select(row => Column(column => columns[column][row]))],
                work,
                isComputed: true
            ),
            [.. Enumerable.Range(0, size).Select(row => row < vectors.Length ? vectors[row].Effect : (int?)null)]
        );

        Complex[] Column(Func<int, Complex> entry) => [.. Enumerable.Range(0, size).Select(entry)];
    }

    private static Matrix<Complex> Checked(Complex[][] rows, int size, int index)
    {
        if (rows.Length != size || rows.Any(row => row.Length != size))
            throw Invalid(
                Invariant(
                    $"Effect {index} is not a {size} by {size} matrix. "
                        + $"Every effect must be square, and of one dimension."
                )
            );
        if (rows.Any(row => !row.All(Complex.IsFinite)))
            throw Invalid(
                Invariant($"Effect {index} holds NaN or an infinite value. Every entry must be a finite number.")
            );

        var matrix = Matrix<Complex>.Build.DenseOfRowArrays(rows);
        if (matrix.Enumerate().Max(Complex.Abs) > 1 + BasisSource.Rounding)
            throw Invalid(
                Invariant($"Effect {index} has an entry above 1, so the effects cannot sum to the identity.")
            );
        if ((matrix - matrix.ConjugateTranspose()).Enumerate().Max(Complex.Abs) > BasisSource.Rounding)
            throw Invalid(Invariant($"Effect {index} is not Hermitian. It must equal its conjugate transpose."));
        return (matrix + matrix.ConjugateTranspose()) / 2;
    }

    private static Complex[][] Factors(Matrix<Complex> effect, int index)
    {
        var decomposition = effect.Eigensystem();
        double[] values = [.. decomposition.EigenValues.Select(value => value.Real)];
        if (values.Min() < -BasisSource.Rounding)
            throw Invalid(Invariant($"Effect {index} is not positive: it has the eigenvalue {values.Min():G3}."));
        return
        [
            .. Enumerable
                .Range(0, values.Length)
                .Reverse()
                .Where(k => values[k] > 1e-12)
                .Select(k => (decomposition.EigenVectors.Column(k) * Math.Sqrt(values[k])).ToArray()),
        ];
    }

    private static QFidelityException Invalid(string message) => new(ErrorId.InvalidTarget, message);
}
