using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Algebra;

/// <summary>How near pure states come to being products across a cut.</summary>
internal static class Schmidt
{
    /// <summary>
    /// The largest squared Schmidt coefficient of any of these states across any cut of their qubits.
    /// </summary>
    public static double LargestOverCuts(Complex[][] states, Work work)
    {
        int qubits = StateVector.Qubits(states[0]);
        double largest = 0;
        foreach (int cut in Enumerable.Range(1, (1 << qubits) - 2).OrderBy(cut => BitOperations.PopCount((uint)cut)))
        {
            work.Check();
            int[] near = StateVector.Offsets(
                [.. Enumerable.Range(0, qubits).Where(qubit => (cut >> qubit & 1) != 0)],
                qubits
            );
            int[] far = StateVector.Offsets(
                [.. Enumerable.Range(0, qubits).Where(qubit => (cut >> qubit & 1) == 0)],
                qubits
            );
            if (near.Length > far.Length || (near.Length == far.Length && (cut & 1) == 0))
                continue;

            foreach (Complex[] state in states)
            {
                // The root of the purity bounds the top eigenvalue, and spares nearly every decomposition.
                Complex[] reduced = Reduced(state, near, far);
                if (StateVector.SquaredNorm(reduced) > largest * largest)
                    largest = Math.Max(
                        largest,
                        Matrix<Complex>
                            .Build.Dense(near.Length, near.Length, reduced)
                            .Eigensystem()
                            .EigenValues.Max(value => value.Real)
                    );
            }
        }

        return Math.Min(1, Math.Round(largest, 13));
    }

    private static Complex[] Reduced(Complex[] state, int[] near, int[] far)
    {
        var reduced = new Complex[near.Length * near.Length];
        for (int row = 0; row < near.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Complex sum = 0;
                foreach (int rest in far)
                    sum += state[near[row] | rest] * Complex.Conjugate(state[near[column] | rest]);
                (reduced[row * near.Length + column], reduced[column * near.Length + row]) = (
                    Complex.Conjugate(sum),
                    sum
                );
            }
        }

        return reduced;
    }
}
