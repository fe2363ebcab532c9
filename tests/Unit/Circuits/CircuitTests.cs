using static QFidelity.Tests.Support.BruteForce;

namespace QFidelity.Tests.Circuits;

public class CircuitTests
{
    [Theory]
    [InlineData("gate bell a, b { cx a, b; h a; } bell q[1], q[0];", "cx 1 0, h 1")]
    [InlineData("gate bell a, b { cx a, b; s a; } inv @ bell q[1], q[0];", "inv @ s 1, inv @ cx 1 0")]
    [InlineData("gate ecr a, b { s a; sx b; cx a, b; x a; } ecr q[0], q[1];", "ecr 0 1")]
    [InlineData("gate r a, b { x a; y b; } r q[0], q[1];", "x 0, y 1")]
    [InlineData("id q[0]; gphase(1); inv @ gphase(1); ctrl @ gphase(1) q[0];", "id 0, ctrl @ gphase 0")]
    [InlineData(
        "pow(2) @ x q[0]; pow(0) @ y q[0]; pow(0.5) @ z q[0]; inv @ inv @ t q[0];",
        "x 0, x 0, pow(0.5) @ z 0, t 0"
    )]
    [InlineData("gate two a { x a; z a; } negctrl @ two q[0], q[1];", "negctrl @ two 0 1")]
    public void Steps_are_the_gates_that_a_device_runs(string text, string steps) =>
        Assert.Equal(
            steps,
            string.Join(
                ", ",
                Read("qreg q[2];" + text).Steps.Select(step => $"{step.Gate.Name} {string.Join(' ', step.Qubits)}")
            )
        );

    [Fact]
    public void A_step_carries_the_line_of_its_outermost_call() =>
        Assert.Equal([4, 4, 5], Read("qubit q;\ngate g a { x a;\ny a; }\ng q;\nh q;").Steps.Select(step => step.Line));

    [Fact]
    public void Join_keeps_ascending_qubit_numbers_and_shifts_the_bits()
    {
        Circuit joined = Circuit.Join([
            Read("bit[3] c; cx $5, $2; c[2] = measure $5;"),
            Read("bit[2] c; h $9; c[0] = measure $9;"),
        ]);
        Assert.Equal([2, 5, 9], joined.QubitNumbers);
        Assert.True(joined.IsPhysical);
        Assert.Equal([1, 2], joined.Measured);
        Assert.Equal([2, 3], joined.ClassicalIndex);
        Assert.Equal(5, joined.ClassicalBits);
        Assert.Equal(
            [
                [1, 0],
                [2],
            ],
            joined.Operations.Select(operation => operation.Qubits)
        );
    }

    [Fact]
    public void Join_renumbers_qubits_that_clash_and_keeps_both_definitions_of_a_name()
    {
        Circuit joined = Circuit.Join([Read("gate g a { x a; } g $4;"), Read("gate g a { h a; } g $4;")]);
        Assert.Equal([0, 1], joined.QubitNumbers);
        Assert.False(joined.IsPhysical);
        AssertSame(Read("x $0; h $1;"), Read(QasmWriter.Write(joined, 3, [])));
    }

    [Fact]
    public void Join_refuses_too_many_qubits() =>
        Refusal.Of(ErrorId.LimitExceeded, () => Circuit.Join([new(Limits.Qubits, []), new(1, [])]), "10,001");
}
