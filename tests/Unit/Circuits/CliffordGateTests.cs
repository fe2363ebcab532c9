using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace QFidelity.Tests.Circuits;

public class CliffordGateTests
{
    [Theory]
    [InlineData("sx q[0];")]
    [InlineData("rz(-3*pi/2) q[0];")]
    [InlineData("u(pi/2, pi, -pi/2) q[0];")]
    [InlineData("cp(pi) q[0], q[1];")]
    [InlineData("rzx(pi/2) q[0], q[1];")]
    [InlineData("negctrl @ y q[0], q[1];")]
    [InlineData("inv @ iswap q[0], q[1];")]
    public void A_tableau_moves_every_string_as_the_matrix_does(string call)
    {
        Gate gate = BruteForce.Read($"qubit[2] q; {call}").Steps.Single().Gate;
        var unitary = Matrix<Complex>.Build.DenseOfRowMajor(1 << gate.Qubits, 1 << gate.Qubits, gate.Matrix);
        string[] strings = [.. Operators.Words(gate.Qubits)];
        var tableau = new Tableau(gate.Qubits, [.. strings.Select(letters => PauliString.FromLetters(letters))]);
        tableau.PullBack(gate, [.. Enumerable.Range(0, gate.Qubits)]);
        Assert.All(strings.Index(), row =>
            Operators.AssertClose(
                unitary.ConjugateTranspose() * Operators.Pauli(row.Item) * unitary,
                Operators.Pauli(tableau.Row(row.Index).ToString())
            )
        );
    }

    [Theory]
    [InlineData("t q[0];")]
    [InlineData("rz(1.5708) q[0];")]
    [InlineData("cp(pi/2) q[0], q[1];")]
    [InlineData("ccx q[0], q[1], q[2];")]
    public void Other_gates_are_not_taken_for_Clifford_ones(string call) =>
        Assert.Null(CliffordGate.Of(BruteForce.Read($"qubit[3] q; {call}").Steps.Single().Gate));
}
