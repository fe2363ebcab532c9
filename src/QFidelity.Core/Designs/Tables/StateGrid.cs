using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Designs.Tables;

/// <summary>
/// Numbers the 6^n product preparations and the 4^n Pauli strings of a few qubits digit by digit, so that the table of
/// eigenvalues is a tensor product. A state's digit is its place in X+, X-, Y+, Y-, Z+, Z-, and a letter's its place in
/// I, X, Y, Z.
/// </summary>
internal sealed class StateGrid
{
    public const int States = 6;
    public const int Letters = 4;

    private readonly Kronecker _means;
    private readonly Kronecker _sums;

    public StateGrid(int qubits)
    {
        Qubits = qubits;
        Cells = (int)Math.Pow(States, qubits);
        Strings = 1 << 2 * qubits;
        _means = new Kronecker([.. Enumerable.Repeat(Eigenvalues.ToArray(), qubits)]);
        _sums = _means.Transposed();
    }

    /// <summary>By state and letter, the letter's mean in that state.</summary>
    public static Matrix<double> Eigenvalues { get; } =
        Matrix<double>.Build.DenseOfRowArrays(
            [1, 1, 0, 0],
            [1, -1, 0, 0],
            [1, 0, 1, 0],
            [1, 0, -1, 0],
            [1, 0, 0, 1],
            [1, 0, 0, -1]
        );

    public int Qubits { get; }

    public int Cells { get; }

    public int Strings { get; }

    public static int Cell(Preparation preparation)
    {
        int cell = 0;
        for (int qubit = 0; qubit < preparation.Qubits; qubit++)
            cell = cell * States + 2 * (preparation.Axes[qubit] - 'X') + (preparation.Signs[qubit] ? 1 : 0);
        return cell;
    }

    /// <summary>The place of the string with these letters.</summary>
    public static int Place(string letters) =>
        letters.Aggregate(0, (place, letter) => place * Letters + "IXYZ".IndexOf(letter));

    /// <summary>A cell's state on each qubit.</summary>
    public int[] Digits(int cell)
    {
        int[] digits = new int[Qubits];
        for (int qubit = Qubits - 1; qubit >= 0; qubit--)
            (cell, digits[qubit]) = Math.DivRem(cell, States);
        return digits;
    }

    /// <summary>The inverse of <see cref="Cell"/>.</summary>
    public Preparation Preparation(int cell)
    {
        int[] states = Digits(cell);
        var axes = PauliString.FromLetters(Array.ConvertAll(states, state => (char)('X' + state / 2)));
        int signs = states.Aggregate(0, (number, state) => 2 * number + state % 2);
        return Experiments.Preparation.Product(axes, BitString.FromNumber(signs, Qubits));
    }

    /// <summary>
    /// Moves values by <see cref="PauliString.Index"/> to the grid's order, each times the factor for its mask of
    /// qubits.
    /// </summary>
    public double[] FromIndexed(double[] values, double[] factors)
    {
        double[] moved = new double[Strings];
        for (int index = 0; index < Strings; index++)
        {
            int qubitsWithLetter = (index >> Qubits | index) & ((1 << Qubits) - 1);
            moved[PauliString.AlphabeticalRank(index, Qubits)] = values[index] * factors[qubitsWithLetter];
        }

        return moved;
    }

    /// <summary>The mean of Σ_l coefficient_l σ_l in each of these cells.</summary>
    public double[] Means(double[] coefficients, int[] cells)
    {
        double[] grid = new double[Cells];
        _means.Apply(coefficients, grid);
        return Array.ConvertAll(cells, cell => grid[cell]);
    }

    /// <summary>tr(σ_l Σ_x amount_x ρ_x) for every string.</summary>
    public double[] Sums(double[] amounts, int[] cells)
    {
        double[] grid = new double[Cells];
        double[] sums = new double[Strings];
        for (int row = 0; row < cells.Length; row++)
            grid[cells[row]] = amounts[row];
        _sums.Apply(grid, sums);
        return sums;
    }
}
