using System.Diagnostics;

namespace QFidelity.Benchmarks;

/// <summary>
/// Whole jobs at large sizes. Memory is the process's peak so far, so run this suite by itself to read it.
/// </summary>
internal sealed class ScaleSuite : ISuite
{
    private const int Repeats = 15;
    private static readonly Accuracy Accuracy = new(0.05, 0.95);

    public void Run()
    {
        Console.WriteLine("| job | result | seconds | peak MB |\n|---|---|--:|--:|");
        double million = Table(1_000_000),
            tenMillion = Table(10_000_000);
        var (small, large) = (Ghz(100, Repeats), Ghz(1000, Repeats));
        Timed("random 6-qubit basis, depolarizing 0.1, ±0.05", 1, () =>
            Describe(
                Runs.Once(Runs.Device(Catalogue.Random(6, 1, Work.Silent), new() { Depolarizing = 0.1 }), Accuracy, 1)
            )
        );
        Timed("twenty EJMs at θ = 1.5, depolarizing 0.1, ±0.05", 1, () =>
            Describe(
                Runs.Once(
                    Runs.Device(
                        Catalogue.Join([.. Enumerable.Repeat(Catalogue.Ejm(1.5), 20)]),
                        new() { Depolarizing = 0.1 }
                    ),
                    Accuracy,
                    1
                )
            )
        );
        Ghz(5000, 1);
        Timed("random 10-qubit basis and its entropy", 1, () =>
            $"{Catalogue.Random(10, 1, Work.Silent).Form.Entropy(2, Work.Silent):F3} nats"
        );
        Console.WriteLine(
            $"\nTen million rows take {tenMillion / million:F1} times as long as one million. "
                + $"From 100 to 1,000 qubits the shots grow {large.Shots / small.Shots:F2} times and the time "
                + $"{large.Seconds / small.Seconds:F0} times."
        );
    }

    private static string Describe(FidelityEstimate estimate) =>
        $"[{estimate.Lower:F3}, {estimate.Upper:F3}] from {estimate.Shots:N0} shots";

    /// <summary>
    /// From making the target to its estimate, with the readout error that gives F = 0.9999^1000 at any size.
    /// </summary>
    private static (double Shots, double Seconds) Ghz(int qubits, int repeats)
    {
        double truth = Math.Pow(0.9999, 1000),
            shots = 0;
        double seconds = Timed($"GHZ on {qubits:N0} qubits, F = {truth:F4}, ±0.05", repeats, () =>
        {
            FidelityEstimate[] runs =
            [
                .. Enumerable
                    .Range(1, repeats)
                    .Select(seed =>
                        Runs.Once(
                            Runs.Device(
                                Catalogue.Ghz(qubits),
                                new() { ReadoutError = [1 - Math.Pow(truth, 1.0 / qubits)] }
                            ),
                            Accuracy,
                            seed
                        )
                    ),
            ];
            shots = runs.Median(run => run.Shots);
            return $"{runs.Count(run => run.Lower <= truth && truth <= run.Upper)} of {repeats} cover; "
                + $"median {shots:N0} shots";
        });
        return (shots, seconds);
    }

    /// <summary>One row a shot, over all 1,728 pairs of a three-qubit preparation and outcome.</summary>
    private static double Table(int rows)
    {
        string path = Path.GetTempFileName();
        string[] lines =
        [
            .. from axes in AxisString.All(3)
            from signs in Enumerable.Range(0, 8)
            from outcome in Enumerable.Range(0, 8)
            select $"{Preparation.Product(axes, signs)},{Bits.Text(outcome, 3)},1",
        ];
        try
        {
            File.WriteAllLines(
                path,
                Enumerable.Range(0, rows).Select(row => lines[row % lines.Length]).Prepend("Preparation,Outcome,Shots")
            );

            // The first pass compiles the code and caches the file.
            Score();
            return Timed($"a table of {rows:N0} rows, read and scored", 1, Score);
        }
        finally
        {
            File.Delete(path);
        }

        string Score()
        {
            var counts = new CountSet();
            counts.Add(CountFiles.Read([path], new(), _ => { }, default));
            return Describe(
                UnplannedEstimator.Estimate(Catalogue.Ghz(3), counts, 0.95, PreparationError.None(3), Work.Silent)
            );
        }
    }

    private static double Timed(string job, int repeats, Func<string> run)
    {
        var watch = Stopwatch.StartNew();
        string result = run();
        double seconds = watch.Elapsed.TotalSeconds / repeats;
        Console.WriteLine(
            $"| {job} | {result} | {seconds:F2} | {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} |"
        );
        return seconds;
    }
}
