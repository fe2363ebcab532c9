using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace QFidelity.Designs.Tables;

/// <summary>
/// Writes an operator as Σ_x W_x ρ_x over some preparations, with the least Σ W² / weight, by conjugate gradients for
/// least squares. Each qubit's letters are made orthonormal under its own states' weights, and each string is then
/// scaled to unit length. One step therefore solves a product grid, and also a table that has every sign equally often
/// on each of its axis strings.
/// </summary>
internal sealed class Mixer
{
    /// <summary>
    /// The share of an operator's coefficients that may be left unmatched. It bounds the bias, far below any interval's
    /// width.
    /// </summary>
    private const double Tolerance = 1e-10;

    /// <summary>Weights further apart than this would drown the lighter rows in rounding.</summary>
    private const double LeastWeight = 1e-8;

    /// <summary>A squared length below this is a direction that no row reaches.</summary>
    private const double Unreached = 1e-14;

    private const int MostSteps = 3000;

    private readonly StateGrid _grid;
    private readonly int[] _cells;

    /// <summary>By row, the root of its share of the weight.</summary>
    private readonly double[] _roots;

    /// <summary>By string, what brings it to unit length.</summary>
    private readonly double[] _scales;

    /// <summary>From the Pauli strings to the orthonormal ones.</summary>
    private readonly Kronecker _whiten;

    /// <summary>From coefficients of the orthonormal strings to a mean in each cell.</summary>
    private readonly Kronecker _means;

    /// <summary>Its transpose: from an amount of each cell to a sum for each string.</summary>
    private readonly Kronecker _sums;

    /// <param name="grid">The numbering.</param>
    /// <param name="cells">The preparations, each once.</param>
    /// <param name="weights">Positive, by row. Equal if absent.</param>
    public Mixer(StateGrid grid, int[] cells, double[]? weights = null)
    {
        _grid = grid;
        _cells = cells;
        double[] shares = SharesByCell(weights ?? Array.ConvertAll(cells, _ => 1.0));
        _roots = Array.ConvertAll(cells, cell => Math.Sqrt(shares[cell]));

        Matrix<double>[] inverseRoots = Array.ConvertAll(SharesByQubit(shares), InverseRoot);
        _whiten = new Kronecker([.. inverseRoots.Select(root => root.ToArray())]);
        _means = new Kronecker([.. inverseRoots.Select(root => (StateGrid.Eigenvalues * root).ToArray())]);
        _sums = _means.Transposed();

        double[] squaredLengths = new double[grid.Strings];
        _sums.Squared().Apply(shares, squaredLengths);
        _scales = Array.ConvertAll(squaredLengths, InverseLength);
    }

    /// <summary>The amounts W by row, or null if the preparations do not span the operator.</summary>
    /// <param name="wanted">tr(σ_l ·) of the operator, in the grid's order.</param>
    /// <param name="work">Cancellation.</param>
    public double[]? Mix(double[] wanted, Work work)
    {
        double[] amounts = new double[_cells.Length];
        double[] left = wanted;
        double allowed = Tolerance * Size(wanted);
        while (Size(left) > allowed)
        {
            double before = Size(left);
            RealVector.AddScaled(amounts, 1, Nearest(left, work).Amounts);

            // What is left is computed afresh from the amounts, so nothing rests on the iteration having converged.
            left = [.. wanted];
            RealVector.AddScaled(left, -1, _grid.Sums(amounts, _cells));
            bool hasShrunk = Size(left) <= Math.Max(allowed, 1e-3 * before);
            if (!hasShrunk)
                return null;
        }

        return amounts;
    }

    /// <summary>
    /// By cell, a number that is zero unless that preparation has a part of what these lack to span the operator.
    /// </summary>
    public double[] Shortfall(double[] wanted, Work work)
    {
        double[] overlaps = new double[_grid.Cells];
        _means.Apply(Scaled(Nearest(wanted, work).Residual), overlaps);
        return overlaps;
    }

    private static double Size(double[] coefficients) => coefficients.Sum(Math.Abs);

    private static double Square(double[] values) => LinearAlgebraControl.Provider.DotProduct(values, values);

    private static double InverseLength(double square) => square > Unreached ? 1 / Math.Sqrt(square) : 1;

    /// <summary>
    /// The inverse square root of one qubit's Gram matrix, leaving alone the directions that its states do not reach.
    /// </summary>
    private static Matrix<double> InverseRoot(double[] stateShares)
    {
        Matrix<double> weighted = Matrix<double>.Build.DenseOfDiagonalArray(stateShares) * StateGrid.Eigenvalues;
        Matrix<double> gram = StateGrid.Eigenvalues.TransposeThisAndMultiply(weighted);

        // Where the two signs of each axis weigh the same, the letters are orthogonal already.
        bool isDiagonal = gram.Row(0).SubVector(1, StateGrid.Letters - 1).L1Norm() < 1e-12;
        if (isDiagonal)
            return Matrix<double>.Build.DenseOfDiagonalVector(gram.Diagonal().Map(InverseLength));

        var parts = gram.Evd(Symmetricity.Symmetric);
        var scales = Matrix<double>.Build.DenseOfDiagonalVector(parts.D.Diagonal().Map(InverseLength));
        return (parts.EigenVectors * scales).TransposeAndMultiply(parts.EigenVectors);
    }

    /// <summary>Each cell's share of the weight, which is 0 where the table has no row.</summary>
    private double[] SharesByCell(double[] weights)
    {
        double least = LeastWeight * weights.DefaultIfEmpty().Max();
        double[] lifted = Array.ConvertAll(weights, weight => Math.Max(least, weight));
        double total = lifted.Sum();
        double[] shares = new double[_grid.Cells];
        for (int row = 0; row < _cells.Length; row++)
            shares[_cells[row]] = lifted[row] / total;
        return shares;
    }

    /// <summary>By qubit, the share of each of its six states.</summary>
    private double[][] SharesByQubit(double[] sharesByCell)
    {
        double[][] shares = [.. Enumerable.Range(0, _grid.Qubits).Select(_ => new double[StateGrid.States])];
        foreach (int cell in _cells)
        {
            int[] states = _grid.Digits(cell);
            for (int qubit = 0; qubit < states.Length; qubit++)
                shares[qubit][states[qubit]] += sharesByCell[cell];
        }

        return shares;
    }

    /// <summary>
    /// Conjugate gradients on |A y − b|², where b is the operator in the scaled orthonormal strings, A's columns are
    /// the rows' states there, each times the root of its share, and W = root · y.
    /// </summary>
    private Approximation Nearest(double[] wanted, Work work)
    {
        double[] residual = new double[_grid.Strings];
        _whiten.Apply(wanted, residual);
        double start = Square(Scaled(residual));

        double[] solution = new double[_cells.Length];
        double[] direction = new double[_cells.Length];
        double[] gradient = new double[_cells.Length];
        double[] image = new double[_grid.Strings];
        double[] byCell = new double[_grid.Cells];
        double previousSlope = 1;
        for (int step = 0; step < MostSteps; step++)
        {
            work.Check();
            double left = Square(residual);
            if (!(left > 1e-25 * start))
                break;

            // The gradient is Aᵀ times the residual. If it vanishes, what is left lies outside the span.
            residual.CopyTo(image, 0);
            _means.Apply(Scaled(image), byCell);
            for (int row = 0; row < _cells.Length; row++)
                gradient[row] = _roots[row] * byCell[_cells[row]];
            double slope = Square(gradient);
            if (slope <= 1e-20 * left)
                break;

            // The image is A times the new direction.
            Array.Clear(byCell);
            for (int row = 0; row < _cells.Length; row++)
            {
                direction[row] = gradient[row] + slope / previousSlope * direction[row];
                byCell[_cells[row]] = _roots[row] * direction[row];
            }

            _sums.Apply(byCell, image);
            double length = slope / Square(Scaled(image));
            RealVector.AddScaled(solution, length, direction);
            RealVector.AddScaled(residual, -length, image);
            previousSlope = slope;
        }

        return new Approximation([.. solution.Zip(_roots, (value, root) => value * root)], residual);
    }

    /// <summary>Scales each string's value in place.</summary>
    private double[] Scaled(double[] values)
    {
        for (int place = 0; place < values.Length; place++)
            values[place] *= _scales[place];
        return values;
    }

    /// <param name="Amounts">W, by row.</param>
    /// <param name="Residual">What they leave of the operator, in the scaled orthonormal strings.</param>
    private sealed record Approximation(double[] Amounts, double[] Residual);
}
