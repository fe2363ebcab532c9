namespace QFidelity.Tests.Support;

/// <summary>What the simulator's tests share.</summary>
internal static class Simulated
{
    public static Noise OnlyPauli { get; } =
        new()
        {
            PreparationError = [0.02],
            Dephasing = 0.04,
            Depolarizing = 0.06,
            GateError = 0.03,
            SingleQubitGateError = 0.01,
            ReadoutError = [0.01, 0.07],
        };

    public static Noise AllNoise { get; } = OnlyPauli with { Misalignment = 0.3, AmplitudeDamping = 0.08 };

    /// <summary>A machine of three qubits in a line.</summary>
    public static Noise Calibrated { get; } =
        new()
        {
            Calibration = new(
                "lab/line.json",
                [new(0.01, 0.02), new(0.03, 0.04), new(0.05, 0.06)],
                [
                    new("sx", [0], 0.001),
                    new("sx", [1], 0.002),
                    new("sx", [2], 0.003),
                    new("cx", [0, 1], 0.03),
                    new("cx", [1, 2], 0.06),
                ]
            ),
        };

    public static SimulatedDevice Device(Pvm target, Noise noise) => new(target, noise, Work.Silent);

    public static Noise WithoutGateNoise(this Noise noise) => noise with { GateError = 0, SingleQubitGateError = 0 };

    public static Pvm Stabilizers(params string[] generators) => Catalogue.FromStabilizers(generators, Work.Silent);

    /// <summary>Gates on a register q. The qubits listed are read, or all if none are.</summary>
    public static Pvm Gated(int qubits, string gates, int[]? measured = null, int[]? ancillas = null)
    {
        measured ??= [.. Enumerable.Range(0, qubits)];
        string text =
            $"OPENQASM 2.0; include \"qelib1.inc\"; qreg q[{qubits}]; creg c[{measured.Length}]; id q; "
            + $"{gates} {string.Concat(measured.Select((qubit, bit) => $"measure q[{qubit}] -> c[{bit}];"))}";
        return Catalogue.FromCircuit("Gated", BruteForce.Read(text), ancillas ?? [], Work.Silent);
    }

    /// <summary>Random gates that link every qubit, then a readout of some in a random order.</summary>
    public static Pvm RandomCircuit(Random random, int qubits, int bits, bool clifford)
    {
        string[] single = clifford ? ["h", "s", "sx", "x", "y"] : ["h", "t", "ry(0.7)", "u3(0.4,1.9,-0.8)"],
            pairs = clifford ? ["cx", "cz", "cy"] : ["cx", "crx(1.1)"];
        string One() => $"{single[random.Next(single.Length)]} q[{random.Next(qubits)}];";
        string gates = string.Concat(
            Enumerable
                .Range(0, 2 * (qubits - 1))
                .Select(step => 1 + step % (qubits - 1))
                .Select(qubit =>
                    $"{One()} {One()} {pairs[random.Next(pairs.Length)]} q[{random.Next(qubit)}], q[{qubit}]; {One()}"
                )
        );
        return Gated(qubits, gates, [.. Enumerable.Range(0, qubits).OrderBy(_ => random.Next()).Take(bits)]);
    }

    public static string RandomPreparation(Random random, int qubits) =>
        string.Concat(Enumerable.Range(0, qubits).Select(_ => $"{"XYZ"[random.Next(3)]}{"+-"[random.Next(2)]}"));

    public static List<IReadOnlyList<OutcomeCount>> Run(
        this Device device,
        IEnumerable<Setting> settings,
        long seed = 1
    )
    {
        List<IReadOnlyList<OutcomeCount>> answers = [];
        device.Run(
            [.. settings],
            seed,
            (setting, counts) =>
            {
                Assert.Equal(setting.Shots, counts.Sum(count => count.Shots));
                Assert.Equal(
                    counts.Count,
                    counts.Where(count => count.Shots > 0).DistinctBy(count => count.Outcome).Count()
                );
                answers.Add(counts);
            },
            Work.Silent
        );
        return answers;
    }

    /// <summary>The counts of so many settings of one preparation.</summary>
    public static List<OutcomeCount> Counts(
        this SimulatedDevice device,
        string preparation,
        long shots,
        int settings = 1,
        Pvm? target = null
    ) =>
        [
            .. device
                .Run(
                    Enumerable
                        .Range(1, settings)
                        .Select(id => new Setting(
                            target ?? device.SimulatedTarget,
                            id,
                            Preparation.Parse(preparation),
                            shots
                        ))
                )
                .SelectMany(answer => answer),
        ];

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-9);

    /// <summary>Within five standard errors, and two shots for an event so rare that the normal law fails.</summary>
    public static void AssertRate(double chance, double hits, double shots)
    {
        double slack = chance is < 1e-14 or > 1 - 1e-14
            ? 1e-14 * shots
            : 5 * Math.Sqrt(shots * chance * (1 - chance)) + 2;
        Assert.InRange(hits, shots * chance - slack, shots * chance + slack);
    }

    /// <summary>
    /// Checks each outcome's rate, and each parity's, which shows a small shift shared by many outcomes.
    /// </summary>
    public static void AssertDrawnFrom(double[] chances, IEnumerable<OutcomeCount> counts)
    {
        double[] hits = new double[chances.Length];
        foreach (var (outcome, count) in counts)
            hits[outcome.Number << outcome.Final.Length | outcome.Final.Number] += count;
        double shots = hits.Sum();
        for (int number = 0; number < chances.Length; number++)
        {
            AssertRate(chances[number], hits[number], shots);
            AssertRate(Odd(chances, number), Odd(hits, number), shots);
        }

        static double Odd(double[] values, int mask) =>
            values.Where((_, outcome) => int.IsOddInteger(int.PopCount(outcome & mask))).Sum();
    }
}
