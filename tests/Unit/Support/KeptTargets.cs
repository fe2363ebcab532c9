using static QFidelity.Circuits.Instruction;

namespace QFidelity.Tests.Support;

/// <summary>Targets that keep their state.</summary>
internal static class KeptTargets
{
    public static Pvm Get(string name) =>
        name switch
        {
            "ZZ check" => Of(3, [On("cx", 0, 2), On("cx", 1, 2), new Measure(2, 0)], ancillas: [2]),
            "Tilted check" => Of(
                3,
                [Tilt(0.7), On("cx", 0, 2), On("cx", 1, 2), new Measure(2, 0), Tilt(-0.7)],
                ancillas: [2]
            ),
            "Teleport" => Of(3, Teleport(), ancillas: [1, 2], outputs: [2]),
            "Weak" => Of(2, [new Apply(Gates.Ry(0.9).Controlled(), [0, 1]), new Measure(1, 0)], ancillas: [1]),
            "Twice" => Of(
                2,
                [On("h", 0), On("cy", 0, 1), new Measure(0, 1), new Measure(0, 0), On("s", 1)],
                outputs: [1, 0]
            ),
            "Readout" => Keeping(Catalogue.Computational(2)),
            "Bell" => Keeping(Catalogue.Bell()),
            "Signed checks" => Keeping(Simulated.Stabilizers("-YZX", "XXI")),
            "One output" => Keeping(Simulated.Stabilizers("YI"), [1]),
            "Ejm" => Keeping(Catalogue.Ejm(0.6)),
            "Vectors" => Keeping(Catalogue.Random(2, seed: 5, Work.Silent)),
            "Mixed" => Catalogue.Join([Keeping(Catalogue.Random(1, seed: 2, Work.Silent)), Get("ZZ check")]),
            _ => throw new ArgumentException(name),
        };

    public static Pvm Keeping(Pvm target, int[]? outputs = null) => Catalogue.Keeping(target, outputs, Work.Silent);

    public static Pvm Of(int wires, IReadOnlyList<Instruction> steps, int[]? ancillas = null, int[]? outputs = null) =>
        new(
            "Kept",
            [new KeepingSource(Wiring.Of(new DynamicCircuit(wires, steps), ancillas ?? []), outputs, Work.Silent)]
        );

    public static Apply On(string gate, params int[] qubits) => new(Gates.Named(gate), qubits);

    public static Instruction[] Teleport() =>
        [
            On("h", 1),
            On("cx", 1, 2),
            On("cx", 0, 1),
            On("h", 0),
            new Measure(0, 0),
            new Measure(1, 1),
            On("x", 2) with
            {
                Condition = Condition.BitIs(1, true),
            },
            On("z", 2) with
            {
                Condition = Condition.BitIs(0, true),
            },
        ];

    /// <summary>One round of the rotated surface code, with each ancilla read and reset.</summary>
    public static Pvm SurfaceCodeRound(int distance)
    {
        Wiring round = SyndromeCircuits.SurfaceCodeRound(distance).Wiring(Work.Silent)!;
        return Of(
            round.Circuit.Qubits,
            [.. round.Circuit.Instructions, .. round.Ancillas.Select(wire => new Reset(wire))],
            round.Ancillas
        );
    }

    private static Apply Tilt(double angle) => new(Gates.Ry(angle), [0]);
}
