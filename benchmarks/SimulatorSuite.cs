using QFidelity.Tests.Support;

namespace QFidelity.Benchmarks;

/// <summary>
/// One round on each engine of the simulator, from making the device to its last answer, and then its exact fidelity.
/// </summary>
internal sealed class SimulatorSuite : ISuite
{
    public void Run()
    {
        Noise gates = new() { GateError = 1e-3, ReadoutError = [1e-3, 3e-3] };
        Noise damping = new() { AmplitudeDamping = 0.01, Depolarizing = 0.1 };
        Console.WriteLine("| target | noise | settings | shots each | round, CPU s | ExactFidelity, CPU s |");
        Console.WriteLine("|---|---|---|---|---|---|");
        Row(Catalogue.Ejm(1), damping, 36, 10_000_000_000_000_000);
        Row(Catalogue.Random(6, 1, Work.Silent), damping, 30_000, 1);
        Row(Catalogue.Random(8, 1, Work.Silent), damping, 30_000, 1);
        Row(Catalogue.Random(10, 1, Work.Silent), damping, 1_000, 1);
        Row(Catalogue.Join([.. Enumerable.Repeat(Catalogue.Ejm(1), 20)]), gates, 30_000, 1);
        Row(Catalogue.Computational(1000), gates, 2_000, 1);
        Row(Catalogue.Ghz(8), damping with { GateError = 1e-3 }, 2_000, 1);
        Row(Catalogue.Ghz(11), damping with { GateError = 1e-3 }, 2_000, 1);
        Row(Catalogue.Ghz(16), gates, 10, 1_000_000_000);
        foreach (int qubits in (int[])[100, 1000, 5000])
            Row(Catalogue.Ghz(qubits), gates, 2_000, 1);
        Pvm surfaceCode = SyndromeCircuits.SurfaceCodeRound(5).Labelled("surface code, distance 5");
        Row(surfaceCode, gates, 100_000, 1);
        Row(surfaceCode, gates, 100, 10_000);
        Row(KeptRound(3), gates, 10_000, 1);
        Row(KeptRound(25), gates, 10_000, 1);
        Pvm analyser = Catalogue.Bell().Announcing(["Psi+", "Psi-"]);
        Row(analyser, new() { Loss = [0.999] }, 12, 1_000_000_000_000);
    }

    private static Pvm KeptRound(int distance)
    {
        Wiring round = SyndromeCircuits.SurfaceCodeRound(distance).Wiring(Work.Silent)!;
        return new Pvm($"surface code, distance {distance}, state kept", [new KeepingSource(round, null, Work.Silent)]);
    }

    private static void Row(Pvm target, Noise noise, int count, long shots)
    {
        var random = new SeededRandom(1, RandomStream.Plan);
        Setting[] settings =
        [
            .. Enumerable.Range(1, count).Select(id => new Setting(target, id, RandomKey(target, random), shots)),
        ];

        double start = CpuSeconds();
        new SimulatedDevice(target, noise, Work.Silent).Run(settings, 1, (_, _) => { }, Work.Silent);
        double afterRound = CpuSeconds();
        bool isKnown = new SimulatedDevice(target, noise, Work.Silent).ExactFidelity is not null;
        string exact = isKnown ? $"{CpuSeconds() - afterRound:F2}" : "null";
        Console.WriteLine(
            $"| {target} | {noise} | {count:N0} | {(double)shots:G3} | {afterRound - start:F2} | {exact} |"
        );
    }

    /// <summary>An eigenstate of one of a stabilizer target's own strings. Other targets get random axes.</summary>
    private static SettingKey RandomKey(Pvm target, SeededRandom random)
    {
        string letters =
            !target.KeepsState && target.Form is StabilizerBlock block
                ? block.DrawStrings(null, 1, random, Work.Silent).Single().Letters
                : RandomAxes(target.Qubits);
        SettingKey key = Draw.Eigenstates(PauliString.FromLetters(letters), 1, random).Single().Key;
        return target.KeepsState ? key with { Readout = Readout.Parse(RandomAxes(target.OutputQubits)) } : key;

        string RandomAxes(int qubits) => string.Concat(Enumerable.Range(0, qubits).Select(_ => "XYZ"[random.Next(3)]));
    }

    private static double CpuSeconds() => Environment.CpuUsage.TotalTime.TotalSeconds;
}
