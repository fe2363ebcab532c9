namespace QFidelity.Estimation.Checks;

/// <summary>
/// What any device can do on some preparations. An outcome's chance on the preparation x is p_x = Σ_l β_l λ_xl, where
/// λ_xl is the mean of the Pauli string l in x, and Σ_l β_l σ_l is the outcome's effect. A fit is by least squares,
/// with each row weighted by its trials N_x. Vectors over the rows hold √N_x p_x.
/// </summary>
internal sealed class LinearModel
{
    /// <summary>A string depends on the earlier ones if less than this share of its column is new.</summary>
    private const double Tolerance = 1e-11;

    /// <summary>The columns √N_x λ_xl are Q R. These are the columns of Q, which are orthonormal.</summary>
    private readonly List<double[]> _basis = [];

    /// <summary>The columns of the triangular R.</summary>
    private readonly List<double[]> _triangle = [];

    /// <param name="rows">Product preparations, which agree on every qubit outside the window.</param>
    /// <param name="window">The qubits on which they may differ.</param>
    public LinearModel(IReadOnlyList<FitRow> rows, int[] window)
    {
        Roots = [.. rows.Select(row => Math.Sqrt(row.Trials))];
        Freedom = [.. rows.Select(_ => 1.0)];
        SortedDictionary<int, double[]> columns = Columns(rows, window);
        Strings = [.. columns.Keys];
        foreach (double[] column in columns.Values)
            Include(column);
    }

    /// <summary>By row, √N_x.</summary>
    public double[] Roots { get; }

    /// <summary>By row, 1 − leverage: the share of its noise that the fit cannot follow.</summary>
    public double[] Freedom { get; }

    /// <summary>
    /// The strings that have a mean in some row, by <see cref="PauliString.Index"/>, the identity first.
    /// </summary>
    public int[] Strings { get; }

    /// <summary>The number of independent identities that the rows must obey.</summary>
    public int Identities => Roots.Length - _basis.Count;

    /// <summary>Whether the rows determine the coefficient of each of the strings.</summary>
    public bool DeterminesStrings => _basis.Count == Strings.Length;

    /// <summary>
    /// Takes the fit out of a vector, which leaves the residual. Returns the fit's place in the basis.
    /// </summary>
    public double[] Subtract(double[] values)
    {
        double[] parts = new double[_basis.Count];
        for (int index = 0; index < parts.Length; index++)
        {
            parts[index] = RealVector.Dot(_basis[index], values);
            RealVector.AddScaled(values, -parts[index], _basis[index]);
        }

        return parts;
    }

    /// <summary>The fitted β of each string, by solving R β = Qᵀ values. The rows must determine the strings.</summary>
    public double[] Coefficients(double[] values)
    {
        double[] coefficients = Subtract([.. values]);
        for (int last = coefficients.Length - 1; last >= 0; last--)
        {
            double[] column = _triangle[last];
            coefficients[last] /= column[last];
            RealVector.AddScaled(coefficients.AsSpan(0, last), -coefficients[last], column.AsSpan(0, last));
        }

        return coefficients;
    }

    /// <summary>
    /// The vector a = Q R⁻ᵀ w, for which a · values = Σ_l w_l β_l. The rows must determine the strings.
    /// </summary>
    public double[] Estimator(double[] weights)
    {
        double[] solved = new double[weights.Length];
        double[] estimator = new double[Roots.Length];
        for (int index = 0; index < solved.Length; index++)
        {
            double[] column = _triangle[index];
            double earlier = RealVector.Dot(column.AsSpan(0, index), solved.AsSpan(0, index));
            solved[index] = (weights[index] - earlier) / column[index];
            RealVector.AddScaled(estimator, solved[index], _basis[index]);
        }

        return estimator;
    }

    private SortedDictionary<int, double[]> Columns(IReadOnlyList<FitRow> rows, int[] window)
    {
        SortedDictionary<int, double[]> columns = [];
        for (int row = 0; row < rows.Count; row++)
        {
            Preparation whole = rows[row].Preparation;
            Preparation state = window.Length == whole.Qubits ? whole : whole.Select(window);
            AxisString axes = state.AxisString;
            int signs = state.Signs.Number;
            for (int mask = 0; mask < 1 << window.Length; mask++)
            {
                if (!columns.TryGetValue(axes.Substring(mask), out double[]? column))
                    columns[axes.Substring(mask)] = column = new double[rows.Count];
                column[row] = Bits.IsOdd(mask & signs) ? -Roots[row] : Roots[row];
            }
        }

        return columns;
    }

    /// <summary>A step of Gram-Schmidt. A column that loses most of its length is cleaned a second time.</summary>
    private void Include(double[] column)
    {
        double before = Length(column);
        double[] parts = Subtract(column);
        if (Length(column) < before / 2)
            RealVector.AddScaled(parts, 1, Subtract(column));

        double length = Length(column);
        if (length < Tolerance * before)
            return;

        for (int row = 0; row < column.Length; row++)
        {
            column[row] /= length;
            Freedom[row] -= column[row] * column[row];
        }

        _basis.Add(column);
        _triangle.Add([.. parts, length]);
    }

    private static double Length(double[] vector) => Math.Sqrt(RealVector.Dot(vector, vector));
}
