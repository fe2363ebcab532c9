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

    private const int MostSteps = 3000;

    private readonly StateGrid _grid;
    private readonly int[] _cells;
    private readonly double[] _roots;
    private readonly double[] _scales;
    private readonly Kronecker _whiten;
    private readonly Kronecker _means;
    private readonly Kronecker _sums;

    /// <param name="grid">The numbering.</param>
    /// <param name="cells">The preparations, each once.</param>
    /// <param name="weights">Positive, by row. Equal if absent.</param>
    public Mixer(StateGrid grid, int[] cells, double[]? weights = null)
    {
        double least = LeastWeight * (weights?.Max() ?? 1);
        double[] shares = [.. cells.Select((_, row) => Math.Max(least, weights?[row] ?? 1))],
            spread = new double[grid.Cells];
        double[][] marginals = [.. Enumerable.Range(0, grid.Qubits).Select(_ => new double[StateGrid.States])];
        double total = shares.Sum();
        foreach (var (cell, share) in cells.Zip(shares))
        {
            spread[cell] = share / total;
            foreach (var (marginal, state) in marginals.Zip(grid.Digits(cell)))
                marginal[state] += spread[cell];
        }

        Matrix<double>[] roots = Array.ConvertAll(marginals, InverseRoot);
        (_grid, _cells, _roots) = (grid, cells, Array.ConvertAll(cells, cell => Math.Sqrt(spread[cell])));
        _whiten = new Kronecker([.. roots.Select(root => root.ToArray())]);
        _means = new Kronecker([.. roots.Select(root => (StateGrid.Eigenvalues * root).ToArray())]);
        _sums = _means.Transposed();
        double[] squares = new double[grid.Strings];
        _sums.Squared().Apply(spread, squares);
        _scales = Array.ConvertAll(squares, square => square > 1e-14 ? 1 / Math.Sqrt(square) : 1);
    }

    /// <summary>The amounts W by row, or null if the preparations do not span the operator.</summary>
    /// <param name="wanted">tr(σ_l ·) of the operator, in the grid's order.</param>
    /// <param name="work">Cancellation.</param>
    public double[]? Mix(double[] wanted, Work work)
    {
        // What is left is computed afresh from the amounts, so nothing rests on the iteration having converged.
        double[] amounts = new double[_cells.Length],
            left = wanted;
        for (double size = Size(wanted), allowed = Tolerance * size; size > allowed; size = Size(left))
        {
            RealVector.AddScaled(amounts, 1, Nearest(left, work).Amounts);
            left = [.. wanted];
            RealVector.AddScaled(left, -1, _grid.Sums(amounts, _cells));
            if (!(Size(left) <= Math.Max(allowed, 1e-3 * size)))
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

    /// <summary>
    /// The inverse square root of one qubit's Gram matrix, leaving alone the directions that its states do not reach.
    /// </summary>
    private static Matrix<double> InverseRoot(double[] marginal)
    {
        var gram = StateGrid.Eigenvalues.TransposeThisAndMultiply(
            Matrix<double>.Build.DenseOfDiagonalArray(marginal) * StateGrid.Eigenvalues
        );
        if (gram.Row(0).SubVector(1, StateGrid.Letters - 1).L1Norm() < 1e-12)
            return Matrix<double>.Build.DenseOfDiagonalVector(gram.Diagonal().Map(Root));

        var parts = gram.Evd(Symmetricity.Symmetric);
        return (
            parts.EigenVectors * Matrix<double>.Build.DenseOfDiagonalVector(parts.D.Diagonal().Map(Root))
        ).TransposeAndMultiply(parts.EigenVectors);

        static double Root(double value) => value > 1e-14 ? 1 / Math.Sqrt(value) : 1;
    }

    private (double[] Amounts, double[] Residual) Nearest(double[] wanted, Work work)
    {
        double[] residual = new double[_grid.Strings],
            image = new double[_grid.Strings],
            grid = new double[_grid.Cells];
        double[] solution = new double[_cells.Length],
            direction = new double[_cells.Length],
            gradient = new double[_cells.Length];
        _whiten.Apply(wanted, residual);
        double start = Square(Scaled(residual)),
            previous = 1;
        for (int step = 0; step < MostSteps && Square(residual) is var left && left > 1e-25 * start; step++)
        {
            work.Check();
            residual.CopyTo(image, 0);
            _means.Apply(Scaled(image), grid);
            for (int row = 0; row < _cells.Length; row++)
                gradient[row] = _roots[row] * grid[_cells[row]];
            double slope = Square(gradient);
            if (slope <= 1e-20 * left)
                break;

            Array.Clear(grid);
            for (int row = 0; row < _cells.Length; row++)
                grid[_cells[row]] = _roots[row] * (direction[row] = gradient[row] + slope / previous * direction[row]);
            _sums.Apply(grid, image);
            double length = slope / Square(Scaled(image));
            RealVector.AddScaled(solution, length, direction);
            RealVector.AddScaled(residual, -length, image);
            previous = slope;
        }

        return ([.. solution.Zip(_roots, (value, root) => value * root)], residual);
    }

    /// <summary>Scales each string's value in place.</summary>
    private double[] Scaled(double[] values)
    {
        for (int place = 0; place < values.Length; place++)
            values[place] *= _scales[place];
        return values;
    }
}
