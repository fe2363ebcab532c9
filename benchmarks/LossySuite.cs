using QFidelity.Tests.Support;

namespace QFidelity.Benchmarks;

/// <summary>Bell analysers that lose shots. Its two tables also end the suites Shots and Coverage.</summary>
internal sealed class LossySuite : ISuite
{
    private const int ShotsRepeats = 200;
    private const int CoverageRepeats = 2000;
    private const double Confidence = 0.9;

    public void Run()
    {
        Shots();
        Coverage();
    }

    public static void Shots()
    {
        Console.WriteLine(
            $"\nAnalysers that announce Psi+ and Psi-: medians of {ShotsRepeats} runs to ±0.01 at 95%.\n"
        );
        Console.WriteLine(
            "| F | success | events of a run | normal approximation | ratio | batches | events of a plan | its "
                + "half-width |"
        );
        Console.WriteLine("|--:|--:|--:|--:|--:|--:|--:|--:|");
        Analyser[] analysers =
        [
            new(0.9, Leak: 0, Loss: 0.2),
            new(0.9, Leak: 0, Loss: 1 - Math.Sqrt(2e-6)),
            new(0.8, Leak: 0.02),
        ];
        foreach (Analyser analyser in analysers)
        {
            var accuracy = new Accuracy(0.01, 0.95);
            SimulatedDevice device = analyser.Device();
            FidelityEstimate[] runs = Runs.Repeat(ShotsRepeats, device, accuracy);
            var options = new PlanOptions
            {
                ExpectedFidelity = analyser.Fidelity,
                ExpectedSuccess = analyser.Success,
                MaxShots = Limits.Shots,
                Passes = 1,
            };
            FidelityEstimate[] plans = Runs.EachSeed(ShotsRepeats, seed => RunPlan(device, options, seed));

            // An event scores 1 or −1/2, so its variance is (1 − F)(F + 1/2).
            double normal =
                Math.Pow(1.96 / accuracy.Precision, 2) * (1 - analyser.Fidelity) * (analyser.Fidelity + 0.5);
            double events = runs.Median(run => run.Events!.Value);
            Console.WriteLine(
                $"| {analyser.Fidelity:F3} | {analyser.Success:G2} | {events:N0} | {normal:N0} | "
                    + $"{events / normal:F2} | {runs.Median(run => run.Batches)} | "
                    + $"{plans.Median(plan => plan.Events!.Value):N0} | "
                    + $"{plans.Median(plan => (plan.Upper - plan.Lower) / 2):F4} |"
            );
        }
    }

    public static void Coverage()
    {
        Console.WriteLine(
            $"\nAnalysers: the share of {CoverageRepeats:N0} intervals at 90% that hold F, and then the success "
                + $"probability.\n"
        );
        Console.WriteLine("| analyser | live run | table with trials | table with times |");
        Console.WriteLine("|---|--:|--:|--:|");
        Row("detectors that differ threefold", new(PlusEfficiency: 1.0 / 3), events: 1500);
        Row("V photons lost twice as often", new(VerticalTransmission: 0.5, Loss: 0.2), events: 1500);
        Row(
            "both, with 20 events in all",
            new(PlusEfficiency: 1.0 / 3, VerticalTransmission: 0.5, Loss: 0.8),
            events: 20
        );
    }

    private static void Row(string name, Analyser analyser, double events)
    {
        SimulatedDevice device = analyser.Device();
        long trials = (long)(events / analyser.Success);
        var options = new PlanOptions { Accuracy = new(0.02, Confidence), MaxShots = trials };
        var request = new RunRequest(Analyser.Target, device, options, PreparationError.None(2));
        var estimator = new CountEstimator(Analyser.Target, null, Confidence, PreparationError.None(2));
        CountSet Table(int seed) => Analyser.Table(device, row => trials / 72 * (1 + row % 3), seed);

        string[] cells =
        [
            name,
            Shares(seed => Estimator.Run(request, seed, null, Work.Silent)),
            Shares(seed => estimator.Estimate(Table(seed), [], Work.Silent)),
            Shares(seed => estimator.Estimate(Analyser.EventsOnly(Table(seed), withExposures: true), [], Work.Silent)),
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");

        string Shares(Func<int, FidelityEstimate> estimate)
        {
            FidelityEstimate[] estimates = Runs.EachSeed(CoverageRepeats, estimate);
            double ofFidelity = estimates.Average(one => one.Interval.Holds(analyser.Fidelity) ? 100 : 0);
            double? ofSuccess = estimates.Average(one =>
                one.Evidence.Success is { } success ? (success.Holds(analyser.Success) ? 100 : 0) : (double?)null
            );
            return ofSuccess is null ? $"{ofFidelity:F1}%" : $"{ofFidelity:F1}%, {ofSuccess:F1}%";
        }
    }

    private static FidelityEstimate RunPlan(SimulatedDevice device, PlanOptions options, int seed)
    {
        FidelityPlan plan = Planner.Plan(Analyser.Target, options with { Seed = seed }, Work.Silent);
        CountSet counts = Estimator.Execute(plan, device, seed, null, Work.Silent);
        return new CountEstimator(plan.Pvm, plan, plan.Confidence, PreparationError.None(2)).Estimate(
            counts,
            [],
            Work.Silent
        );
    }
}
