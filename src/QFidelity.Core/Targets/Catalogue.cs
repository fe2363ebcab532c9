using System.Globalization;
using System.Numerics;

namespace QFidelity.Targets;

/// <summary>Every way to make a target.</summary>
internal static class Catalogue
{
    private static readonly double Third = Math.Sqrt(1.0 / 3);

    public static Pvm Bell() => Ghz(2).Labelled("Bell");

    public static Pvm Ghz(int qubits)
    {
        CheckQubits(qubits, "Ghz", least: 2);
        return Gated(
            Invariant($"Ghz({qubits})"),
            qubits,
            [.. Enumerable.Range(1, qubits - 1).Select(qubit => new Operation(Gates.Cx, [0, qubit])), new(Gates.H, [0])]
        );
    }

    /// <summary>The elegant joint measurement, which is a Bell measurement at θ = π/2.</summary>
    public static Pvm Ejm(double theta)
    {
        if (!double.IsFinite(theta))
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Theta is {theta}. Give a finite angle in radians, such as 1.5 or pi/3.")
            );
        return Gated(
            Invariant($"Ejm({theta:G4})"),
            2,
            [
                new(Gates.Cx, [0, 1]),
                new(Gates.H, [0]),
                new(Gates.Cp(Math.PI / 2 - theta), [0, 1]),
                new(Gates.S, [0]),
                new(Gates.S, [1]),
                new(Gates.H, [0]),
                new(Gates.H, [1]),
            ]
        );
    }

    public static Pvm Computational(int qubits)
    {
        CheckQubits(qubits, "Computational", least: 1);
        return Gated(Invariant($"Computational({qubits})"), qubits, []);
    }

    public static Pvm Random(int qubits, long seed, Work work)
    {
        CheckQubits(qubits, "Random", least: 1);
        return new Pvm(Invariant($"Random({qubits}, seed {seed})"), [BasisSource.Haar(qubits, seed, work)]);
    }

    /// <summary>
    /// The one-qubit SIC whose effects point at four corners of the Bloch cube, named by the signs of their x, y and z.
    /// </summary>
    public static Pvm Sic() =>
        OnBlochSphere(
            "Sic",
            [
                ("+++", Third, Third, Third),
                ("+--", Third, -Third, -Third),
                ("-+-", -Third, Third, -Third),
                ("--+", -Third, -Third, Third),
            ]
        );

    /// <summary>The six Pauli eigenstates, each with weight 1/3.</summary>
    public static Pvm Mub() =>
        OnBlochSphere(
            "Mub",
            [("X+", 1, 0, 0), ("X-", -1, 0, 0), ("Y+", 0, 1, 0), ("Y-", 0, -1, 0), ("Z+", 0, 0, 1), ("Z-", 0, 0, -1)]
        );

    public static Pvm FromPovm(IReadOnlyList<Complex[][]> effects, Work work) =>
        Dilated("Povm", effects, index => index.ToString(CultureInfo.InvariantCulture), work);

    public static Pvm FromStates(string name, IReadOnlyList<Complex[]> states, Work work) =>
        new(name, [BasisSource.From(states, work)]);

    public static Pvm FromStabilizers(IReadOnlyList<string> generators, Work work)
    {
        var source = new StabilizerSource(generators, work);
        bool fits = generators.Count * (source.Block.Qubits + 2L) <= 30;
        return new Pvm(
            fits
                ? $"Stabilizer({string.Join(", ", source.Block.Generators)})"
                : Invariant($"Stabilizer({generators.Count} on {source.Block.Qubits} qubits)"),
            [source]
        );
    }

    public static Pvm FromCircuit(string name, Circuit circuit, IReadOnlyCollection<int> ancillas, Work work) =>
        new(name, [new CircuitSource(circuit, ancillas, work)]);

    /// <summary>The measurement that any circuit performs, judged by its outcomes.</summary>
    /// <param name="name">What results call it.</param>
    /// <param name="circuit">The circuit.</param>
    /// <param name="ancillas">Qubits that start in |0⟩, besides those that it resets first.</param>
    /// <param name="isRepeatBlock">Whether it is one pass of a REPEAT block.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static Pvm FromCircuit(
        string name,
        DynamicCircuit circuit,
        IReadOnlyCollection<int> ancillas,
        bool isRepeatBlock,
        Work work
    )
    {
        var wiring = Wiring.Of(circuit, ancillas);
        return !isRepeatBlock && wiring.Circuit.AsPlain() is { } plain
            ? FromCircuit(name, plain, wiring.Ancillas, work)
            : new Pvm(name, [new DynamicSource(wiring, work) { IsRepeatBlock = isRepeatBlock }]);
    }

    /// <summary>A built-in target, or one from states or generators, that also leaves the projected state.</summary>
    /// <param name="target">The target, which has one source.</param>
    /// <param name="outputs">The qubits that matter afterwards. Null is all.</param>
    /// <param name="work">Progress and cancellation.</param>
    public static Pvm Keeping(Pvm target, int[]? outputs, Work work) =>
        new(
            target.Name,
            [KeepingSource.Projecting(target.Sources.Single(), outputs, work)],
            target.Effects?.Select(row => row.Effect).ToList()
        );

    /// <summary>The tensor product, the first target on the first qubits.</summary>
    public static Pvm Join(IReadOnlyList<Pvm> targets)
    {
        if (targets.Count == 0)
            throw new QFidelityException(ErrorId.InvalidArgument, "There are no targets to join. Give at least one.");
        if (targets.Count == 1)
            return targets[0];
        string[] names = [.. targets.Select(target => target.Name)];
        string name =
            names.Distinct().Count() == 1 && names.Length > 2 ? Invariant($"{names[0]}^{names.Length}")
            : names.Length <= 4 ? string.Join(" x ", names)
            : Invariant($"{names[0]} x {names.Length - 1} more");
        return new Pvm(name, targets.SelectMany(target => target.Sources), JoinedEffects.Of(targets))
        {
            Announced = Announcements.Joined(targets),
        };
    }

    private static Pvm Gated(string name, int qubits, IReadOnlyList<Operation> operations) =>
        FromCircuit(name, new Circuit(qubits, operations), [], Work.Silent);

    private static Pvm OnBlochSphere(string name, (string Label, double X, double Y, double Z)[] points)
    {
        double share = 1.0 / points.Length;
        Complex[][][] effects =
        [
            .. points.Select(point =>
                new Complex[][]
                {
                    [share * (1 + point.Z), share * new Complex(point.X, -point.Y)],
                    [share * new Complex(point.X, point.Y), share * (1 - point.Z)],
                }
            ),
        ];
        return Dilated(name, effects, index => points[index].Label, Work.Silent);
    }

    private static Pvm Dilated(string name, IReadOnlyList<Complex[][]> effects, Func<int, string> label, Work work)
    {
        var (basis, indices) = Povm.From(effects, work).Dilate(work);
        return new Pvm(name, [basis], [.. indices.Select(index => index is int effect ? label(effect) : null)]);
    }

    private static void CheckQubits(int qubits, string name, int least)
    {
        if (qubits < least)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                Invariant($"-Qubits is {qubits}, and {name} needs at least {least}.")
            );
        Limits.Check(qubits, Limits.Qubits, "The target's qubits", "Ask for at most that many.");
    }
}
