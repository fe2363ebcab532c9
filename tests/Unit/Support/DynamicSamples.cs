namespace QFidelity.Tests.Support;

/// <summary>Circuits with mid-circuit measurements, as targets and as devices.</summary>
internal static class DynamicSamples
{
    public const string Teleport =
        "h q[1]; cx q[1],q[2]; cx q[0],q[1]; h q[0]; c[0] = measure q[0]; c[1] = measure q[1]; if (c[1]) x q[2]; "
        + "if (c[0]) z q[2];";

    public const string BellChecks =
        "h q[2]; cx q[2],q[0]; cx q[2],q[1]; h q[2]; c[0] = measure q[2]; reset q[2]; cx q[0],q[2]; cx q[1],q[2]; "
        + "c[1] = measure q[2];";

    /// <summary>OpenQASM 3 statements on the registers q and c.</summary>
    public static DynamicCircuit Qasm(int qubits, int bits, string statements) =>
        QasmReader.Read(
            $"OPENQASM 3.0; include \"stdgates.inc\"; qubit[{qubits}] q; bit[{bits}] c; {statements}",
            "sample.qasm",
            Work.Silent
        );

    public static Pvm Keeping(DynamicCircuit circuit, int[] ancillas, int[]? outputs = null) =>
        new("Keeping", [new KeepingSource(Wiring.Of(circuit, ancillas), outputs, Work.Silent)]);

    public static Pvm Judged(DynamicCircuit circuit, int[] ancillas) =>
        new("Judged", [new DynamicSource(Wiring.Of(circuit, ancillas), Work.Silent)]);

    public static Noise Running(this Noise noise, DynamicCircuit circuit) =>
        noise with
        {
            Circuit = new DeviceCircuit("device", circuit),
        };

    public static SettingKey RandomKey(Random random, Pvm target)
    {
        string axes = string.Concat(Enumerable.Range(0, target.OutputQubits).Select(_ => "XYZ"[random.Next(3)]));
        return SettingKey.Parse($"{Simulated.RandomPreparation(random, target.Qubits)} {axes}".TrimEnd());
    }

    /// <summary>A round of the rotated surface code that keeps its data qubits.</summary>
    public static Pvm KeptSurfaceCodeRound(int distance)
    {
        Wiring round = SyndromeCircuits.SurfaceCodeRound(distance).Wiring(Work.Silent)!;
        return Keeping(round.Circuit, round.Ancillas);
    }

    /// <summary>Every kind of instruction at random, on every wire. It need not be a valid target.</summary>
    public static DynamicCircuit Random(Random random, int wires, int bits, bool clifford)
    {
        string[] singles = clifford ? ["h", "s", "sx", "y"] : ["h", "t", "sx"];
        string[] conditionals = clifford ? ["x", "y", "z"] : ["h", "x"];
        List<Instruction> steps = [];
        for (int bit = 0; bit <= bits; bit++)
        {
            int[] order = [.. Enumerable.Range(0, wires).OrderBy(_ => random.Next())];
            for (int at = 1; at < wires; at++)
            {
                steps.Add(new Instruction.Apply(OneOf(singles), [order[at]]));
                steps.Add(new Instruction.Apply(OneOf(["cx", "cz", "cy"]), [order[at], order[at - 1]]));
            }

            steps.Add(new Instruction.Noise(new([new("XZY", 0.02), new("IYY", 0.03)]), order[..3]));
            steps.Add(
                new Instruction.Noise(
                    new([new("XI", 0.01), new("YI", 0.02), new("ZZ", 0.03), new("IY", 0.01), new("XZ", 0.02)]),
                    order[1..3]
                )
            );
            if (bit == bits)
                break;

            steps.Add(new Instruction.Measure(order[0], bit, FlipChance: 0.04));
            if (random.Next(3) == 0)
                steps.Add(
                    random.Next(2) == 0
                        ? new Instruction.Reset(order[random.Next(2)])
                        : new Instruction.Measure(order[1], Bit: null)
                );
            if (random.Next(3) > 0)
                steps.Add(
                    new Instruction.Apply(
                        OneOf(conditionals),
                        [order[2]],
                        new Condition.Parity([.. new[] { bit, random.Next(bit + 1) }.Distinct()], random.Next(2) == 0)
                    )
                );
        }

        return new DynamicCircuit(wires, steps);

        Gate OneOf(string[] names) => Gates.Named(names[random.Next(names.Length)]);
    }
}
