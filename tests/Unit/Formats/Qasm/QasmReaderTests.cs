using System.Globalization;
using System.Text;
using System.Text.Json;
using static QFidelity.Tests.Support.BruteForce;

namespace QFidelity.Tests.Formats.Qasm;

public class QasmReaderTests
{
    private const string Bell =
        "OPENQASM 2.0; include \"qelib1.inc\"; qreg q[2]; creg c[2]; cx q[0], q[1]; h q[0]; measure q -> c;";

    [Theory]
    [InlineData("qubit[2] q; bit[2] b; cnot q[0], q[1]; h q[0]; b[0] = measure q[0]; b[1] = measure q[1];")]
    [InlineData(
        "OPENQASM 3.0;\nbit[2] b;\n#pragma braket verbatim\nbox{\ncnot $3, $7;\nh $3;\n}\nb[0] = measure $3;\nb[1] "
            + "= measure $7;"
    )]
    [InlineData(
        "OPENQASM 3; include 'stdgates.inc'; qubit a; qubit b; ctrl @ x a, b; U(π/2, 0, π) a; bit c = measure a; "
            + "output bit d; d = measure b;"
    )]
    [InlineData("qreg q[127]; reset q; barrier q; delay[100dt] q[5]; CX q[40], q[41]; delay[0.5 us] q; h q[40];")]
    [InlineData("opaque delay(t) a; qreg q[2]; delay(100.0) q[0]; cx q[0], q[1]; u2(0, pi) q[0]; barrier;")]
    [InlineData(
        "const int n = 2; const float[64] half = tau / 4; qubit[n] q; cx q[0], q[-1]; u(half, 0, 2 * half) q[n - 2];"
    )]
    [InlineData(
        "qubit[5] r; let q = r[{1}] ++ r[3:4]; bit[2] c = \"00\"; cx q[0], q[1]; h r[1]; c[:] = measure r[1:2:3];"
    )]
    [InlineData(
        "/* one\n two */ qubit[2] q; // three\r@note four\r\nstretch s; duration d = 2 * 10ns; "
            + "box[d] { cx q[0], q[1]; }; h() q[0];"
    )]
    [InlineData(
        "gate Bell_θ(θ) _a, _b { cx _a, _b; barrier _a; ry(-θ) _a; x _a; z _a; x _a; z _a; z _a; } qubit[2] q; "
            + "Bell_θ(pi / 2) q[0], q[1];"
    )]
    [InlineData("gate g(a) b, c { cx b, c; } gate g(x) y,z{cx y,z;} qubit[2] q; g(1) q[0], q[1]; h q[0]; measure q;")]
    public void Each_dialect_gives_the_Bell_measurement(string text)
    {
        Circuit circuit = Read(text);
        AssertSame(Read(Bell), circuit);
        Assert.Equal([0, 1], circuit.Measured);
    }

    [Theory]
    [InlineData("h a;", "h a[0]; h a[1];")]
    [InlineData("cx a, b;", "cx a[0], b[0]; cx a[1], b[1];")]
    [InlineData("ch a[1], b;", "ch a[1], b[0]; ch a[1], b[1];")]
    [InlineData("cx a[1:-1:0], b;", "cx a[1], b[0]; cx a[0], b[1];")]
    [InlineData("gate sx c { y c; } sx a[0];", "y a[0];")]
    [InlineData("negctrl @ ctrl @ x a[0], a[1], b[0];", "x a[0]; ccx a[0], a[1], b[0]; x a[0];")]
    [InlineData("gate g c { gphase(0.3); } ctrl @ g a[0], a[1];", "p(0.3) a[0]; id a[1];")]
    [InlineData(
        "const float t = 1; gate f(t) c { rx(t) c; } gate g(u) c { f(u + t) c; } g(2) a[0]; g(3) a[1];",
        "rx(3) a[0]; rx(4) a[1];"
    )]
    [InlineData("int spare; angle[32] unused; float t; t = pi / 3; ry(t) a[0];", "ry(pi / 3) a[0];")]
    [InlineData("int n = 0x2; n += 0b1; n <<= 1; n *= mod(7, 4) % 2; ry(pi / n) a[0];", "ry(pi / 6) a[0];")]
    [InlineData("const bool echo = 1 > 2; bit flag = 0; if (echo || flag) x a[0]; else h a[0];", "h a[0];")]
    [InlineData(
        "for int i in [1:-1:0] { cx a[i], b[1 - i]; } for float t in {0.1, 0.2,} rx(t) a[0];",
        "cx a[1], b[0]; cx a[0], b[1]; rx(0.3) a[0];"
    )]
    [InlineData("def turn(float t, qubit[2] r) { int n = int(2.5); ry(t * n) r[1]; } turn(0.2, b);", "ry(0.4) b[1];")]
    [InlineData("{ let r = a[1]; h r; } { let r = b[0]; x[10ns] r; } duration d; d = 2 * 5ns;", "h a[1]; x b[0];")]
    [InlineData("gate prepare(p, r) c { h c; } prepare(0.48j, (0.5 - 0.1 im)) a[0];", "h a[0];")]
    [InlineData(
        "opaque delay_14052(t) c; gate g c { delay_14052(8.0) c; x c; } delay_14052(3.0) b; g a[0];",
        "x a[0];"
    )]
    [InlineData(
        "opaque gpi(p) c; opaque ms_77(p, r, t) c, d; opaque zz(t) c, d; gpi(0.125) a[0]; "
            + "ms_77(0, 0.5, 0.25) a[0], a[1]; zz(0.1) a[0], a[1];",
        "gpi(pi / 4) a[0]; rxx(-pi / 2) a[0], a[1]; rzz(0.2 * pi) a[0], a[1];"
    )]
    [InlineData(
        "include \"hqslib1.inc\"; U1q(0.3, pi / 2) a[0]; Rz(0.2) a[1]; ZZ a[0], a[1]; RZZ(0.1) a[0], a[1]; "
            + "Rxxyyzz(0.4, 0.5, 0) a[0], a[1];",
        "ry(0.3) a[0]; rz(0.2) a[1]; rzz(pi / 2 + 0.1) a[0], a[1]; rxx(0.4) a[0], a[1]; ryy(0.5) a[0], a[1];"
    )]
    [InlineData("opaque U1q(t, p) c; U1q(0.3, 0) a[0];", "rx(0.3) a[0];")]
    [InlineData(
        "ctrl @ u(1, 2, 3) a[0], a[1]; ctrl @ U(0, 0, 0.5) a[0], a[1];",
        "cu3(1, 2, 3) a[0], a[1]; cp(0.5) a[0], a[1];"
    )]
    public void Shorthand_means_what_it_stands_for(string shorthand, string longhand) =>
        AssertSame(Read("qreg a[2]; qreg b[2];" + longhand), Read("qreg a[2]; qreg b[2];" + shorthand));

    [Fact]
    public void Outcome_bits_are_the_written_ones_in_declaration_order()
    {
        Circuit circuit = Read(
            "qreg a[3]; creg idle[2]; creg m[3]; qreg b[2]; cx a[2], b[1]; measure a[1] -> m[2]; measure b[1] -> m[0];"
        );
        Assert.Equal([1, 2, 4], circuit.QubitNumbers);
        Assert.Equal([2, 0], circuit.Measured);
        Assert.Equal([2, 4], circuit.ClassicalIndex);
        Assert.Equal(5, circuit.ClassicalBits);
    }

    [Theory]
    [InlineData("measure q[2]; measure q[0];", new[] { 0, 2 })]
    [InlineData("measure q[0]; c = measure q[1];", new[] { 1 })]
    public void A_measurement_into_no_bit_counts_only_where_no_bit_is_written(string text, int[] measured) =>
        Assert.Equal(measured, Read("qubit[3] q; bit c; h q;" + text).Measured);

    [Fact]
    public void A_file_from_Windows_PowerShell_reads_under_a_foreign_culture()
    {
        using var folder = new TempFolder();
        string path = folder.Write(
            "a.qasm",
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes("qubit q;\r\nrx(0.5*π) q;\r\n")]
        );
        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("")
        {
            NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = "." },
        };
        try
        {
            Assert.Contains("rx(1.5707963267948966)", QasmWriter.Write(ReadFile(path), 3, []));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [SkippableFact]
    public void Real_circuits_give_the_reference_chances()
    {
        using var reference = JsonDocument.Parse(File.ReadAllText(Repository.Shared("reference/values.json")));
        Assert.All(reference.RootElement.GetProperty("circuits").EnumerateArray(), entry =>
        {
            double[] chances = Chances(ReadShared("circuits/" + entry.GetProperty("file").GetString()));
            Assert.Equal(1 << entry.GetProperty("qubits").GetInt32(), chances.Length);
            foreach (JsonProperty outcome in entry.GetProperty("outcomeChancesOnAllZero").EnumerateObject())
                Assert.Equal(outcome.Value.GetDouble(), chances[Convert.ToInt32(outcome.Name, 2)], 1e-9);
        });
    }

    [SkippableTheory]
    [InlineData("circuits/ghz_state_n23.qasm", 23, 46)]
    [InlineData("circuits/qec_en_n5.qasm", 5, 5)]
    [InlineData("circuits/qft_v3.qasm", 4, 4)]
    [InlineData("circuits/qpt_v3.qasm", 1, 1)]
    [InlineData("hardware/cczs-0-xxx.qasm", 3, 3)]
    [InlineData("hardware/cczs-2-yyy.qasm", 3, 3)]
    public void Other_real_measurements_are_read(string file, int qubits, int bits)
    {
        Circuit circuit = ReadShared(file);
        Assert.Equal((qubits, qubits, bits), (circuit.Qubits, circuit.Measured.Count, circuit.ClassicalBits));
    }

    private static Circuit ReadShared(string file) => ReadFile(Repository.Shared("data/" + file));
}
