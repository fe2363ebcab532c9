using System.Numerics;

namespace QFidelity.Targets;

/// <summary>A measurement that keeps the state of a few qubits, as one operator K for each outcome.</summary>
/// <param name="inputs">The number of input qubits.</param>
/// <param name="outputs">The number of output qubits.</param>
/// <param name="operators">See <see cref="Operators"/>.</param>
internal sealed class KrausForm(int inputs, int outputs, Complex[]?[] operators)
    : InstrumentForm(inputs, outputs, BitOperations.Log2((uint)operators.Length))
{
    private readonly double[]?[] _coefficients = new double[operators.Length][];

    /// <summary>
    /// By outcome number, K as a vector on the inputs and then the outputs: ⟨j|K|i⟩ is at i · 2^outputs + j. Null for
    /// an outcome that never occurs. Do not change them.
    /// </summary>
    public IReadOnlyList<Complex[]?> Operators => operators;

    /// <summary>By outcome number, its chance on a random input: tr K†K / d.</summary>
    public IReadOnlyList<double> Chances { get; } =
        Array.ConvertAll(operators, vector =>
            vector is null ? 0 : Math.ScaleB(StateVector.SquaredNorm(vector), -inputs)
        );

    /// <summary>The numbers of the outcomes that can occur.</summary>
    public int[] Occurring =>
        field ??= [.. Enumerable.Range(0, operators.Length).Where(at => operators[at] is not null)];

    /// <summary>
    /// ⟨K|σ|K⟩ / ⟨K|K⟩ for an outcome that can occur, by the <see cref="PauliString.Index"/> of σ on the inputs and
    /// outputs. Do not change them.
    /// </summary>
    public double[] Coefficients(int outcome)
    {
        if (_coefficients[outcome] is { } known)
            return known;

        Complex[] unit = [.. operators[outcome]!];
        Orthonormal.Normalise(unit);
        return _coefficients[outcome] = PauliTransform.Coefficients([unit], Inputs + Outputs);
    }

    public override KrausForm ToKraus(Work work) => this;
}
