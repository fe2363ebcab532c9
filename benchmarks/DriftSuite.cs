namespace QFidelity.Benchmarks;

/// <summary>How often a live run on a device that changes once holds the mean fidelity of its shots.</summary>
internal sealed class DriftSuite : ISuite
{
    private const int Repeats = 1000;
    private static readonly Pvm Bell = Catalogue.Bell();

    public void Run()
    {
        Console.WriteLine($"{Repeats:N0} Bell runs to ±0.01 at 95%.\n");
        Console.WriteLine("| F | changes | warned | hold the mean | miss it with no warning | median shots |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|");
        foreach (double after in (double[])[0.915, 0.9, 0.95, 0.7])
            Row(before: 0.925, after, withinBatch: false);
        Row(before: 0.925, after: 0.9, withinBatch: true);
        Row(before: 0.925, after: 0.7, withinBatch: true);
    }

    private static void Row(double before, double after, bool withinBatch)
    {
        SimulatedDevice first = Runs.BellDevice(before);
        SimulatedDevice second = Runs.BellDevice(after);
        Trial[] trials = Runs.EachSeed(Repeats, seed =>
        {
            var device = new ChangingDevice(first, second, withinBatch);
            var request = new RunRequest(Bell, device, new PlanOptions(), PreparationError.None(Bell.Qubits));
            FidelityEstimate estimate = Estimator.Run(request, seed, checkpoint: null, Work.Silent);
            return new Trial(estimate.Drifted, estimate.Interval.Holds(device.MeanFidelity), estimate.Shots);
        });

        string Share(Func<Trial, bool> condition) => $"{100.0 * trials.Count(condition) / Repeats:F1}%";
        Console.WriteLine(
            $"| {before} to {after} | {(withinBatch ? "within a batch" : "between batches")} | "
                + $"{Share(trial => trial.Warned)} | {Share(trial => trial.Holds)} | "
                + $"{Share(trial => !trial.Holds && !trial.Warned)} | {trials.Median(trial => trial.Shots):N0} |"
        );
    }

    private sealed record Trial(bool Warned, bool Holds, long Shots);

    /// <summary>
    /// Changes at the first batch that starts after 2,000 shots, or at the first setting after 3,500.
    /// </summary>
    private sealed class ChangingDevice(SimulatedDevice first, SimulatedDevice second, bool withinBatch)
        : Device(first.Qubits)
    {
        private long _shots;
        private double _sum;

        public double MeanFidelity => _sum / _shots;

        internal override void Run(IReadOnlyList<Setting> settings, long seed, AnswerHandler answered, Work work)
        {
            foreach (Setting[] part in settings.Chunk(withinBatch ? 1 : settings.Count))
            {
                SimulatedDevice device = _shots < (withinBatch ? 3500 : 2000) ? first : second;
                device.Run(part, seed, answered, work);

                long shots = part.Sum(setting => setting.Shots);
                _shots += shots;
                _sum += shots * device.ExactFidelity!.Value;
            }
        }
    }
}
