using System.Numerics;
using static QFidelity.Circuits.GateMatrix;

namespace QFidelity.Circuits;

/// <summary>A gate of the library before its angles are known.</summary>
internal sealed record GateFamily(string Name, int Parameters, int Qubits, Func<double[], Gate> Create);

/// <summary>
/// The gates that a file may use without defining them, with the matrices and phases of Qiskit and Braket.
/// </summary>
internal static class Gates
{
    private const double Pi = Math.PI;
    private static readonly Dictionary<string, GateFamily> Families = [];

    static Gates()
    {
        // Each line gives a gate's names, how many angles a it takes, and its matrix or the gates that make it.
        Complex i = Complex.ImaginaryOne;
        double half = Math.Sqrt(0.5);
        Elementary("gphase", 1, a => [Phase(a[0])]);
        Elementary("id i", 0, _ => [1, 0, 0, 1]);
        Elementary("x", 0, _ => [0, 1, 1, 0]);
        Elementary("y", 0, _ => [0, -i, i, 0]);
        Elementary("z", 0, _ => [1, 0, 0, -1]);
        Elementary("h", 0, _ => [half, half, half, -half]);
        Elementary("s", 0, _ => [1, 0, 0, i]);
        Elementary("sdg si", 0, _ => [1, 0, 0, -i]);
        Elementary("t", 0, _ => [1, 0, 0, Phase(Pi / 4)]);
        Elementary("tdg ti", 0, _ => [1, 0, 0, Phase(-Pi / 4)]);
        Elementary("p phase phaseshift", 1, a => [1, 0, 0, Phase(a[0])]);
        Elementary("u1", 1, a => [1, 0, 0, Phase(a[0])]);
        Elementary("u2", 2, a => Euler(Pi / 2, a[0], a[1]));
        Elementary("u3", 3, a => Euler(a[0], a[1], a[2]));
        Elementary("u U", 3, a => Euler(a[0], a[1], a[2]));
        Elementary("rx", 1, a => Euler(a[0], -Pi / 2, Pi / 2));
        Elementary("ry", 1, a => Euler(a[0], 0, 0));
        Elementary("rz", 1, a => [Phase(-a[0] / 2), 0, 0, Phase(a[0] / 2)]);

        Composite("u0", 1, _ => [On("id", 0)]);
        Composite("sx v", 0, _ => [On("h", 0), On("s", 0), On("h", 0)]);
        Composite("sxdg vi", 0, _ => [On("h", 0), On("sdg", 0), On("h", 0)]);
        Composite("r", 2, a => [By("rz", -a[1], 0), By("rx", a[0], 0), By("rz", a[1], 0)]);
        Composite("prx", 2, a => Named("r", a).Body!);
        Composite("gpi", 1, a => [By("rz", -a[0], 0), On("x", 0), By("rz", a[0], 0)]);
        Composite("gpi2", 1, a => [By("rz", -a[0], 0), By("rx", Pi / 2, 0), By("rz", a[0], 0)]);

        Controlled("cx CX cnot", "x");
        Controlled("cy", "y");
        Controlled("cz", "z");
        Controlled("ch", "h");
        Controlled("cs", "s");
        Controlled("csdg", "sdg");
        Controlled("csx cv", "sx");
        Controlled("cp cphase cphaseshift", "p");
        Controlled("cu1", "u1");
        Controlled("crz", "rz");
        Controlled("ccx ccnot", "cx");
        Controlled("ccz", "cz");
        Controlled("c3x", "ccx");
        Controlled("c4x", "c3x");
        Composite("c3sqrtx", 0, _ => [new(Named("csx").Controlled().Controlled(), [0, 1, 2, 3])]);
        Composite("crx", 1, a => [On("h", 1), By("crz", a[0], 0, 1), On("h", 1)]);
        Composite("cry", 1, a => [By("ry", a[0] / 2, 1), On("cx", 0, 1), By("ry", -a[0] / 2, 1), On("cx", 0, 1)]);
        Composite("cu3", 3, a => [By("cp", a[2], 0, 1), By("cry", a[0], 0, 1), By("cp", a[1], 0, 1)]);
        Composite("cu", 4, a => [By("p", a[3], 0), .. Named("cu3", a[..3]).Body!]);
        Composite("cphaseshift00", 1, a => [On("x", 0), On("x", 1), By("cp", a[0], 0, 1), On("x", 0), On("x", 1)]);
        Composite("cphaseshift01", 1, a => [On("x", 0), By("cp", a[0], 0, 1), On("x", 0)]);
        Composite("cphaseshift10", 1, a => [On("x", 1), By("cp", a[0], 0, 1), On("x", 1)]);

        Composite("dcx", 0, _ => [On("cx", 0, 1), On("cx", 1, 0)]);
        Composite("swap", 0, _ => [On("cx", 0, 1), On("cx", 1, 0), On("cx", 0, 1)]);
        Composite("cswap", 0, _ => [On("cx", 2, 1), On("ccx", 0, 1, 2), On("cx", 2, 1)]);
        Composite("iswap", 0, _ => [On("s", 0), On("s", 1), On("h", 0), On("cx", 0, 1), On("cx", 1, 0), On("h", 1)]);
        Composite("pswap", 1, a => [On("cx", 0, 1), By("p", a[0], 1), On("cx", 1, 0), On("cx", 0, 1)]);
        Composite("rzz zz", 1, a => [On("cx", 0, 1), By("rz", a[0], 1), On("cx", 0, 1)]);
        Composite("rzx", 1, a => [On("h", 1), .. Named("rzz", a).Body!, On("h", 1)]);
        Composite("rxx xx", 1, a => [On("h", 0), .. Named("rzx", a).Body!, On("h", 0)]);
        Composite("ryy yy", 1, a => [On("sdg", 0), On("sdg", 1), By("rxx", a[0], 0, 1), On("s", 0), On("s", 1)]);
        Composite("ecr", 0, _ => [On("s", 0), On("sx", 1), On("cx", 0, 1), On("x", 0), By("gphase", -Pi / 4)]);
        Composite("xy", 1, a => [By("rxx", -a[0] / 2, 0, 1), By("ryy", -a[0] / 2, 0, 1)]);
        Composite("xx_plus_yy", 2, a => [By("rz", a[1], 0), By("xy", -a[0], 0, 1), By("rz", -a[1], 0)]);
        Composite("xx_minus_yy", 2, a =>
            [By("rz", -a[1], 1), By("rxx", a[0] / 2, 0, 1), By("ryy", -a[0] / 2, 0, 1), By("rz", a[1], 1)]
        );
        Composite("ms", 3, a =>
            [By("rz", -a[0], 0), By("rz", -a[1], 1), By("rxx", a[2], 0, 1), By("rz", a[0], 0), By("rz", a[1], 1)]
        );

        // The Toffoli gates up to relative phases: Z or iZ on the target when all but the last control are set, Y or iY
        // when all are.
        Composite("rccx", 0, _ => [On("cz", 0, 2), On("ccx", 0, 1, 2), On("cs", 0, 1)]);
        Composite("rc3x", 0, _ =>
            [On("c3x", 0, 1, 2, 3), On("ccz", 0, 1, 3), On("cs", 0, 1), new(Named("csdg").Controlled(), [0, 1, 2])]
        );
    }

    public static Gate H => Named("h");

    public static Gate S => Named("s");

    public static Gate Sdg => Named("sdg");

    public static Gate X => Named("x");

    public static Gate Z => Named("z");

    public static Gate Cx => Named("cx");

    public static Gate Cz => Named("cz");

    public static Gate Cp(double angle) => Named("cp", angle);

    public static Gate Ry(double angle) => Named("ry", angle);

    public static GateFamily? Find(string name) => Families.GetValueOrDefault(name);

    /// <summary>
    /// The gate of a name known to be in the library. A synonym such as cnot gives the gate named cx.
    /// </summary>
    public static Gate Named(string name, params double[] angles) => Families[name].Create(angles);

    /// <summary>The matrix of u3(θ, φ, λ).</summary>
    private static Complex[] Euler(double theta, double phi, double lambda)
    {
        var (sin, cos) = Math.SinCos(theta / 2);
        return [cos, -sin * Phase(lambda), sin * Phase(phi), cos * Phase(phi) * Phase(lambda)];
    }

    /// <summary>A gate without angles, on these qubits.</summary>
    private static Operation On(string name, params int[] qubits) => new(Named(name), qubits);

    /// <summary>A rotation by this angle, on these qubits.</summary>
    private static Operation By(string name, double angle, params int[] qubits) => new(Named(name, angle), qubits);

    private static void Elementary(string names, int parameters, Func<double[], Complex[]> matrix) =>
        Add(names, parameters, (name, angles) => Gate.Elementary(name, angles, matrix(angles)));

    private static void Controlled(string names, string inner) =>
        Composite(names, Families[inner].Parameters, a =>
            [new(Named(inner, a).Controlled(), [.. Enumerable.Range(0, Families[inner].Qubits + 1)])]
        );

    private static void Composite(string names, int parameters, Func<double[], IReadOnlyList<Operation>> body)
    {
        int qubits = 1 + body(new double[parameters]).SelectMany(operation => operation.Qubits).Max();
        Add(names, parameters, (name, angles) => Gate.Composite(name, angles, qubits, body(angles)));
    }

    private static void Add(string names, int parameters, Func<string, double[], Gate> create)
    {
        string[] spellings = names.Split(' ');
        Gate sample = create(spellings[0], new double[parameters]);
        var family = new GateFamily(sample.Name, parameters, sample.Qubits, angles =>
            parameters == 0 ? sample : create(sample.Name, angles)
        );
        foreach (string spelling in spellings)
            Families.Add(spelling, family);
    }
}
