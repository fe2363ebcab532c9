namespace QFidelity.Benchmarks;

/// <summary>The shots that Optimized takes, beside the least possible and its own prediction.</summary>
internal sealed class ShotsSuite : ISuite
{
    private const int Repeats = 200;
    private static readonly Noise Nominal = new() { Depolarizing = 0.1 };
    private static readonly Accuracy Coarse = new(0.1, 0.9);
    private static readonly Accuracy Fine = new(0.01, 0.95);

    public void Run()
    {
        Case[] cases =
        [
            new(Catalogue.Bell(), Limit: 4_106),
            new(Catalogue.Ghz(3), Limit: null),
            new(Catalogue.Ejm(0), Limit: 26_507),
            new(Catalogue.Ejm(Math.PI / 3), Limit: 12_026),
            new(Catalogue.Ejm(1.5), Limit: 4_275),
            new(Catalogue.Random(3, 1, Work.Silent), Limit: null),
        ];
        Console.WriteLine($"{Repeats} runs at depolarizing 0.1.\n");
        Console.WriteLine(
            "| target | accuracy | median shots | to the limit | mean shots | most | predicted | Efficient | "
                + "circuits | batches (most) | drift warnings |"
        );
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
        foreach (var (target, limit) in cases)
        {
            LiveRow(target, Coarse, limit: null);
            LiveRow(target, Fine, limit);
        }

        Console.WriteLine(
            "\n| target | half-width of a 12,000-shot plan | to the limit | of its counts as a table | shots of "
                + "the default plan |"
        );
        Console.WriteLine("|---|--:|--:|--:|--:|");
        foreach (var (target, limit) in cases.Where(entry => entry.Limit is not null))
            PlanRow(target, limit!.Value);

        OtherDevices();
        LossySuite.Shots();
    }

    private static void LiveRow(Pvm target, Accuracy accuracy, double? limit)
    {
        var runs = Runs.Repeat(Repeats, Runs.Device(target, Nominal), accuracy);
        double shots = runs.Median(run => run.Shots);
        string[] cells =
        [
            $"{target}",
            $"±{accuracy.Precision} at {100 * accuracy.Confidence}%",
            $"{shots:N0}",
            $"{shots / limit:F2}",
            $"{runs.Average(run => run.Shots):N0}",
            $"{runs.Max(run => run.Shots):N0}",
            $"{Cost(Protocol.Optimized):N0}",
            $"{Cost(Protocol.Efficient):N0}",
            $"{runs.Median(run => run.SettingCount):N0}",
            $"{runs.Median(run => run.Batches)} ({runs.Max(run => run.Batches)})",
            $"{runs.Count(run => run.Drifted)}",
        ];
        Console.WriteLine($"| {string.Join(" | ", cells)} |");

        double Cost(Protocol protocol) => Costs.Of(target, protocol, accuracy, Work.Silent).ExpectedShots;
    }

    private static void PlanRow(Pvm target, double limit)
    {
        const long Shots = 12_000;
        SimulatedDevice device = Runs.Device(target, Nominal);
        double planned = Runs.Plans(Repeats, device, new() { Shots = Shots }).Median(interval => interval.HalfWidth);
        double table = Runs.Tables(Repeats, device, new() { Shots = Shots }).Median(interval => interval.HalfWidth);

        // The limit for a half-width ε goes as 1/ε².
        double toLimit = Shots / (limit * Math.Pow(Fine.Precision / planned, 2));
        long sized = Planner.Plan(target, new(), Work.Silent).Shots;
        Console.WriteLine($"| {target} | {planned:G3} | {toLimit:F2} | {table:G3} | {sized:N0} |");
    }

    private static void OtherDevices()
    {
        Console.WriteLine("\n| Bell device | asked | median shots | result |\n|---|---|--:|---|");
        var poor = Runs.Repeat(2000, Runs.BellDevice(0.55), Coarse);
        double within = poor.Average(run => run.Shots <= 400 ? 1 : 0);
        Console.WriteLine(
            $"| F = 0.55 | ±0.1 at 90% | {poor.Median(run => run.Shots):N0} | {100 * within:F0}% of runs take at "
                + $"most 400 |"
        );

        foreach (double fidelity in (double[])[1, 0.99])
        {
            var runs = Runs.Repeat(2000, Runs.BellDevice(fidelity), Fine);
            Console.WriteLine(
                $"| F = {fidelity} | ±0.01 at 95% | {runs.Median(run => run.Shots):N0} | in "
                    + $"{runs.Median(run => run.Batches)} batches |"
            );
        }

        foreach (double fidelity in (double[])[0.99, 0.95, 0.899, 0.8])
        {
            var runs = Runs.Repeat(2000, Runs.BellDevice(fidelity), Fine, threshold: 0.9);
            double passed = runs.Average(run => run.Lower >= 0.9 ? 1 : 0);
            Console.WriteLine(
                $"| F = {fidelity} | at least 0.9 at 95% | {runs.Median(run => run.Shots):N0} | {100 * passed:F1}% "
                    + $"pass, in {runs.Median(run => run.Batches)} batches |"
            );
        }
    }

    /// <param name="Target">The target.</param>
    /// <param name="Limit">z² σ² / ε² for ±0.01 at 95%, at the least variance of any unbiased estimator.</param>
    private sealed record Case(Pvm Target, double? Limit);
}
