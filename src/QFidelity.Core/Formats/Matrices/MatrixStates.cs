using System.Numerics;

namespace QFidelity.Formats.Matrices;

/// <summary>The states that a square matrix stands for, by outcome.</summary>
internal static class MatrixStates
{
    /// <summary>The squared sine of the angle up to which two readings of a state are one.</summary>
    private const double Same = 1e-12;

    /// <param name="matrix">The rows as stored.</param>
    /// <param name="layout">Null is refused unless every layout gives the same measurement.</param>
    /// <param name="order">
    /// Qubit0Last reverses the bits of both indices: one numbers amplitudes and the other outcomes, whatever the
    /// layout.
    /// </param>
    public static Complex[][] Of(Complex[][] matrix, MatrixLayout? layout, BitOrder order)
    {
        Complex[][] states = Reading(matrix, layout ?? MatrixLayout.Rows);
        if (
            layout is null
            && !(
                Agree(states, Reading(matrix, MatrixLayout.Columns))
                && Agree(states, Reading(matrix, MatrixLayout.Unitary))
            )
        )
        {
            throw new QFidelityException(
                ErrorId.InvalidFile,
                "the matrix can be read as different measurements. Give -Layout Rows or -Layout Columns "
                    + "to say where its states are, or -Layout Unitary if it is the gate that comes before the readout."
            );
        }

        if (order == BitOrder.Qubit0First)
            return states;
        int qubits = StateVector.Qubits(states[0]);
        int[] reversed = StateVector.Offsets([.. Enumerable.Range(0, qubits).Reverse()], qubits);
        return Array.ConvertAll(reversed, outcome => Array.ConvertAll(reversed, index => states[outcome][index]));
    }

    private static Complex[][] Reading(Complex[][] matrix, MatrixLayout layout) =>
        layout switch
        {
            MatrixLayout.Rows => matrix,
            MatrixLayout.Columns =>
            [
                .. Enumerable.Range(0, matrix.Length).Select(column => Array.ConvertAll(matrix, row => row[column])),
            ],
            _ => Array.ConvertAll(matrix, row => Array.ConvertAll(row, Complex.Conjugate)),
        };

    /// <summary>
    /// Whether each state is a multiple of its counterpart. Entries too large or too small to square settle nothing.
    /// </summary>
    private static bool Agree(Complex[][] first, Complex[][] second) =>
        first
            .Zip(second)
            .All(pair =>
                StateVector.Chance(new Orthonormal.Direction(pair.First).Overlap(pair.Second))
                    / (StateVector.SquaredNorm(pair.First) * StateVector.SquaredNorm(pair.Second))
                > 1 - Same
            );
}
