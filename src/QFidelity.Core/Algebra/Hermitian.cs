using System.Numerics;

namespace QFidelity.Algebra;

/// <summary>Small Hermitian matrices on a few qubits, qubit 0 being the top bit of an index.</summary>
internal static class Hermitian
{
    private static readonly Complex[] PowersOfI = [1, Complex.ImaginaryOne, -1, -Complex.ImaginaryOne];

    /// <summary>
    /// Adds a multiple of the string at this <see cref="PauliString.Index"/>, which is i^|x∧z| X^x Z^z.
    /// </summary>
    public static void AddPauli(Complex[,] matrix, int index, double coefficient)
    {
        int size = matrix.GetLength(0);
        int x = index / size;
        int z = index % size;
        Complex entry = coefficient * PowersOfI[BitOperations.PopCount((uint)(x & z)) % 4];
        for (int column = 0; column < size; column++)
            matrix[column ^ x, column] += Bits.IsOdd(z & column) ? -entry : entry;
    }

    /// <summary>tr(matrix · σ) for the string at this <see cref="PauliString.Index"/>.</summary>
    public static double PauliTrace(Complex[,] matrix, int index)
    {
        int size = matrix.GetLength(0);
        int x = index / size;
        int z = index % size;
        Complex sum = 0;
        for (int row = 0; row < size; row++)
            sum += Bits.IsOdd(z & row) ? -matrix[row, row ^ x] : matrix[row, row ^ x];
        return (sum * PowersOfI[BitOperations.PopCount((uint)(x & z)) % 4]).Real;
    }

    /// <summary>
    /// Whether every eigenvalue is above a floor: then elimination on matrix − floor meets only positive pivots. That
    /// is far cheaper than finding the eigenvalues.
    /// </summary>
    public static bool IsAbove(Complex[,] matrix, double floor)
    {
        var rest = (Complex[,])matrix.Clone();
        int size = rest.GetLength(0);
        for (int step = 0; step < size; step++)
        {
            double pivot = rest[step, step].Real - floor;
            if (pivot <= 0)
                return false;

            for (int row = step + 1; row < size; row++)
            {
                Complex factor = rest[row, step] / pivot;
                for (int column = step + 1; column < size; column++)
                    rest[row, column] -= factor * rest[step, column];
            }
        }

        return true;
    }
}
