using System.Diagnostics;
using QFidelity.Tests.Support;

namespace QFidelity.Benchmarks;

/// <summary>
/// Measurements that keep the state: how often their intervals hold, and what a round of a code costs.
/// </summary>
internal sealed class RoundsSuite : ISuite
{
    private const int Repeats = 200;
    private static readonly Accuracy Coarse = new(0.03, 0.9);
    private static readonly Accuracy Fine = new(0.01, 0.95);

    public void Run()
    {
        Console.WriteLine(
            "| distance | shots | seconds | ms a shot | seconds to diagnose | worst data qubit "
                + "|\n|--:|--:|--:|--:|--:|---|"
        );
        foreach (int distance in (int[])[3, 11, 25])
            Cost(distance);

        Console.WriteLine(
            $"\n| target, {Repeats} runs at ±0.03 and 90% | F | covered | outcomes alone | covered | median shots "
                + $"|\n|---|--:|--:|--:|--:|--:|"
        );
        Coverage(Catalogue.Keeping(Catalogue.FromStabilizers(["ZZ"], Work.Silent), null, Work.Silent));
        Coverage(Catalogue.Keeping(Catalogue.Ejm(1), null, Work.Silent));
        Coverage(Round(3));
    }

    private static Pvm Round(int distance)
    {
        Wiring wiring = SyndromeCircuits.SurfaceCodeRound(distance).Wiring(Work.Silent)!;
        return new Pvm($"distance-{distance} round", [new KeepingSource(wiring, outputs: null, Work.Silent)]);
    }

    /// <summary>The middle data qubit has a fault in 6% of the shots, and all the others together in 3%.</summary>
    private static void Cost(int distance)
    {
        int qubits = distance * distance;
        double[] flips = [.. Enumerable.Range(0, qubits).Select(qubit => qubit == qubits / 2 ? 0.04 : 0.02 / qubits)];

        var watch = Stopwatch.StartNew();
        FidelityEstimate estimate = Runs.Once(
            Runs.Device(Round(distance), new Noise { PreparationError = flips }),
            Fine,
            seed: 1
        );
        double seconds = watch.Elapsed.TotalSeconds;

        watch.Restart();
        CheckError worst = CheckErrors.Find(estimate, Work.Silent, top: 1)[^1];
        Console.WriteLine(
            $"| {distance} | {estimate.Shots:N0} | {seconds:F2} | {1000 * seconds / estimate.Shots:F3} | "
                + $"{watch.Elapsed.TotalSeconds:F2} | {worst.Qubit} (true: "
                + $"{qubits / 2}), {worst.ErrorRate:F3} ± {worst.StandardError:F3} |"
        );
    }

    private static void Coverage(Pvm target)
    {
        var noise = new Noise
        {
            GateError = 0.004,
            Dephasing = 0.005,
            ReadoutError = [0.01],
        };
        SimulatedDevice device = Runs.Device(target, noise);
        double truth = device.ExactFidelity!.Value;
        double outcomes = Runs.Device(target.OutcomeTarget!, noise).ExactFidelity!.Value;

        FidelityEstimate[] runs = Runs.Repeat(Repeats, device, Coarse);
        int covered = runs.Count(run => run.Lower <= truth && truth <= run.Upper);
        int outcomesCovered = runs.Count(run => run.OutcomeLower <= outcomes && outcomes <= run.OutcomeUpper);
        Console.WriteLine(
            $"| {target.Name} | {truth:F4} | {covered} | {outcomes:F4} | {outcomesCovered} | "
                + $"{runs.Median(run => run.Shots):N0} |"
        );
    }
}
