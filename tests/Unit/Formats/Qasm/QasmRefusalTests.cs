using System.Text.RegularExpressions;
using static QFidelity.Tests.Support.BruteForce;

namespace QFidelity.Tests.Formats.Qasm;

public partial class QasmRefusalTests
{
    private const string Start = "OPENQASM 3; qubit[2] q; bit[2] c;\n/*\n*/ ";

    [Theory]
    [InlineData("foo q[0];", "Unknown gate 'foo'")]
    [InlineData("H q[0];", "write 'h'")]
    [InlineData("gate g a { g a; }", "in terms of itself")]
    [InlineData("gate x a { inv @ x a; }", "in terms of itself")]
    [InlineData("gate f a { g a; } gate g a { f a; }", "Unknown gate 'g'")]
    [InlineData("gate g a { x a; } gate g a { y a; }", "defined twice")]
    [InlineData("gate g a, b { cx a, b; } gate g b, a { cx a, b; }", "defined twice")]
    [InlineData("gate g(x) a { rx(x) a; inv @ x a; } gate g(y) a { rx(y) a; inv @ y a; }", "defined twice")]
    [InlineData("gate g a, a { }", "listed twice")]
    [InlineData("gate g a { x q[0]; }", "own qubits")]
    [InlineData("gate g a { measure a; }", "only gates")]
    [InlineData("gate g a { x a;\n\n", "never closed")]
    [InlineData("}", "closes no block")]
    [InlineData("/* x q;\n", "never closed")]
    [InlineData("h q[0] x q[1];", "Expected ';' after ']', and found 'x'")]
    [InlineData("barrier q h q[0];", "found 'h'")]
    [InlineData("h q[0]", "the end of the file")]
    [InlineData("rx(1 +) q;", "Expected a number after '+'")]
    [InlineData("rx(2 * ¦Ð) q;", "UTF-8")]
    [InlineData("rx(0,5) q;", "takes 1 angle")]
    [InlineData("rx(1/0) q;", "not a finite")]
    [InlineData("rx(sqrt(-1)) q;", "not a finite")]
    [InlineData("rx(1e999) q;", "not a finite")]
    [InlineData("rx(theta) q;", "'theta' has no value")]
    [InlineData("rx(1/2*pi) q;", "Write 1.0/2")]
    [InlineData("rx(2^3) q;", "Write **")]
    [InlineData("rx(sinh(1)) q;", "'sinh'")]
    [InlineData("rx(5ns) q;", "duration")]
    [InlineData("const angle[4] a = 1;", "wrap or round")]
    [InlineData("const uint[2] n = 4;", "wrap or round")]
    [InlineData("const float a = 1; a = 2;", "cannot be assigned")]
    [InlineData("float a = 1; gate g b { rx(a) b; } g q; a = 2;", "cannot be assigned")]
    [InlineData("float a; rx(a) q;", "before it is given a value")]
    [InlineData("else x q;", "follows no 'if'")]
    [InlineData("if (c[0]) { gate g a { } } else { gate g a { } }", "outside any block")]
    [InlineData("gate g a { U(pi, 0, pi) a; gphase(-pi / 2); } ctrl @ g q[0], q[1];", "global phase of 'U'")]
    [InlineData("opaque gpi2(p) a; gpi2(pi) q;", "in turns")]
    [InlineData("gate g a { reset a; } inv @ g q;", "holds a reset")]
    [InlineData("cx q[0];", "acts on 2")]
    [InlineData("cx q[0], q;", "same qubit twice")]
    [InlineData("qubit[1] r; cx q, r;", "differ in size")]
    [InlineData("h q[2];", "from 0 to 1")]
    [InlineData("h q[0.5];", "whole number")]
    [InlineData("h q[1:0];", "empty")]
    [InlineData("h q[];", "Brackets must hold")]
    [InlineData("h r;", "'r' is not a declared")]
    [InlineData("h c;", "holds bits")]
    [InlineData("bit q;", "declared twice")]
    [InlineData("qubit[0] r;", "at least 1")]
    [InlineData("c[0] = measure q;", "one bit for each")]
    [InlineData("cx q[0], $1;", "mixes physical")]
    [InlineData("pow(0.5) @ swap q[0], q[1];", "fractional power")]
    [InlineData("pow @ x q;", "pow(k) @")]
    [InlineData("input float t;", "without a value")]
    [InlineData("#pragma braket unitary([[0, 1], [1, 0]]) q[0]", "'#pragma braket unitary'")]
    [InlineData("#pragma braket result sample x(q[0])", "'#pragma braket result'")]
    [InlineData("include \"mine.inc\";", "'mine.inc' cannot be included")]
    [InlineData("OPENQASM 4.0;", "version 2 or 3")]
    public void A_file_that_cannot_be_read_is_refused_with_its_line(string text, string fragment) =>
        Refusal.Of(ErrorId.InvalidFile, () => Read(Start + text), "test.qasm, line 3: ", fragment);

    [Theory]
    [InlineData("array[int[8], 2] a = {1, 2};", "'array'")]
    [InlineData("def f(readonly array[int[8], 2] a) { }", "'array'")]
    [InlineData("const complex[float[64]] z = 1 + 2im;", "'complex'")]
    [InlineData("rx(2im) q;", "complex number")]
    [InlineData("gate g(t) a { rx(t) a; } g(0.5j) q;", "complex number")]
    [InlineData("extern f(int[8]) -> bit;", "'extern'")]
    [InlineData("defcal x $0 { play(a, b); }", "'defcal'")]
    [InlineData("delay[durationof({x q;})] q;", "'durationof'")]
    [InlineData("for int i in [0:1] { break; }", "'break'")]
    [InlineData("end;", "'end'")]
    [InlineData("for bit b in c { }", "loop over the register")]
    [InlineData("gate g a { for int i in [0:1] { x a; } }", "A loop")]
    [InlineData("def f() { if (true) { return; } } f();", "'return'")]
    [InlineData("h q[0:1][0];", "More than one index")]
    [InlineData("h q[0, 1];", "More than one index")]
    [InlineData("bit[4] d = c ++ c;", "'++'")]
    [InlineData("uint n = 1; n[0] = 0;", "bits of the number")]
    [InlineData("rx(popcount(c)) q;", "'popcount'")]
    [InlineData("rx(-7 % 4) q;", "remainder")]
    [InlineData("1 + 1;", "stands alone")]
    [InlineData("opaque mine a; mine q;", "opaque gate 'mine'")]
    [InlineData("include 'hqslib1.inc'; cu3(1, 2, 3) q[0], q[1];", "'cu3' from hqslib1.inc")]
    [InlineData("c = measure q; if (c > 1) x q;", "'>' on measured bits")]
    [InlineData("c = measure q; rx(c[0]) q;", "measured bits")]
    [InlineData("c[0] = measure q[0]; if (c[0]) reset q[1];", "A reset inside an if")]
    [InlineData("c[0] = measure q[0]; if (c[0]) c[1] = measure q[1];", "A measurement inside an if")]
    [InlineData("int n = 0; c = measure q; if (c[0]) n = 1;", "An assignment inside an if")]
    [InlineData("c = measure q; bool both = c[0] && c[1];", "Assigning a test")]
    [InlineData("{ bit[2] b = measure q; c[0] = b[0] ^ b[1]; }", "only the parity")]
    public void Valid_OpenQASM_that_is_not_supported_is_refused_by_name(string text, string feature) =>
        Refusal.Of(ErrorId.InvalidFile, () => Read(Start + text), "line 3: ", feature, "is not supported");

    [Theory]
    [InlineData("while (c[0]) { x q; }", "'while'")]
    [InlineData("{ bit b = measure q[0]; if (b) x q[1]; } c[0] = measure q[1];", "does not keep")]
    [InlineData("c = measure q; c = \"00\";", "overwrites")]
    [InlineData("c[0] = measure q[0]; c[0] = measure q[1];", "overwrites")]
    [InlineData("barrier q;", "at least one qubit")]
    public void A_circuit_that_is_no_measurement_is_refused_with_its_line(string text, string fragment) =>
        Refusal.Of(ErrorId.InvalidTarget, () => Read(Start + text), "test.qasm, line 3: ", fragment);

    [Theory]
    [InlineData("qubit[99999999999] r;", "declared")]
    [InlineData("bit[99999] r;", "declared")]
    [InlineData("h $100000;", "declared")]
    [InlineData("qubit[10001] r; measure r;", "circuit's qubits")]
    [InlineData("qubit[7] r; ctrl(1e15) @ x r[0];", "controlled gate")]
    [InlineData("pow(1e18) @ x q;", "power")]
    [InlineData("pow(600000) @ x q;", "circuit's gates")]
    [InlineData("for int i in [0:1e15] { }", "passes of a for loop")]
    [InlineData("for int i in [0:99999] for int j in [0:99999] { }", "definitions and loops")]
    [InlineData("for int i in [0:99999] { bool b = bit[99999](0); }", "definitions and loops")]
    [InlineData("qubit[5000] r; bit[5000] m = measure r; if (m == 0) h r;", "inside conditions")]
    [InlineData("def f(qubit a) { f(a); } f(q[0]);", "blocks and calls")]
    [InlineData("def f() -> int { return f(); } f();", "blocks and calls")]
    public void A_size_above_a_limit_is_refused(string text, string fragment) =>
        Refusal.Of(ErrorId.LimitExceeded, () => Read(Start + text), "line 3: ", fragment);

    [Theory]
    [InlineData(60, "gate g{1}(t) a {{ g{0}(2 * t) a; g{0}(2 * t + 1) a; }}", "circuit's gates")]
    [InlineData(200, "gate g{1}(t) a {{ g{0}(t) a; }}", "levels of gate definitions")]
    [InlineData(60, "let r{1} = r{0} ++ r{0};", "aliases")]
    [InlineData(200, "box {{", "levels of blocks")]
    public void A_short_file_cannot_ask_for_endless_work(int levels, string level, string fragment)
    {
        var lines = Enumerable.Range(0, levels).Select(i => string.Format(null, level, i, i + 1));
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Read($"qubit r0; gate g0(t) a {{ }} {string.Concat(lines)} g{levels}(0) r0;"),
            fragment
        );
    }

    [Fact]
    public void Deep_and_long_expressions_fit_on_the_stack()
    {
        static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
        static double Angle(string text) => Read($"rx({text}) $0;").Operations[0].Gate.Parameters[0];
        string deep = Repeat("0 + 1 * 1 ** -sin(", Limits.Nesting - 1) + 1 + Repeat(")", Limits.Nesting - 1);
        Assert.Null(OnStackOf(8 << 20, () => Assert.Equal(1, Angle(deep))));
        Assert.True(
            OnStackOf(256 << 10, () => Angle(deep)) is null or QFidelityException { Id: ErrorId.LimitExceeded }
        );
        Assert.Equal(20_001, Angle(Repeat("-", 20_000) + Repeat("1 ** ", 20_000) + 1 + Repeat(" + 1", 20_000)));
        Refusal.Of(ErrorId.LimitExceeded, () => Angle(Repeat("(", 20_000)), "brackets");
        Refusal.Of(ErrorId.LimitExceeded, () => Read(Repeat("inv @ ", 20_000) + "x $0;"), "modifiers");
        Refusal.Of(ErrorId.LimitExceeded, () => Read(new string('a', Limits.LineLength + 1)), "one statement");
    }

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            QasmReader.Read(
                "h $0;",
                "test.qasm",
                Work.Silent with
                {
                    Cancellation = new CancellationToken(canceled: true),
                }
            )
        );

    [Fact]
    public void A_mangled_file_is_refused_or_gives_a_circuit_that_can_be_written()
    {
        string[] words =
        [
            .. Words()
                .Matches(
                    """
                    OPENQASM 3.0; include "stdgates.inc"; const int n = 3; qubit[n] q; bit[2] c; let r = q[2:-1:1] ++ q[{0}];
                    gate g(t) a, b { ctrl @ rx(t / 2) a, b; gphase(-t ** 2); } reset q; box { delay[5ns] q; inv @ pow(2) @ g(sin(pi)) r[0], r[1]; }
                    negctrl(2) @ pow(0.5) @ x q[0], q[1], q[2]; barrier q; measure q[0] -> c[1]; c[0] = measure q[1];
                    """
                )
                .Select(match => match.Value),
        ];
        string[] spare = [.. words, .. "$1 $1.5 0 1e308 99999999999 /* // # \" ' \0 \ud800 . ^ _ 😀".Split(' ')];
        var random = new Random(1);
        int read = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            List<string> mangled = [.. words];
            for (int edits = random.Next(1, 3); edits > 0; edits--)
            {
                int at = random.Next(mangled.Count);
                mangled.RemoveRange(at, Math.Min(random.Next(3), mangled.Count - at));
                mangled.InsertRange(at, random.GetItems(spare, random.Next(2)));
            }

            Circuit? circuit = null;
            if (Record.Exception(() => circuit = Read(string.Join(' ', mangled))) is Exception error)
                Assert.Contains("test.qasm, line 1: ", Assert.IsType<QFidelityException>(error).Message);
            else if (circuit is not null)
                AssertSame(circuit, Read(QasmWriter.Write(circuit, 2 + (read++ % 2), [])));
        }

        Assert.InRange(read, 100, 2900);
    }

    [Theory]
    [InlineData("ctrl @ U(1, 0, 0) q[0], q[1];", "U")]
    [InlineData("gate g a { inv @ u3(1, 2, 3) a; } negctrl @ g q[0], q[1];", "u3")]
    [InlineData("pow(0.5) @ U(1, 0, 0) q;", "U")]
    public void A_disputed_phase_is_read_as_Qiskit_has_it_with_a_warning(string gates, string name)
    {
        List<string> warnings = [];
        QasmReader.Read($"{Start}{gates} c = measure q;", "test.qasm", Trials.Noting(warnings));
        Assert.Contains($"global phase of '{name}'", Assert.Single(warnings), StringComparison.Ordinal);
    }

    private static Exception? OnStackOf(int bytes, Action action)
    {
        Exception? error = null;
        var thread = new Thread(() => error = Record.Exception(action), bytes);
        thread.Start();
        thread.Join();
        return error;
    }

    [GeneratedRegex("""[\w.]+|"[^"]*"|->|\*\*|\+\+|\S""")]
    private static partial Regex Words();
}
