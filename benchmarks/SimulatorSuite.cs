using System.Diagnostics;
using QFidelity.Tests.Support;

namespace QFidelity.Benchmarks;

/// <summary>
/// One round on each engine of the simulator, from making the device to its last answer, and then its exact fidelity.
/// </summary>
internal sealed class SimulatorSuite : ISuite
{
    public void Run()
    {
        Noise gates = new() { GateError = 1e-3, ReadoutError = [1e-3, 3e-3] },
            damping = new() { AmplitudeDamping = 0.01, Depolarizing = 0.1 };
        Console.WriteLine("| target | noise | settings | shots each | round, s | ExactFidelity, s |");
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
    }

    /// <summary>
    /// Inputs are eigenstates of the target's own strings where it is a stabilizer one, and on random axes otherwise.
    /// </summary>
    private static void Row(Pvm target, Noise noise, int count, long shots)
    {
        var random = new SeededRandom(1, RandomStream.Plan);
        Setting[] settings =
        [
            .. Enumerable
                .Range(1, count)
                .Select(id => new Setting(
                    target,
                    id,
                    Draw.Eigenstates(PauliString.FromLetters(Letters()), 1, random).Single().Key,
                    shots
                )),
        ];

        var watch = Stopwatch.StartNew();
        new SimulatedDevice(target, noise, Work.Silent).Run(settings, 1, (_, _) => { }, Work.Silent);
        double round = watch.Elapsed.TotalSeconds;
        watch.Restart();
        string exact = new SimulatedDevice(target, noise, Work.Silent).ExactFidelity is null
            ? "null"
            : $"{watch.Elapsed.TotalSeconds:F2}";
        Console.WriteLine($"| {target} | {noise} | {count:N0} | {(double)shots:G3} | {round:F2} | {exact} |");

        string Letters() =>
            target.Form is StabilizerBlock block
                ? block.DrawStrings(null, 1, random, Work.Silent).Single().Letters
                : string.Concat(Enumerable.Range(0, target.Qubits).Select(_ => "XYZ"[random.Next(3)]));
    }
}
