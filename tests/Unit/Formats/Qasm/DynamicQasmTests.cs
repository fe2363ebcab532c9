using static QFidelity.Tests.Support.KrausPaths;

namespace QFidelity.Tests.Formats.Qasm;

public class DynamicQasmTests
{
    private const string Start = "OPENQASM 3; qubit[3] q; bit[3] c; ";
    private const string TwoBits = Start + "c[0] = measure q[0]; c[1] = measure q[1]; ";
    private const string Copy = " id q[2]; c[2] = measure q[2];";

    public static TheoryData<string> Circuits =>
        [
            TwoBits + "if (c[1]) x q[2]; if (!c[0]) rz(0.3) q[2];",
            TwoBits + "if (c == 2) { h q[2]; } else { ecr q[0], q[2]; } reset q[1]; c[2] = measure q[0];",
            TwoBits + "if (c[0] ^ c[1]) x q[2]; if (c[0] == c[1] || !c[0] && c[1]) ctrl @ t q[2], q[0];",
            Start + "c[2] = measure q[1]; c[2] = c[2] ^ 1; if (c[2]) h q[1]; c[0] = measure q[1]; h q;",
        ];

    // The answer's digits say whether q[2] is flipped for c[0] c[1] = 00, 01, 10 and 11.
    [Theory]
    [InlineData("if (c[0]) x q[2];", "0011")]
    [InlineData("if (c[1] == false) { x q[2]; }", "1010")]
    [InlineData("if(c==1) x q[2];", "0010")]
    [InlineData("if (c == \"010\") x q[2];", "0100")]
    [InlineData("if (c == 4) x q[2];", "0000")]
    [InlineData("if (c != 0) x q[2];", "0111")]
    [InlineData("if (c) x q[2];", "0111")]
    [InlineData("if (int[2](c[0:1]) == 3) x q[2];", "0001")]
    [InlineData("if ((c & 0b10) == 2) x q[2];", "0101")]
    [InlineData("if (c[0] ^ c[1]) x q[2];", "0110")]
    [InlineData("if (!c[0] && c[1] || c[0] && ~c[1]) x q[2];", "0110")]
    [InlineData("if (c[0]) if (c[1]) z q[2]; else x q[2];", "0010")]
    [InlineData("if (c[0]) { z q[2]; } else if (c[1]) { z q[2]; }\nelse { x q[2]; }", "1000")]
    [InlineData("bool odd = c[0] != c[1]; if (!odd) x q[2];", "1001")]
    [InlineData("int k; k = c; switch (k) { case 0, 3 { } default { x q[2]; } case 1 { z q[2]; } }", "0100")]
    [InlineData("def fix(bit b, qubit a) { if (b) x a; } for int i in [0:1] fix(c[i], q[2]);", "0110")]
    public void A_gate_runs_when_its_condition_holds(string text, string flipped)
    {
        DynamicCircuit circuit = ReadQasm(TwoBits + text + Copy);
        for (int input = 0; input < 4; input++)
            Assert.Equal(1, Chances(circuit, 2 * input)[2 * input + flipped[input] - '0'], 1e-12);
    }

    [Fact]
    public void A_register_with_one_measured_bit_gives_a_parity_condition()
    {
        DynamicCircuit circuit = ReadQasm("qreg q[2]; creg c[2]; measure q[0] -> c[1]; if (c == 2) x q[1];");
        var parity = Assert.IsType<Condition.Parity>(
            Assert.IsType<Instruction.Apply>(circuit.Instructions[1]).Condition
        );
        Assert.Equal([0], parity.Bits);
        Assert.True(parity.IsOdd);
    }

    [Theory]
    [InlineData(
        "def mr(qubit a) -> bit { bit b; measure a -> b; reset a; return b; } c[1] = mr(q[0]); c[0] = mr(q[1]);",
        "c[1] = measure q[0]; reset q[0]; c[0] = measure q[1]; reset q[1];"
    )]
    [InlineData(
        "def m(qubit[2] r) -> bit[2] { return measure r; } c[0:1] = m(q[1:2]) ^ 1;",
        "x q[1]; c[0] = measure q[1]; x q[1]; c[1] = measure q[2];"
    )]
    [InlineData(
        "c[0] = measure q[0]; c[1] = measure q[1]; c[2] = c[0] ^ c[1] ^ 1; if (c[2]) x q[0];",
        "c[0] = measure q[0]; c[1] = measure q[1]; if (c[0] == c[1]) x q[0];"
    )]
    [InlineData(
        "gate init(a) r { reset r; ry(0.3) r; } gate both r, s { init(0.5j) r; h s; } h q; both q[0], q[1];",
        "h q; reset q[0]; ry(0.3) q[0]; h q[1];"
    )]
    public void Subroutines_and_assignments_mean_what_they_stand_for(string shorthand, string longhand) =>
        AssertSame(ReadQasm(Start + longhand), ReadQasm(Start + shorthand));

    [Theory]
    [InlineData("reset q[1]; cx q[0], q[1];", new[] { 1 })]
    [InlineData("h q[0]; reset q[2]; reset q[1]; cx q[0], q[2];", new[] { 1 })]
    [InlineData("reset q; cx q[0], q[1];", new int[0])]
    [InlineData("cx q[0], q[1]; reset q[1];", new int[0])]
    public void A_qubit_that_is_reset_before_its_first_use_is_an_ancilla_unless_all_are(string text, int[] ancillas) =>
        Assert.Equal(ancillas, ReadQasm(Start + text).Ancillas);

    [Theory]
    [InlineData("c[0] = measure q[0]; reset q[0]; h q[1];", true)]
    [InlineData("c[0] = measure q[0]; x q[0];", false)]
    [InlineData("c[0] = measure q[0]; c[1] = measure q[0];", false)]
    [InlineData("h q[0]; reset q[0]; c[0] = measure q[0];", false)]
    [InlineData("c[0] = measure q[0]; if (c[0]) x q[1];", false)]
    public void Only_gates_and_then_a_readout_are_plain(string text, bool isPlain) =>
        Assert.Equal(isPlain, ReadQasm(Start + text).AsPlain() is not null);

    [Theory]
    [MemberData(nameof(Circuits))]
    public void A_written_circuit_reads_back_in_both_versions(string text)
    {
        DynamicCircuit circuit = ReadQasm(text);
        AssertSame(circuit, ReadQasm(QasmWriter.Write(circuit, 2, [])));
        AssertSame(circuit, ReadQasm(QasmWriter.Write(circuit, 3, [])));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void A_teleported_state_is_read_along_its_axis_into_the_second_register(int version)
    {
        DynamicCircuit teleport = ReadStim("H 1; CX 1 2 0 1; H 0; M 0 1; CX rec[-1] 2; CZ rec[-2] 2");
        Operation[] minusY = [new(Gates.X, [0]), new(Gates.H, [0]), new(Gates.S, [0])];
        string text = QasmWriter.Write(teleport, version, minusY, [new FinalReadout(2, 'Y')]);

        Assert.Contains("final[0]", text);
        Assert.Equal([0, 0.25, 0, 0.25, 0, 0.25, 0, 0.25], Chances(ReadQasm(text)), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void Version_2_refuses_a_condition_beside_too_many_measured_bits()
    {
        DynamicCircuit circuit = ReadStim("REPEAT 40 {; M 0; }; CX rec[-1] 0");
        Refusal.Of(ErrorId.LimitExceeded, () => QasmWriter.Write(circuit, 2, []), "version 3");
        Assert.Contains("if (c[39]) { x q[0]; }", QasmWriter.Write(circuit, 3, []));
    }

    [SkippableTheory]
    [InlineData("inverseqft_n4.qasm", 0b0000, 1)]
    [InlineData("qec_sm_n5.qasm", 0b00010, 1)]
    [InlineData("teleport_v3.qasm", 0b101, 0.005582938859299247)]
    public void Real_circuits_that_branch_give_their_known_answers(string file, int outcome, double chance)
    {
        // The last is sin²(0.15) / 4.
        string path = Repository.Shared("data/circuits/" + file);
        Assert.Equal(chance, Chances(CircuitFile.Read(path, repeatBlock: false, Work.Silent))[outcome], 1e-12);
    }
}
