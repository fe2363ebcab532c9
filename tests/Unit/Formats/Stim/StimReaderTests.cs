using System.Numerics;
using static QFidelity.Tests.Support.KrausPaths;

namespace QFidelity.Tests.Formats.Stim;

public class StimReaderTests
{
    private const string Memory =
        "R 0 1 2; REPEAT 1000000000 {; DEPOLARIZE1(0.1) 0 2; CX 0 1 2 1; MR 1; X_ERROR(0.2) 1; "
        + "DETECTOR(1, 0) rec[-1] rec[-2]; }; M 0 2";

    // What each gate makes of X and of Z on each of its qubits, which is how Stim defines them.
    [Theory]
    [InlineData("I", "+X +Z")]
    [InlineData("Y", "-X -Z")]
    [InlineData("H_XZ", "+Z +X")]
    [InlineData("H_XY", "+Y -Z")]
    [InlineData("H_YZ", "-X +Y")]
    [InlineData("H_NXY", "-Y -Z")]
    [InlineData("H_NXZ", "-Z -X")]
    [InlineData("H_NYZ", "-X -Y")]
    [InlineData("C_XYZ", "+Y +X")]
    [InlineData("C_NXYZ", "-Y -X")]
    [InlineData("C_XNYZ", "-Y +X")]
    [InlineData("C_XYNZ", "+Y -X")]
    [InlineData("C_ZYX", "+Z +Y")]
    [InlineData("C_NZYX", "-Z -Y")]
    [InlineData("C_ZNYX", "+Z -Y")]
    [InlineData("C_ZYNX", "-Z +Y")]
    [InlineData("SQRT_X", "+X -Y")]
    [InlineData("SQRT_X_DAG", "+X +Y")]
    [InlineData("SQRT_Y", "-Z +X")]
    [InlineData("SQRT_Y_DAG", "+Z -X")]
    [InlineData("SQRT_Z", "+Y +Z")]
    [InlineData("S_DAG", "-Y +Z")]
    [InlineData("II", "+XI +ZI +IX +IZ")]
    [InlineData("CNOT", "+XX +ZI +IX +ZZ")]
    [InlineData("CY", "+XY +ZI +ZX +ZZ")]
    [InlineData("CZ", "+XZ +ZI +ZX +IZ")]
    [InlineData("XCX", "+XI +ZX +IX +XZ")]
    [InlineData("XCY", "+XI +ZY +XX +XZ")]
    [InlineData("XCZ", "+XI +ZZ +XX +IZ")]
    [InlineData("YCX", "+XX +ZX +IX +YZ")]
    [InlineData("YCY", "+XY +ZY +YX +YZ")]
    [InlineData("YCZ", "+XZ +ZZ +YX +IZ")]
    [InlineData("SWAP", "+IX +IZ +XI +ZI")]
    [InlineData("ISWAP", "+ZY +IZ +YZ +ZI")]
    [InlineData("ISWAP_DAG", "-ZY +IZ -YZ +ZI")]
    [InlineData("CXSWAP", "+XX +IZ +XI +ZZ")]
    [InlineData("SWAPCX", "+IX +ZZ +XX +ZI")]
    [InlineData("SWAPCZ", "+ZX +IZ +XZ +ZI")]
    [InlineData("SQRT_XX", "+XI -YX +IX -XY")]
    [InlineData("SQRT_YY", "-ZY +XY -YZ +YX")]
    [InlineData("SQRT_ZZ", "+YZ +ZI +ZY +IZ")]
    [InlineData("SQRT_XX_DAG", "+XI +YX +IX +XY")]
    [InlineData("SQRT_YY_DAG", "+ZY -XY +YZ -YX")]
    [InlineData("SQRT_ZZ_DAG", "-YZ +ZI -ZY +IZ")]
    public void A_gate_moves_Paulis_as_Stim_says_and_counts_as_one(string name, string images)
    {
        string[] after = images.Split(' ');
        string[] before = after.Length == 2 ? ["+X", "+Z"] : ["+XI", "+ZI", "+IX", "+IZ"];
        DynamicCircuit circuit = ReadStim(name + (after.Length == 2 ? " 0" : " 0 1"));
        Instruction.Apply[] gates = [.. circuit.Steps.OfType<Instruction.Apply>()];
        Operation[] unitary = [.. gates.Select(gate => gate.Operation)];

        Assert.Single(gates, gate => !gate.IsImplied);
        foreach (var (pauli, image) in before.Zip(after))
            BruteForce.AssertEqual(
                Matrix([.. Pauli(pauli), .. unitary]),
                Matrix([.. unitary, .. Pauli(image)]),
                image[0] == '-' ? -1 : 1
            );

        Complex[] Matrix(Operation[] operations) => BruteForce.Unitary(new Circuit(circuit.Qubits, operations));

        static IEnumerable<Operation> Pauli(string signed) =>
            signed[1..]
                .ToLowerInvariant()
                .Select((letter, qubit) => new Operation(Gates.Named(letter.ToString()), [qubit]));
    }

    [Theory]
    [InlineData("MX 0", "h q[0]; c[0] = measure q[0]; h q[0];")]
    [InlineData("MY !0", "rx(-pi/2) q[0]; c[0] = measure q[0]; rx(pi/2) q[0];")]
    [InlineData("mrx !0", "ry(pi/2) q[0]; c[0] = measure q[0]; reset q[0]; h q[0];")]
    [InlineData("M 0; RY 0", "c[0] = measure q[0]; reset q[0]; rx(-pi/2) q[0];")]
    [InlineData("MXX 0 !1", "cx q[1], q[0]; ry(pi/2) q[1]; c[0] = measure q[1]; ry(-pi/2) q[1]; cx q[1], q[0];")]
    [InlineData(
        "MPP X0 * Y1 Z1",
        "cy q[0], q[1]; h q[0]; c[0] = measure q[0]; h q[0]; cy q[0], q[1]; c[1] = measure q[1];"
    )]
    [InlineData("SPP X0*X1; SPP_DAG !Z1; M 0", "rxx(pi/2) q[0], q[1]; s q[1]; c[0] = measure q[0];")]
    [InlineData(
        "M 1 0; CX rec[-2] 2; CZ 2 rec[-1]; YCZ 0 rec[-2]",
        "c[0] = measure q[1]; c[1] = measure q[0]; if (c[0]) { x q[2]; y q[0]; } if (c[1]) z q[2];"
    )]
    [InlineData(
        "REPEAT[tag] 2 { # twice; REPEAT 3 {; S[#] 0; TICK; }; H 0; M 0; } # end",
        "sdg q[0]; h q[0]; c[0] = measure q[0]; sdg q[0]; h q[0]; c[1] = measure q[0];"
    )]
    [InlineData(
        "REPEAT 99999999999999999999 {; TICK; }; QUBIT_COORDS(1, 2) 7; I_ERROR[leak](0.1) 0; M 0",
        "c[0] = measure q[0];"
    )]
    public void Measurements_resets_and_feed_forward_mean_what_they_do_in_OpenQASM(string stim, string qasm) =>
        AssertSame(ReadQasm("qubit[3] q; bit[2] c;" + qasm), ReadStim(stim));

    [Theory]
    [InlineData("X_ERROR(0.1) 0; Z_ERROR(0.3) 1; M 0 1", new[] { 0.9, 0, 0.1, 0 })]
    [InlineData("DEPOLARIZE1(0.3) 1; M 0 1", new[] { 0.8, 0.2, 0, 0 })]
    [InlineData("DEPOLARIZE2(0.15) 0 1; M 0 1", new[] { 0.88, 0.04, 0.04, 0.04 })]
    [InlineData("DEPOLARIZE2(0.15) 7 1; M 0 1", new[] { 0.92, 0.08, 0, 0 })]
    [InlineData("PAULI_CHANNEL_1(0.1, 0.2, 0.3) 0; M 0 1", new[] { 0.7, 0, 0.3, 0 })]
    [InlineData("PAULI_CHANNEL_2(.1,0,0,.2,0,0,0,0,0,.3,0,0,0,0,0) 0 1; M 0 1", new[] { 0.4, 0.1, 0.2, 0.3 })]
    [InlineData("E(0.2) X0 Y1; ELSE_CORRELATED_ERROR(0.25) X1 Z0; M 0 1", new[] { 0.6, 0.2, 0, 0.2 })]
    [InlineData("M(0.1) 0; CX rec[-1] 1; M 1", new[] { 0.9, 0, 0, 0.1 })]
    [InlineData("M(0.1) 0; M 0", new[] { 0.9, 0, 0.1, 0 })]
    [InlineData("X_ERROR(0.5) 0 1; R 1; M 0 1", new[] { 0.5, 0, 0.5, 0 })]
    public void Noise_strikes_with_its_chances_and_a_target_ignores_it(string stim, double[] chances)
    {
        DynamicCircuit circuit = ReadStim(stim);
        Assert.Equal(chances, Chances(circuit), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Equal([1, 0, 0, 0], Chances(circuit.WithoutNoise()));
    }

    [Fact]
    public void One_pass_of_the_repeat_block_has_the_reset_qubits_as_ancillas()
    {
        DynamicCircuit round = ReadStim(Memory, repeatBlock: true);
        Assert.Equal([1], round.Ancillas);
        AssertSame(ReadStim("DEPOLARIZE1(0.1) 0 2; CX 0 1 2 1; MR 1; X_ERROR(0.2) 1"), round);
    }

    [Fact]
    public void An_ancilla_that_is_reset_along_X_starts_the_pass_there() =>
        Assert.Equal(1, Chances(ReadStim("REPEAT 3 {; CZ 1 0; MRX 1; }", repeatBlock: true), input: 0b10)[1], 1e-12);

    [SkippableTheory]
    [InlineData(3)]
    [InlineData(11)]
    public void A_round_of_the_surface_code_has_its_checks(int distance)
    {
        string path = Repository.Shared($"reference/analysers/surface-{distance}.stim");
        DynamicCircuit round = CircuitFile.Read(path, repeatBlock: true, Work.Silent);
        int checks = distance * distance - 1;
        Assert.Equal((2 * checks + 1, checks), (round.Qubits, round.OutcomeBits));
        Assert.Equal(round.Measured.Order(), round.Ancillas);
    }

    [Theory]
    [InlineData("T 0", "'T' is not supported")]
    [InlineData("MPAD 0", "'MPAD' is not supported")]
    [InlineData("HERALDED_ERASE(0.1) 0", "'HERALDED_ERASE' is not supported")]
    [InlineData("CX sweep[0] 1", "sweep bit")]
    [InlineData("S[T] 0", "non-Clifford")]
    [InlineData("I[R_X(theta=0.5*pi)] 0", "non-Clifford")]
    [InlineData("ELSE_CORRELATED_ERROR(0.1) X0", "directly after an E")]
    [InlineData("CX 0 1 2", "odd number")]
    [InlineData("CX 1 1", "twice")]
    [InlineData("CX 0, 1", "'0,' is not a target")]
    [InlineData("CX rec[-2] 1", "rec[-2] is not among the 1")]
    [InlineData("CX 1 rec[-1]", "needs a qubit")]
    [InlineData("H !0", "needs a qubit")]
    [InlineData("H(0.1) 0", "takes no number")]
    [InlineData("X_ERROR 0", "takes 1 chance")]
    [InlineData("X_ERROR(0,1) 0", "takes 1 chance")]
    [InlineData("X_ERROR(NaN) 0", "between 0 and 1")]
    [InlineData("PAULI_CHANNEL_1(0.5, 0.5, 0.5) 0", "their sum")]
    [InlineData("MPP X0*", "Pauli products")]
    [InlineData("MPP X0*Z0", "twice")]
    [InlineData("REPEAT 0 {;}", "at least 1")]
    [InlineData("REPEAT 2 {; H 0", "never closed")]
    [InlineData("}", "closes no REPEAT")]
    public void What_cannot_be_read_is_refused_with_its_line(string text, string fragment) =>
        Refusal.Of(ErrorId.InvalidFile, () => ReadStim("M 0;" + text), "test.stim, line 2: ", fragment);

    [Theory]
    [InlineData(Memory)]
    [InlineData("H 0; REPEAT 2000 {; REPEAT 2000 {; X_ERROR(0.1) 0; }; }")]
    public void A_repeat_past_the_gate_limit_is_refused_before_it_is_unrolled(string text) =>
        Refusal.Of(ErrorId.LimitExceeded, () => ReadStim(text), "line 2: With every REPEAT unrolled", "-RepeatBlock");

    [Theory]
    [InlineData("M 0", ErrorId.InvalidArgument, "no REPEAT block")]
    [InlineData("REPEAT 2 {; M 0; }; REPEAT 2 {; M 1; }", ErrorId.InvalidArgument, "second REPEAT")]
    [InlineData("M 0; REPEAT 2 {; CX rec[-1] 1; M 0; }", ErrorId.InvalidFile, "cannot stand alone")]
    [InlineData("REPEAT 2 {; CZ 0 1; H 1; MR 1; H 1; }", ErrorId.InvalidTarget, "line 5: Qubit 1")]
    public void A_pass_that_cannot_stand_alone_is_refused(string text, ErrorId id, string fragment) =>
        Refusal.Of(id, () => ReadStim(text, repeatBlock: true), fragment);

    [Fact]
    public void A_file_is_known_by_its_content_where_its_name_does_not_say()
    {
        using var folder = new TempFolder();
        string stim = folder.Write("round.txt", "# a check\r\nCX 0 1\r\nM 1\r\n");
        string qasm = folder.Write("check.txt", "qubit q; h q;");
        Assert.True(CircuitFile.IsStim(stim));
        Assert.Equal(2, CircuitFile.Read(stim, repeatBlock: false, Work.Silent).Qubits);
        Assert.False(CircuitFile.Recognizes(folder.Write("matrix.txt", "1 0\n0 1\n")));
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => CircuitFile.Read(qasm, repeatBlock: true, Work.Silent),
            "not a Stim file"
        );
    }
}
