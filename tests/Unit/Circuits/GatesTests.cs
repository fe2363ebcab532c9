using System.Numerics;
using static System.Math;
using static QFidelity.Tests.Support.BruteForce;

namespace QFidelity.Tests.Circuits;

public class GatesTests
{
    private const double A = 0.7,
        B = -1.9,
        C = 2.3,
        D = 0.4;
    private static readonly Complex I = Complex.ImaginaryOne;
    private static readonly double Half = Sqrt(0.5),
        Cosine = Cos(A / 2);
    private static readonly Complex Sine = -I * Sin(A / 2);

    // The matrices that Qiskit and Braket publish, with the first qubit as the top bit.
    private static readonly Dictionary<string, Complex[]> Published = Publish();

    public static TheoryData<string> Names => [.. AllNames];

    /// <summary>Every name that a file may use without defining it, synonyms included.</summary>
    internal static IEnumerable<string> AllNames => Published.Keys;

    [Theory]
    [MemberData(nameof(Names))]
    public void A_library_gate_has_its_published_matrix_and_phase(string name) =>
        AssertEqual(Published[name], Gates.Named(name, new[] { A, B, C, D }[..Gates.Find(name)!.Parameters]).Matrix);

    [Fact]
    public void Diagonal_gates_are_recognised_whatever_they_are_made_of()
    {
        Assert.All([Gates.S, Gates.Cz, Gates.Cp(1), Gates.Named("rzz", 1), Gates.Named("u3", 0, 1, 2)], gate =>
            Assert.True(gate.IsDiagonal)
        );
        Assert.All([Gates.H, Gates.Cx, Gates.Named("swap"), Gates.Ry(1e-6)], gate => Assert.False(gate.IsDiagonal));
    }

    [Theory]
    [InlineData("x", 0.5, "sx")]
    [InlineData("x", -0.5, "sxdg")]
    [InlineData("z", 0.25, "t")]
    [InlineData("cz", 0.5, "cs")]
    [InlineData("c3x", 0.5, "c3sqrtx")]
    [InlineData("id", 0.3, "id")]
    [InlineData("t", 6, "sdg")]
    [InlineData("t", -3 - 11, "s")]
    [InlineData("h", 0, "id")]
    public void A_power_is_the_principal_one(string name, double exponent, string expected) =>
        AssertEqual(Published[expected], Gates.Named(name).Power(exponent).Matrix);

    [Fact]
    public void Rounding_does_not_choose_the_root_of_minus_one() =>
        AssertEqual(Published["s"], Gates.Named("p", -PI).Power(0.5).Matrix);

    private static Dictionary<string, Complex[]> Publish()
    {
        Complex[] one = [1, 0, 0, 1],
            x = [0, 1, 1, 0],
            y = [0, -I, I, 0],
            z = [1, 0, 0, -1],
            h = [Half, Half, Half, -Half];
        Complex[] sx = [(1 + I) / 2, (1 - I) / 2, (1 - I) / 2, (1 + I) / 2],
            swap = Pair([1, 0, 0, 1], x);
        Complex[] rx = [Cosine, Sine, Sine, Cosine],
            ry = U(A, 0, 0),
            rz = [E(-A / 2), 0, 0, E(A / 2)];
        (string Names, Complex[] Matrix)[] table =
        [
            ("gphase", [E(A)]),
            ("id i u0", one),
            ("x", x),
            ("y", y),
            ("z", z),
            ("h", h),
            ("s", P(PI / 2)),
            ("sdg si", P(-PI / 2)),
            ("t", P(PI / 4)),
            ("tdg ti", P(-PI / 4)),
            ("p phase phaseshift u1", P(A)),
            ("u2", U(PI / 2, A, B)),
            ("u3 u U", U(A, B, C)),
            ("rx", rx),
            ("ry", ry),
            ("rz", rz),
            ("sx v", sx),
            ("sxdg vi", [.. sx.Select(Complex.Conjugate)]),
            ("r prx", Rotation(A, B)),
            ("gpi", [0, E(-A), E(A), 0]),
            ("gpi2", Rotation(PI / 2, A)),
            ("cx CX cnot", Last(1, x)),
            ("cy", Last(1, y)),
            ("cz", Last(1, z)),
            ("ch", Last(1, h)),
            ("csx cv", Last(1, sx)),
            ("cs", Last(1, P(PI / 2))),
            ("csdg", Last(1, P(-PI / 2))),
            ("cp cphase cphaseshift cu1", Last(1, P(A))),
            ("crx", Last(1, rx)),
            ("cry", Last(1, ry)),
            ("crz", Last(1, rz)),
            ("cu3", Last(1, U(A, B, C))),
            ("cu", Last(1, [.. U(A, B, C).Select(entry => entry * E(D))])),
            ("ccx ccnot", Last(3, x)),
            ("ccz", Last(3, z)),
            ("c3x", Last(7, x)),
            ("c4x", Last(15, x)),
            ("c3sqrtx", Last(7, sx)),
            ("rccx", Last(2, z, y)),
            ("rc3x", Last(6, [I, 0, 0, -I], [0, 1, -1, 0])),
            ("cphaseshift00", Pair([E(A), 0, 0, 1], one)),
            ("cphaseshift01", Pair(one, [E(A), 0, 0, 1])),
            ("cphaseshift10", Pair(one, P(A))),
            ("swap", swap),
            ("cswap", Last(1, swap)),
            ("iswap", Pair(one, [0, I, I, 0])),
            ("pswap", Pair(one, [0, E(A), E(A), 0])),
            ("dcx", [1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0]),
            (
                "ecr",
                [.. new Complex[] { 0, 0, 1, I, 0, 0, I, 1, 1, -I, 0, 0, -I, 1, 0, 0 }.Select(entry => entry * Half)]
            ),
            ("rxx xx", Pair(rx, rx)),
            ("ryy yy", Pair(Rotation(-A, 0), rx)),
            ("rzz zz", Pair([E(-A / 2), 0, 0, E(-A / 2)], [E(A / 2), 0, 0, E(A / 2)])),
            ("rzx", Last(0, rx, Rotation(-A, 0))),
            ("xy", Pair(one, Rotation(-A, 0))),
            ("xx_plus_yy", Pair(one, Rotation(A, -B))),
            ("xx_minus_yy", Pair(Rotation(A, B), one)),
            ("ms", Pair(Rotation(C, A + B), Rotation(C, A - B))),
        ];
        return table
            .SelectMany(row => row.Names.Split(' ').Select(name => KeyValuePair.Create(name, row.Matrix)))
            .ToDictionary();
    }

    private static Complex E(double angle) => Complex.Exp(I * angle);

    private static Complex[] P(double angle) => [1, 0, 0, E(angle)];

    private static Complex[] U(double theta, double phi, double lambda) =>
        [Cos(theta / 2), -E(lambda) * Sin(theta / 2), E(phi) * Sin(theta / 2), E(phi + lambda) * Cos(theta / 2)];

    private static Complex[] Rotation(double theta, double phi) =>
        [Cos(theta / 2), -I * E(-phi) * Sin(theta / 2), -I * E(phi) * Sin(theta / 2), Cos(theta / 2)];

    /// <summary>One block on 00 and 11, and one on 01 and 10.</summary>
    private static Complex[] Pair(Complex[] even, Complex[] odd) =>
        [even[0], 0, 0, even[1], 0, odd[0], odd[1], 0, 0, odd[2], odd[3], 0, even[2], 0, 0, even[3]];

    /// <summary>A block diagonal: so many identities, then these blocks.</summary>
    private static Complex[] Last(int identities, params Complex[][] blocks)
    {
        int block = (int)Sqrt(blocks[0].Length),
            side = block * (identities + blocks.Length);
        return
        [
            .. from row in Enumerable.Range(0, side)
            from column in Enumerable.Range(0, side)
            select row / block == column / block && row / block >= identities
                ? blocks[row / block - identities][row % block * block + column % block]
            : row == column ? 1
            : 0,
        ];
    }
}
