using QFidelity.Tests.Support;

namespace QFidelity.Benchmarks;

/// <summary>
/// How often intervals hold the exact fidelity: in live runs, in fixed plans and in tables without a plan.
/// </summary>
internal sealed class CoverageSuite : ISuite
{
    private const int Repeats = 5000;
    private const double Confidence = 0.9;
    private static readonly Accuracy Coarse = new(0.05, Confidence);
    private static readonly Accuracy Fine = new(0.02, Confidence);
    private static readonly Pvm Bell = Catalogue.Bell();
    private static readonly Pvm Ejm = Catalogue.Ejm(Math.PI / 3);

    public void Run()
    {
        Console.WriteLine($"Share of {Repeats:N0} intervals at {100 * Confidence}% that hold the exact fidelity.\n");
        Console.WriteLine(
            "| device | Bell run | EJM run | Bell plan | EJM plan, 100 shots a setting | EJM plan, 10 settings | "
                + "Bell table | drift warnings |"
        );
        Console.WriteLine("|---|--:|--:|--:|--:|--:|--:|--:|");
        Row("perfect", new());
        Row("depolarizing 0.1", new() { Depolarizing = 0.1 });
        Row("misalignment 0.4", new() { Misalignment = 0.4 });
        Row("damping 0.1, readout 0.01 and 0.08", new() { AmplitudeDamping = 0.1, ReadoutError = [0.01, 0.08] });
        Row("random POVM", RandomEffects.For(Bell, seed: 1));
        Row("stuck on 00", new() { ReadoutError = [0, 1] });
        Row("rare errors: readout 0.005", new() { ReadoutError = [0.005] });

        JustUnderAThreshold();
        FaultyPreparations();
        LossySuite.Coverage();
    }

    private static void Row(string name, Noise noise)
    {
        SimulatedDevice bell = Runs.Device(Bell, noise);
        SimulatedDevice ejm = Runs.Device(Ejm, noise);
        FidelityEstimate[] bellRuns = Runs.Repeat(Repeats, bell, Fine);
        FidelityEstimate[] ejmRuns = Runs.Repeat(Repeats, ejm, Coarse);
        string[] cells =
        [
            name,
            Share(bellRuns, bell),
            Share(ejmRuns, ejm),
            Share(Runs.Plans(Repeats, bell, new() { Accuracy = Fine }), bell),
            Share(Runs.Plans(Repeats, ejm, new() { Accuracy = Coarse, ShotsPerSetting = 100 }), ejm),
            Share(Runs.Plans(Repeats, ejm, new() { Accuracy = Coarse, MaxSettings = 10 }), ejm),
            Share(Runs.Tables(Repeats, bell, new() { Accuracy = Fine, Shots = 2400 }), bell),
            $"{bellRuns.Concat(ejmRuns).Count(run => run.Drifted)}",
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");
    }

    private static void JustUnderAThreshold()
    {
        SimulatedDevice device = Runs.BellDevice(fidelity: 0.8999);
        Interval[] plans = Runs.Plans(Repeats, device, new() { Shots = 12_000 });
        double passed = plans.Average(interval => interval.Lower >= 0.9 ? 1 : 0);
        Console.WriteLine($"\nBell with F = 0.8999, 12,000-shot plans at 95%: {100 * passed:F1}% show at least 0.9.");
    }

    private static void FaultyPreparations()
    {
        SimulatedDevice device = Runs.Device(Bell, new() { Depolarizing = 0.1, PreparationError = [0.03] });
        FidelityEstimate[] plain = Runs.Repeat(Repeats, device, Coarse);
        FidelityEstimate[] corrected = Runs.Repeat(Repeats, device, Coarse, correction: 0.03);
        Console.WriteLine(
            $"\nBell with F = {device.ExactFidelity:F3} and 3% preparation error: median "
                + $"{plain.Median(run => run.Fidelity):F3} and coverage {Share(plain, device)} uncorrected; "
                + $"{corrected.Median(run => run.Fidelity):F3} and {Share(corrected, device)} corrected."
        );
    }

    private static string Share(FidelityEstimate[] runs, SimulatedDevice device) =>
        Share([.. runs.Select(run => run.Interval)], device);

    private static string Share(Interval[] intervals, SimulatedDevice device) =>
        $"{100 * intervals.Average(interval => interval.Holds(device.ExactFidelity!.Value) ? 1 : 0):F1}%";
}
