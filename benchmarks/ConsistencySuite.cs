using System.Diagnostics;

namespace QFidelity.Benchmarks;

/// <summary>
/// How often honest counts are called inconsistent, how often swapped rows are named, and what the checks cost.
/// </summary>
internal sealed class ConsistencySuite : ISuite
{
    private const int RunsEach = 50;

    private static readonly long[] Shots = [200, 2000, 30_000, 1_000_000];

    private static readonly Noise[] Noises =
    [
        new(),
        new() { Depolarizing = 0.1 },
        new()
        {
            Misalignment = 0.3,
            AmplitudeDamping = 0.08,
            ReadoutError = [0.01, 0.06],
        },
        new() { Depolarizing = 0.7 },
    ];

    public void Run()
    {
        Pvm[] targets =
        [
            Catalogue.Bell(),
            Catalogue.Ejm(0),
            Catalogue.Ejm(Math.PI / 3),
            Catalogue.Ghz(3),
            Catalogue.Sic(),
        ];
        Console.WriteLine(
            $"Honest counts: runs called inconsistent / with a test, of {RunsEach * Noises.Length} on four devices"
        );
        Console.WriteLine($"{"target", -12} {"shots", 9} {"live", 10} {"planned", 10} {"other warnings", 15}");
        foreach (Pvm target in targets)
        {
            foreach (long shots in Shots)
                FalseAlarms(target, shots);
        }

        Swaps(0);
        Swaps(Math.PI / 3);
        foreach (Pvm target in targets)
            Cost(target);
    }

    private static FidelityPlan Plan(Pvm target, long shots) =>
        Planner.Plan(target, new PlanOptions { Shots = shots, Seed = 1 }, Work.Silent);

    private static FidelityEstimate Score(FidelityPlan plan, CountSet counts) =>
        WarningLog.Keep(Work.Silent, work =>
            new PlanEstimator(plan, 0.95, PreparationError.None(plan.Pvm.Qubits), work).Estimate(counts, [])
        );

    private static CountSet Take(FidelityPlan plan, Device device, long seed) =>
        Estimator.Execute(plan, device, seed, null, Work.Silent);

    private static void FalseAlarms(Pvm target, long shots)
    {
        FidelityPlan plan = Plan(target, shots);
        List<FidelityEstimate> live = [];
        List<FidelityEstimate> planned = [];
        foreach (SimulatedDevice device in Noises.Select(noise => Runs.Device(target, noise)))
        {
            var options = new PlanOptions { Accuracy = new Accuracy(1e-6, 0.95), MaxShots = shots };
            var request = new RunRequest(target, device, options, PreparationError.None(target.Qubits), null);
            for (int seed = 1; seed <= RunsEach; seed++)
            {
                live.Add(Estimator.Run(request, seed, null, Work.Silent));
                planned.Add(Score(plan, Take(plan, device, seed)));
            }
        }

        int otherWarnings = planned.Count(estimate => estimate.Consistent != false && estimate.Warnings.Count > 0);
        Console.WriteLine(
            $"{target.Name, -12} {shots, 9:N0} {Tally(live), 10} {Tally(planned), 10} {otherWarnings, 15}"
        );

        static string Tally(List<FidelityEstimate> runs) =>
            $"{runs.Count(run => run.Consistent == false)} / {runs.Count(run => run.Consistent is not null)}";
    }

    /// <summary>Every pair of a plan's preparations in turn.</summary>
    private static void Swaps(double theta)
    {
        Pvm target = Catalogue.Ejm(theta);
        FidelityPlan plan = Plan(target, 60_000);
        CountSet counts = Take(plan, Runs.Device(target, new Noise { Depolarizing = 0.1 }), 1);
        double honest = Score(plan, counts).RawFidelity;
        Preparation[] all = [.. counts.Keys.Select(key => key.Preparation)];
        RowPair[] pairs = [.. all.SelectMany((one, index) => all.Take(index).Select(other => new RowPair(one, other)))];
        int found = 0;
        int named = 0;
        double largestUnseenShift = 0;
        foreach (RowPair pair in pairs)
        {
            var swapped = new CountSet();
            foreach (FitRow row in FitRow.OfTrials(counts))
                swapped.Add(row.Swapped(pair).Key, counts.Of(row.Key));

            FidelityEstimate estimate = Score(plan, swapped);
            bool isNamed = estimate.Warnings.Any(warning => warning.Contains($"{pair}", StringComparison.Ordinal));
            found += estimate.Consistent == false ? 1 : 0;
            named += isNamed ? 1 : 0;
            if (estimate.Consistent != false && !isNamed)
                largestUnseenShift = Math.Max(
                    largestUnseenShift,
                    Math.Abs(estimate.RawFidelity - honest) / estimate.Interval.HalfWidth
                );
        }

        Console.WriteLine(
            $"{target.Name}, 60,000 shots: of {pairs.Length} swaps, {found} are inconsistent and {named} named; "
                + $"one that is neither moves F by at most {largestUnseenShift:F2} half-widths"
        );
    }

    private static void Cost(Pvm target)
    {
        SimulatedDevice device = Runs.Device(target, new Noise { Depolarizing = 0.1 });
        var clock = Stopwatch.StartNew();
        FidelityEstimate[] estimates =
        [
            .. Enumerable.Range(1, 200).Select(seed => Runs.Once(device, new Accuracy(0.01, 0.95), seed)),
        ];
        TimeSpan whole = clock.Elapsed;

        clock.Restart();
        foreach (FidelityEstimate estimate in estimates)
            new CountCheck(target, estimate.Evidence.Counts, estimate.Interval)
            {
                IsLive = true,
                IsSimulated = true,
            }.Run(Work.Silent);
        Console.WriteLine(
            $"{target.Name}: the checks take {clock.Elapsed / whole:P0} of a simulated run, "
                + $"{clock.Elapsed.TotalMilliseconds / estimates.Length:F2} ms"
        );
    }
}
