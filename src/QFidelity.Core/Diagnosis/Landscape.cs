using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Diagnosis;

/// <summary>
/// The fidelity F(U) = (1/d) Σ_k tr(U P_k U† V_k) that a device would have with a unitary U in front of it, and the
/// unitaries that make it highest.
/// </summary>
/// <remarks>
/// With positive V_k, F is a convex function of the entries of U, so it can only rise when U is replaced by the unitary
/// nearest to the gradient. Starting from the identity, that picks the smallest of several equally good corrections.
/// </remarks>
internal sealed class Landscape
{
    private const int MostSteps = 400;
    private const double Settled = 1e-11;

    /// <summary>
    /// The least eigenvalue that the effects are lifted to. It damps each step, and adds a constant to F.
    /// </summary>
    private const double Damping = 0.05;

    private readonly int _qubits;
    private readonly double _constant;

    /// <summary>M = (1/d) Σ_k P_kᵀ ⊗ V_k for the lifted effects, so that F is u† M u for U's columns u.</summary>
    private readonly Matrix<Complex> _form;

    public Landscape(IReadOnlyList<Matrix<Complex>> projectors, IReadOnlyList<Matrix<Complex>> effects)
    {
        int dimension = projectors[0].RowCount;
        double lowest = effects.Min(effect => effect.Eigensystem().EigenValues[0].Real);
        _qubits = int.Log2(dimension);
        _constant = Math.Max(0, Damping - lowest);
        Matrix<Complex> lift = _constant * Unitaries.Identity(_qubits);
        var terms = projectors.Zip(effects, (projector, effect) =>
            projector.Transpose().KroneckerProduct(effect + lift)
        );
        _form = terms.Aggregate((sum, term) => sum + term) / dimension;
    }

    public double Fidelity(Matrix<Complex> unitary) => Height(unitary, Gradient(unitary));

    /// <summary>A rotation for each qubit. Each in turn is improved with the others held.</summary>
    public Matrix<Complex>[] BestRotations(Work work)
    {
        Matrix<Complex>[] rotations = [.. Enumerable.Repeat(Unitaries.Identity(1), _qubits)];
        double height = double.NegativeInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            work.Check();
            double before = height;
            for (int qubit = 0; qubit < _qubits; qubit++)
            {
                Matrix<Complex> whole = Unitaries.Product(rotations);
                Matrix<Complex> gradient = Gradient(whole);
                height = Height(whole, gradient);
                Matrix<Complex> pull = Unitaries.OnQubit(gradient.ConjugateTransposeAndMultiply(whole), qubit);
                rotations[qubit] = Unitaries.Nearest(pull) * rotations[qubit];
            }

            if (height - before < Settled)
                break;
        }

        return rotations;
    }

    /// <summary>The best unitary on all the qubits that can be reached by climbing from a given one.</summary>
    public Matrix<Complex> BestUnitary(Matrix<Complex> start, Work work)
    {
        Matrix<Complex> unitary = start;
        double height = double.NegativeInfinity;
        for (int step = 0; step < MostSteps; step++)
        {
            work.Check();
            Matrix<Complex> gradient = Gradient(unitary);
            double before = height;
            height = Height(unitary, gradient);
            if (height - before < Settled)
                break;
            unitary = Unitaries.Nearest(gradient);
        }

        return unitary;
    }

    /// <summary>(1/d) Σ_k V_k U P_k.</summary>
    private Matrix<Complex> Gradient(Matrix<Complex> unitary)
    {
        var columns = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(unitary.ToColumnMajorArray());
        return Matrix<Complex>.Build.Dense(unitary.RowCount, unitary.RowCount, (_form * columns).ToArray());
    }

    private double Height(Matrix<Complex> unitary, Matrix<Complex> gradient) =>
        unitary.ConjugateTransposeThisAndMultiply(gradient).Trace().Real - _constant;
}
