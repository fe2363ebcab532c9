using System.Numerics;

namespace QFidelity.Circuits;

/// <summary>Arithmetic on the small row-major matrices of gates.</summary>
internal static class GateMatrix
{
    /// <summary>Differences below this are rounding.</summary>
    public const double Tolerance = 1e-12;

    public static Complex Phase(double angle) => Complex.FromPolarCoordinates(1, angle);

    public static bool IsDiagonal(Complex[] matrix)
    {
        int side = Side(matrix);
        for (int i = 0; i < matrix.Length; i++)
        {
            if (i % (side + 1) != 0 && matrix[i].Magnitude > Tolerance)
                return false;
        }

        return true;
    }

    public static bool Equal(Complex[] first, Complex[] second) =>
        first.Zip(second, Complex.Subtract).All(difference => difference.Magnitude <= Tolerance);

    public static bool EqualUpToPhase(Complex[] first, Complex[] second)
    {
        Complex overlap = first.Zip(second, (a, b) => Complex.Conjugate(a) * b).Aggregate(Complex.Add);
        Complex phase = Phase(overlap.Phase);
        return Equal(Array.ConvertAll(first, entry => entry * phase), second);
    }

    public static Complex[] Controlled(Complex[] matrix, bool onOne)
    {
        int side = Side(matrix);
        int corner = onOne ? side : 0;
        Complex[] result = Identity(2 * side);
        for (int row = 0; row < side; row++)
            Array.Copy(matrix, row * side, result, (corner + row) * 2 * side + corner, side);
        return result;
    }

    /// <summary>The unitary of operations applied in order.</summary>
    public static Complex[] Product(int qubits, IEnumerable<Operation> operations)
    {
        Complex[] product = Identity(1 << qubits);
        foreach (Operation operation in operations)
            product = Apply(operation.Gate.Matrix, operation.Qubits, product);
        return product;
    }

    /// <summary>A whole power of any unitary, by squaring, or the principal power of one of side 1 or 2.</summary>
    public static Complex[] Power(Complex[] matrix, double exponent)
    {
        int side = Side(matrix);
        if (!double.IsInteger(exponent))
            return side == 1 ? [PrincipalPower(matrix[0], exponent)] : PrincipalPower(matrix, exponent);

        int[] allQubits = [.. Enumerable.Range(0, int.Log2(side))];
        Complex[] result = Identity(side);
        Complex[] factor = exponent > 0 ? matrix : Adjoint(matrix);
        for (long left = (long)Math.Abs(exponent); left > 0; left >>= 1)
        {
            if (long.IsOddInteger(left))
                result = Apply(factor, allQubits, result);
            factor = Apply(factor, allQubits, factor);
        }

        return result;
    }

    private static Complex[] Adjoint(Complex[] matrix)
    {
        int side = Side(matrix);
        var adjoint = new Complex[matrix.Length];
        for (int row = 0; row < side; row++)
        {
            for (int column = 0; column < side; column++)
                adjoint[row * side + column] = Complex.Conjugate(matrix[column * side + row]);
        }

        return adjoint;
    }

    // U = g (cos β + i sin β N) with g² = det U and N² = 1, so (1 ± N)/2 projects on the eigenvalue g exp(±iβ).
    private static Complex[] PrincipalPower(Complex[] u, double exponent)
    {
        Complex g = Complex.Sqrt(u[0] * u[3] - u[1] * u[2]);
        Complex ig = Complex.ImaginaryOne * g;
        double cos = ((u[0] + u[3]) / (2 * g)).Real;

        // sin β N has z and −z on its diagonal, and xy below it.
        double z = ((u[0] - u[3]) / (2 * ig)).Real;
        Complex xy = u[2] / ig;
        double sin = double.Hypot(z, xy.Magnitude);

        // The power is plus (1 + N)/2 + minus (1 − N)/2.
        Complex plus = PrincipalPower(g * new Complex(cos, sin), exponent);
        Complex minus = PrincipalPower(g * new Complex(cos, -sin), exponent);
        Complex mean = (plus + minus) / 2;
        Complex slope = sin > 0 ? (plus - minus) / (2 * sin) : 0;
        return [mean + slope * z, slope * Complex.Conjugate(xy), slope * xy, mean - slope * z];
    }

    // The angle lies in (−π, π], and rounding must not carry −1 across the cut.
    private static Complex PrincipalPower(Complex unit, double exponent) =>
        Phase(exponent * (unit.Phase < Tolerance - Math.PI ? Math.PI : unit.Phase));

    /// <summary>The gate on some of the qubits, times the matrix.</summary>
    private static Complex[] Apply(Complex[] gate, int[] qubits, Complex[] matrix)
    {
        int side = Side(matrix);

        // Each of the gate's own indices, as an index of the matrix in which all other qubits are 0.
        int[] offsets = StateVector.Offsets(qubits, int.Log2(side));
        int gateQubits = offsets[^1];

        var result = new Complex[matrix.Length];
        for (int rest = 0; rest < side; rest++)
        {
            if ((rest & gateQubits) != 0)
                continue;
            for (int i = 0; i < gate.Length; i++)
            {
                if (gate[i] == Complex.Zero)
                    continue;
                int toRow = rest | offsets[i / offsets.Length];
                int fromRow = rest | offsets[i % offsets.Length];
                for (int column = 0; column < side; column++)
                    result[toRow * side + column] += gate[i] * matrix[fromRow * side + column];
            }
        }

        return result;
    }

    private static Complex[] Identity(int side) =>
        [.. Enumerable.Range(0, side * side).Select(i => i % (side + 1) == 0 ? Complex.One : Complex.Zero)];

    private static int Side(Complex[] matrix) => (int)Math.Sqrt(matrix.Length);
}
