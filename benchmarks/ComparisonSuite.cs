namespace QFidelity.Benchmarks;

/// <summary>How often Compare-Fidelity finds a change that is not there, and one that is.</summary>
internal sealed class ComparisonSuite : ISuite
{
    private const int Pairs = 500;
    private const double Precision = 0.02;

    public void Run()
    {
        Console.WriteLine($"{Pairs} pairs of runs to ±{Precision}. The device before has depolarizing noise 0.1.\n");
        Console.WriteLine("| target | true change | confidence | Better | Worse | interval holds the change |");
        Console.WriteLine("|---|--:|--:|--:|--:|--:|");
        foreach (Pvm target in new[] { Catalogue.Bell(), Catalogue.Ejm(Math.PI / 3) })
        {
            Print(target, noiseAfter: 0.1, confidenceOfEach: 0.95);
            Print(target, noiseAfter: 0.1, confidenceOfEach: 0.75);
        }

        foreach (double noiseAfter in new[] { 0.14, 0.16, 0.18, 0.2 })
            Print(Catalogue.Bell(), noiseAfter, confidenceOfEach: 0.95);
    }

    private static void Print(Pvm target, double noiseAfter, double confidenceOfEach)
    {
        SimulatedDevice before = Runs.Device(target, new Noise { Depolarizing = 0.1 });
        SimulatedDevice after = Runs.Device(target, new Noise { Depolarizing = noiseAfter });
        var accuracy = new Accuracy(Precision, confidenceOfEach);
        FidelityComparison[] pairs = [.. ParallelEnumerable.Range(1, Pairs).Select(Compare)];

        double change = after.ExactFidelity!.Value - before.ExactFidelity!.Value;
        string better = Share(pair => pair.Result == "Better");
        string worse = Share(pair => pair.Result == "Worse");
        string covered = Share(pair => pair.Lower <= change && change <= pair.Upper);
        Console.WriteLine(
            $"| {target.Name} | {change:F3} | {pairs[0].Confidence:0%} | {better} | {worse} | {covered} |"
        );

        FidelityComparison Compare(int seed) =>
            new(Runs.Once(before, accuracy, seed), Runs.Once(after, accuracy, Pairs + seed));

        string Share(Func<FidelityComparison, bool> holds) => $"{100.0 * pairs.Count(holds) / Pairs:F1}%";
    }
}
