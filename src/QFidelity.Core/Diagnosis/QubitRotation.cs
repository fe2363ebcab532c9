using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Diagnosis;

/// <summary>The rotation exp(−i θ n·σ / 2) of one qubit, rounded to what a person would be told.</summary>
/// <param name="Axis">The unit vector n, whose largest component is positive.</param>
/// <param name="Angle">θ, from −π to π.</param>
internal sealed record QubitRotation(double[] Axis, double Angle)
{
    private const string Letters = "XYZ";

    public Matrix<Complex> Unitary =>
        Unitaries.Rotation(
            Letters.Select((letter, index) => Axis[index] * Unitaries.Pauli($"{letter}")).Aggregate((a, b) => a + b),
            Angle
        );

    /// <summary>The letter of the axis, if it is X, Y or Z.</summary>
    private char? Letter =>
        Axis.Count(component => component != 0) == 1 ? Letters[Array.IndexOf(Axis, Axis.Max())] : null;

    /// <param name="unitary">The fitted rotation.</param>
    /// <param name="gain">What it wins. Its error tells which components of the axis are only noise.</param>
    public static QubitRotation From(Matrix<Complex> unitary, Figure gain)
    {
        // The gain goes as θ², so a component has the standard error Error / (2 Value). Leaving out a component n costs
        // the share n² of the gain.
        double negligible = Math.Clamp(2.5 * gain.Error / (2 * gain.Value), 0.05, 0.3);

        // With its phase removed, the unitary is cos(θ/2) − i sin(θ/2) n·σ.
        Matrix<Complex> special = unitary / Complex.Sqrt(unitary.Determinant());
        if (special.Trace().Real < 0)
            special = -special;

        double[] vector =
        [
            .. Letters.Select(letter => -(Unitaries.Pauli($"{letter}") * special).Trace().Imaginary / 2),
        ];
        double sine = Length(vector);
        if (sine == 0)
            return new QubitRotation([0, 0, 1], 0);

        double[] kept = Array.ConvertAll(vector, component => Math.Abs(component) < negligible * sine ? 0 : component);
        double signedLength = Math.CopySign(Length(kept), kept.MaxBy(Math.Abs));
        double[] axis = Array.ConvertAll(kept, component => component == 0 ? 0 : component / signedLength);
        return new QubitRotation(axis, 2 * Math.Atan2(signedLength, special.Trace().Real / 2));
    }

    public string Advice(int qubit)
    {
        string axis = Letter?.ToString() ?? Invariant($"the axis ({Axis[0]:F2}, {Axis[1]:F2}, {Axis[2]:F2})");
        return Invariant($"Rotate qubit {qubit} by {Angle:G3} rad about {axis}, before the device.");
    }

    /// <summary>A tilted axis is turned onto Z, and back.</summary>
    public string Qasm(int qubit)
    {
        if (Letter is char letter)
            return Gate(char.ToLowerInvariant(letter), Angle);

        double polar = Math.Acos(Math.Clamp(Axis[2], -1, 1));
        double azimuth = Math.Atan2(Axis[1], Axis[0]);
        return string.Join(
            ' ',
            Gate('z', -azimuth),
            Gate('y', -polar),
            Gate('z', Angle),
            Gate('y', polar),
            Gate('z', azimuth)
        );

        string Gate(char axis, double angle) => Invariant($"r{axis}({angle:0.#####}) q[{qubit}];");
    }

    private static double Length(double[] vector) => Math.Sqrt(RealVector.Dot(vector, vector));
}
