using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Tests.Support;

/// <summary>
/// Pauli strings and projectors as plain matrices, to check the product's transforms and tableaux against.
/// </summary>
internal static class Operators
{
    private static readonly Dictionary<char, Complex[,]> Letters = new()
    {
        ['I'] = new Complex[,]
        {
            { 1, 0 },
            { 0, 1 },
        },
        ['X'] = new Complex[,]
        {
            { 0, 1 },
            { 1, 0 },
        },
        ['Y'] = new Complex[,]
        {
            { 0, -Complex.ImaginaryOne },
            { Complex.ImaginaryOne, 0 },
        },
        ['Z'] = new Complex[,]
        {
            { 1, 0 },
            { 0, -1 },
        },
    };

    /// <summary>Every text of this length over these characters, in their order.</summary>
    public static IEnumerable<string> Words(int length, string alphabet = "IXYZ") =>
        length == 0 ? [""] : Words(length - 1, alphabet).SelectMany(head => alphabet.Select(letter => head + letter));

    /// <summary>The matrix of a string such as XZ or -YI.</summary>
    public static Matrix<Complex> Pauli(string text) =>
        (text[0] == '-' ? -1 : 1)
        * text.TrimStart('-')
            .Select(letter => Matrix<Complex>.Build.DenseOfArray(Letters[letter]))
            .Aggregate((left, right) => left.KroneckerProduct(right));

    /// <summary>Σ |v⟩⟨v|.</summary>
    public static Matrix<Complex> Projector(IEnumerable<Complex[]> vectors, int qubits) =>
        vectors.Aggregate(Matrix<Complex>.Build.Dense(1 << qubits, 1 << qubits), (sum, vector) =>
            sum
            + Matrix<Complex>.Build.Dense(vector.Length, vector.Length, (row, column) =>
                vector[row] * Complex.Conjugate(vector[column])
            )
        );

    /// <summary>The projector on the states where generator i reads +1 if bit i is 0, and −1 otherwise.</summary>
    public static Matrix<Complex> Projector(IEnumerable<string> generators, string outcome) =>
        generators
            .Select(Pauli)
            .Zip(outcome, (pauli, bit) =>
                (Matrix<Complex>.Build.DenseIdentity(pauli.RowCount) + (bit == '0' ? pauli : -pauli)) / 2
            )
            .Aggregate((left, right) => left * right);

    /// <summary>tr(A B) for Hermitian matrices.</summary>
    public static double Trace(Matrix<Complex> a, Matrix<Complex> b) =>
        a.AsColumnMajorArray().Zip(b.AsColumnMajorArray(), (x, y) => x.Real * y.Real + x.Imaginary * y.Imaginary).Sum();

    public static void AssertClose(Matrix<Complex> expected, Matrix<Complex> actual, double tolerance = 1e-10) =>
        Assert.InRange((expected - actual).Enumerate().Max(Complex.Abs), 0, tolerance);
}
