using QFidelity.Tests.Support;

namespace QFidelity.Benchmarks;

/// <summary>How often intervals hold the exact fidelity, in live runs and in fixed plans.</summary>
internal sealed class CoverageSuite : ISuite
{
    private const int Repeats = 2000;
    private static readonly Accuracy Accuracy = new(0.05, 0.9);

    public void Run()
    {
        (string Name, Noise Noise)[] devices =
        [
            ("perfect", new()),
            ("depolarizing 0.1", new() { Depolarizing = 0.1 }),
            ("misalignment 0.4", new() { Misalignment = 0.4 }),
            ("damping 0.1, readout 0.01 and 0.08", new() { AmplitudeDamping = 0.1, ReadoutError = [0.01, 0.08] }),
            ("random POVM", RandomEffects.For(Catalogue.Bell(), seed: 1)),
            ("stuck on 00", new() { ReadoutError = [0, 1] }),
        ];
        Pvm bell = Catalogue.Bell(),
            ejm = Catalogue.Ejm(Math.PI / 3);
        Console.WriteLine(
            $"Share of {Repeats} intervals at {100 * Accuracy.Confidence}% that hold the exact fidelity.\n"
        );
        Console.WriteLine(
            "| device | Bell run | EJM run | Bell plan | EJM plan, 100 shots a setting | EJM plan, 10 settings | "
                + "drift warnings |\n|---|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var (name, noise) in devices)
        {
            var (first, second) = (Runs.Device(bell, noise), Runs.Device(ejm, noise));
            var (bellRuns, ejmRuns) = (Runs.Repeat(Repeats, first, Accuracy), Runs.Repeat(Repeats, second, Accuracy));
            Console.WriteLine(
                $"| {name} | {Share(bellRuns, first)} | {Share(ejmRuns, second)} | "
                    + $"{Planned(first, new() { Accuracy = Accuracy })} "
                    + $"| {Planned(second, new() { Accuracy = Accuracy, ShotsPerSetting = 100 })} | "
                    + $"{Planned(second, new() { Accuracy = Accuracy, MaxSettings = 10 })} "
                    + $"| {bellRuns.Concat(ejmRuns).Count(run => run.Drifted)} |"
            );
        }

        var flipping = Runs.Device(bell, new() { Depolarizing = 0.1, PreparationError = [0.03] });
        var (plain, corrected) = (
            Runs.Repeat(Repeats, flipping, Accuracy),
            Runs.Repeat(Repeats, flipping, Accuracy, correction: 0.03)
        );
        Console.WriteLine(
            $"\nBell with F = {flipping.ExactFidelity:F3} and 3% preparation error: "
                + $"median {plain.Median(run => run.Fidelity):F3} and coverage {Share(plain, flipping)} "
                + $"uncorrected; {corrected.Median(run => run.Fidelity):F3} and {Share(corrected, flipping)} corrected."
        );
    }

    private static string Share(IEnumerable<FidelityEstimate> runs, SimulatedDevice device) =>
        $"{100 * runs.Average(run => device.ExactFidelity >= run.Lower - 1e-12 && device.ExactFidelity <= run.Upper + 1e-12 ? 1 : 0):F1}%";

    private static string Planned(SimulatedDevice device, PlanOptions options) =>
        Share(
            ParallelEnumerable
                .Range(1, Repeats)
                .Select(seed =>
                {
                    FidelityPlan plan = Planner.Plan(device.SimulatedTarget, options with { Seed = seed }, Work.Silent);
                    return new PlanEstimator(
                        plan,
                        plan.Confidence,
                        PreparationError.None(device.Qubits),
                        Work.Silent
                    ).Estimate(Estimator.Execute(plan, device, seed, null, Work.Silent), []);
                })
                .ToList(),
            device
        );
}
