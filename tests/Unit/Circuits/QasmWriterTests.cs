using System.Globalization;
using System.Text.RegularExpressions;
using static QFidelity.Tests.Support.BruteForce;

namespace QFidelity.Tests.Circuits;

public partial class QasmWriterTests
{
    private static readonly Dictionary<int, string> Included = new()
    {
        [2] = "u3 u2 u1 cx id x y z h s sdg t tdg rx ry rz cz cy ch ccx crz cu1 cu3",
        [3] = "U p x y z h s sdg t tdg sx rx ry rz cx cy cz cp crx cry crz ch swap ccx cswap cu id u1 u2 u3",
    };

    public static TheoryData<string> Names =>
        [.. GatesTests.AllNames.Select(name => Gates.Find(name)!.Name).Distinct()];

    [Fact]
    public void Version_2_has_the_preparation_a_barrier_the_circuit_and_the_readout() =>
        Assert.Equal(
            """
            OPENQASM 2.0;
            include "qelib1.inc";
            gate rzz(p0) q0, q1 {
              cx q0, q1;
              rz(p0) q1;
              cx q0, q1;
            }
            qreg q[6];
            creg c[2];
            h q[5];
            barrier q[3], q[5];
            rzz(1.0e-05) q[5], q[3];
            measure q[5] -> c[0];
            measure q[3] -> c[1];

            """,
            QasmWriter.Write(
                Read("bit[9] m; rzz(1e-5) $5, $3; m[8] = measure $3; m[1] = measure $5;"),
                2,
                [new(Gates.H, [1])]
            )
        );

    [Fact]
    public void Version_3_keeps_physical_qubits_and_modifiers() =>
        Assert.Equal(
            """
            OPENQASM 3.0;
            include "stdgates.inc";
            bit[2] c;
            x $3;
            barrier $3, $5;
            negctrl @ inv @ rx(2.0) $5, $3;
            c[0] = measure $3;
            c[1] = measure $5;

            """,
            QasmWriter.Write(Read("negctrl @ inv @ rx(2) $5, $3;"), 3, [new(Gates.X, [0])])
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_library_gate_is_written_bare_inverted_and_controlled(string name)
    {
        AssertWritten($"qubit[6] q; h q[0]; {Call(name)}");
        AssertWritten($"qubit[6] q; h q[0]; inv @ {Call(name)}");

        // The reader refuses a control on u2 and u3, whose phases differ between tools.
        if (Gates.Find(name)!.Qubits <= 3 && name is not ("u2" or "u3"))
            AssertWritten($"qubit[6] q; negctrl @ {Call(name, controls: 1)}");
    }

    [Theory]
    [InlineData("ctrl(4) @ u(1, 2, 3) q[3], q[0], q[4], q[1], q[2];")]
    [InlineData("ctrl(3) @ gphase(0.3) q[2], q[0], q[1];")]
    [InlineData("pow(0.3) @ ch q[1], q[0]; pow(-2) @ iswap q[0], q[1]; pow(0) @ ecr q[0], q[1]; pow(1.5) @ y q[0];")]
    [InlineData(
        "gate g(a) b, c { gphase(a); inv @ sx b; ctrl @ ry(a / 2) c, b; "
            + "} inv @ ctrl @ pow(2) @ g(0.4) q[2], q[0], q[1]; g(1) q[0], q[1]; g(2) q[1], q[0];"
    )]
    [InlineData("gate rzx(a) b, c { cx b, c; t c; } rzx(1) q[0], q[1]; gate h a { s a; } h q[0]; ecr q[1], q[0];")]
    [InlineData("gate nothing a { } nothing q[0];")]
    public void Modifiers_and_definitions_keep_their_meaning(string text) => AssertWritten("qubit[5] q;" + text);

    [Theory]
    [InlineData("q", "q_1")]
    [InlineData("c", "c_1")]
    [InlineData("q0", "q0_1")]
    [InlineData("end", "end_1")]
    [InlineData("swap", "swap_1")]
    [InlineData("Bell", "g_Bell")]
    [InlineData("θ", "g__")]
    [InlineData("a { }\nreset q; //", "a_reset_q_")]
    [InlineData("mine", "mine")]
    public void A_name_from_a_file_is_made_safe(string name, string written)
    {
        var circuit = new Circuit(1, [new(Gate.Defined(name, [], 1, [new(Gates.H, [0])]), [0])]);
        Assert.All([2, 3], version =>
            Assert.Equal(written, Read(QasmWriter.Write(circuit, version, [])).Operations.Single().Gate.Name)
        );
    }

    [Fact]
    public void A_definition_that_restates_a_native_gate_keeps_its_name_and_angle() =>
        Assert.Contains(
            "\nrzz(0.25) q[0], q[1];",
            QasmWriter.Write(Read("gate rzz(t) a, b { cx a, b; u1(t) b; cx a, b; } rzz(0.25) $0, $1;"), 2, [])
        );

    [Theory]
    [InlineData("crz(-0.7)")]
    [InlineData("crx(7)")]
    [InlineData("inv @ cry(-2)")]
    [InlineData("cu(-1, 2, 3, 4)")]
    [InlineData("cu3(7, 2, 3)")]
    [InlineData("ctrl @ ry(-0.7)")]
    [InlineData("xx_plus_yy(-1, -2)")]
    public void A_tool_that_reduces_angles_modulo_two_pi_runs_the_same_circuit(string gate)
    {
        static string Reduce(Match angle) =>
            FormattableString.Invariant(
                $"{(double.Parse(angle.Value, CultureInfo.InvariantCulture) + 2 * Math.Tau) % Math.Tau:F15}"
            );
        Circuit circuit = Read(gate + " $0, $1;");
        Assert.All([2, 3], version =>
            AssertSame(circuit, Read(Angle().Replace(QasmWriter.Write(circuit, version, []), Reduce)))
        );
    }

    [Fact]
    public void A_preparation_brings_its_own_definitions_and_leaves_none_behind()
    {
        Circuit circuit = Read("gate g a { h a; } g $0; sx $0;"),
            preparation = Read("gate g a { y a; } g $0; sx $0; sxdg $0;");
        string plain = QasmWriter.Write(circuit, 2, []),
            prepared = QasmWriter.Write(circuit, 2, preparation.Operations);
        AssertSame(Read("y $0; h $0; sx $0;"), Read(prepared));
        AssertSelfContained(prepared, 2);
        Assert.Equal(plain, QasmWriter.Write(circuit, 2, []));
    }

    [Fact]
    public void Any_finite_angle_reads_back_exactly()
    {
        var random = new Random(1);
        double[] angles =
        [
            .. Enumerable
                .Range(0, 500)
                .Select(i => i % 2 == 0 ? random.NextDouble() : -BitConverter.Int64BitsToDouble(random.NextInt64()))
                .Where(double.IsFinite),
        ];
        var circuit = new Circuit(1, [.. angles.Select(angle => new Operation(Gates.Ry(angle), [0]))]);
        Assert.Equal(
            angles,
            Read(QasmWriter.Write(circuit, 2, [])).Operations.Select(operation => operation.Gate.Parameters[0])
        );
    }

    [Fact]
    public void Another_version_is_refused() =>
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => new Setting(Catalogue.Bell(), 1, Preparation.Parse("Z+Z+"), 1).ToQasm(4),
            "2 or 3"
        );

    private static void AssertWritten(string text)
    {
        Circuit circuit = Read(text);
        foreach (int version in Included.Keys)
        {
            string written = QasmWriter.Write(circuit, version, []);
            AssertSame(circuit, Read(written));
            AssertSelfContained(written, version);
        }
    }

    /// <summary>Every gate is in the included library or defined once, earlier in the file.</summary>
    private static void AssertSelfContained(string written, int version)
    {
        HashSet<string> known =
        [
            .. Included[version].Split(' '),
            .. "OPENQASM include qreg creg qubit bit barrier measure c".Split(' '),
        ];
        foreach (Match line in FirstWord().Matches(written))
        {
            string word = line.Groups["word"].Value;
            Assert.True(line.Groups["gate"].Success ? known.Add(word) : known.Contains(word), $"{word} in:\n{written}");
        }

        Assert.False(version == 2 && written.Contains('@'));
    }

    [GeneratedRegex(@"-?\d\.[\de-]+(?=[,)])")]
    private static partial Regex Angle();

    [GeneratedRegex(@"^ *(?<gate>gate )?(.*@ )?(?<word>\w+)", RegexOptions.Multiline)]
    private static partial Regex FirstWord();
}
