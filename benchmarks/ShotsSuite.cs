namespace QFidelity.Benchmarks;

/// <summary>
/// The shots that Optimized takes, beside a reference model of the same protocol, the least possible, and its own
/// prediction.
/// </summary>
internal sealed class ShotsSuite : ISuite
{
    private const int Repeats = 200;
    private static readonly Accuracy Coarse = new(0.1, 0.9);
    private static readonly Accuracy Fine = new(0.01, 0.95);

    public void Run()
    {
        // The model's medians, and the normal approximation at the least variance of any unbiased estimator.
        (Pvm Target, double Coarse, double Fine, double? Limit)[] cases =
        [
            (Catalogue.Bell(), 132, 9_329, 4_106),
            (Catalogue.Ghz(3), 146, 10_622, null),
            (Catalogue.Ejm(0), 648, 79_204, 26_507),
            (Catalogue.Ejm(Math.PI / 3), 248, 26_581, 12_026),
            (Catalogue.Ejm(1.5), 135, 9_654, 4_275),
            (Catalogue.Random(3, 1, Work.Silent), 1_096, 130_132, null),
        ];
        Console.WriteLine($"Medians of {Repeats} runs at depolarizing 0.1.\n");
        Console.WriteLine(
            "| target | accuracy | shots | to the model | to the limit | predicted | Efficient | circuits | "
                + "batches (most) | drift warnings |\n|---|---|--:|--:|--:|--:|--:|--:|--:|--:|"
        );
        foreach (var (target, coarse, fine, limit) in cases)
        {
            Row(target, Coarse, coarse, null);
            Row(target, Fine, fine, limit);
        }

        Console.WriteLine("\n| Bell device | asked | median shots | result |\n|---|---|--:|---|");
        var poor = Runs.Repeat(2000, Bell(0.55), Coarse);
        Console.WriteLine(
            $"| F = 0.55 | ±0.1 at 90% | {poor.Median(run => run.Shots):N0} | "
                + $"{poor.Average(run => run.Shots <= 400 ? 1 : 0):P0} of runs take at most 400 |"
        );
        foreach (double fidelity in (double[])[0.99, 0.95, 0.899, 0.8])
        {
            var runs = Runs.Repeat(2000, Bell(fidelity), Fine, threshold: 0.9);
            Console.WriteLine(
                $"| F = {fidelity} | at least 0.9 at 95% | {runs.Median(run => run.Shots):N0} | "
                    + $"{runs.Average(run => run.Lower >= 0.9 ? 1 : 0):P1} pass, in "
                    + $"{runs.Median(run => run.Batches)} batches |"
            );
        }
    }

    private static SimulatedDevice Bell(double fidelity) =>
        Runs.Device(Catalogue.Bell(), new Noise { Depolarizing = (1 - fidelity) / 0.75 });

    private static void Row(Pvm target, Accuracy accuracy, double model, double? limit)
    {
        var runs = Runs.Repeat(Repeats, Runs.Device(target, new Noise { Depolarizing = 0.1 }), accuracy);
        double shots = runs.Median(run => run.Shots);
        Console.WriteLine(
            $"| {target} | ±{accuracy.Precision} at {100 * accuracy.Confidence}% | {shots:N0} | {shots / model:F2} "
                + $"| {shots / limit:F2} | {Cost(Protocol.Optimized):N0} | {Cost(Protocol.Efficient):N0} "
                + $"| {runs.Median(run => run.SettingCount):N0} | {runs.Median(run => run.Batches)} "
                + $"({runs.Max(run => run.Batches)}) | {runs.Count(run => run.Drifted)} |"
        );

        double Cost(Protocol protocol) => Costs.Of(target, protocol, accuracy, Work.Silent).ExpectedShots;
    }
}
