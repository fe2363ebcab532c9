namespace QFidelity.Benchmarks;

/// <summary>Repeated Optimized runs on a simulated device, with the seeds 1, 2, 3 and so on.</summary>
internal static class Runs
{
    public static SimulatedDevice Device(Pvm target, Noise noise) => new(target, noise, Work.Silent);

    public static FidelityEstimate[] Repeat(
        int count,
        SimulatedDevice device,
        Accuracy accuracy,
        double? threshold = null,
        double correction = 0
    ) =>
        [
            .. ParallelEnumerable
                .Range(1, count)
                .AsOrdered()
                .Select(seed => Once(device, accuracy, seed, threshold, correction)),
        ];

    public static FidelityEstimate Once(
        SimulatedDevice device,
        Accuracy accuracy,
        long seed,
        double? threshold = null,
        double correction = 0
    ) =>
        Estimator.Run(
            new RunRequest(
                device.SimulatedTarget,
                device,
                new PlanOptions
                {
                    Seed = seed,
                    Accuracy = accuracy,
                    MaxShots = Limits.Shots,
                },
                PreparationError.From([correction], device.Qubits),
                threshold
            ),
            seed,
            checkpoint: null,
            Work.Silent
        );

    public static double Median<T>(this IEnumerable<T> items, Func<T, double> value) =>
        MathNet.Numerics.Statistics.Statistics.Median(items.Select(value));
}
