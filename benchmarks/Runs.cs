namespace QFidelity.Benchmarks;

/// <summary>Repeated Optimized runs on a simulated device, with the seeds 1, 2, 3 and so on.</summary>
internal static class Runs
{
    public static SimulatedDevice Device(Pvm target, Noise noise) => new(target, noise, Work.Silent);

    public static SimulatedDevice BellDevice(double fidelity) =>
        Device(Catalogue.Bell(), new Noise { Depolarizing = (1 - fidelity) / 0.75 });

    public static FidelityEstimate[] Repeat(
        int count,
        SimulatedDevice device,
        Accuracy accuracy,
        double? threshold = null,
        double correction = 0
    ) => EachSeed(count, seed => Once(device, accuracy, seed, threshold, correction));

    /// <summary>The intervals of fixed plans, each made anew.</summary>
    public static Interval[] Plans(int count, SimulatedDevice device, PlanOptions options) => EachSeed(count, seed =>
        {
            FidelityPlan plan = Planner.Plan(
                device.SimulatedTarget,
                options with
                {
                    Seed = seed,
                    Passes = 1,
                },
                Work.Silent
            );
            CountSet counts = Estimator.Execute(plan, device, seed, null, Work.Silent);
            return new Version2Rules(plan, PreparationError.None(device.Qubits), Work.Silent).Interval(
                counts,
                plan.Confidence
            );
        });

    /// <summary>The intervals of one plan's counts, scored as tables without it.</summary>
    public static Interval[] Tables(int count, SimulatedDevice device, PlanOptions options)
    {
        Pvm target = device.SimulatedTarget;
        FidelityPlan plan = Planner.Plan(target, options with { Passes = 1 }, Work.Silent);
        CountSet Take(long seed) => Estimator.Execute(plan, device, seed, null, Work.Silent);

        // A table's scores depend only on the shots of each row, which are the same every time.
        TableScores scores = new ProductTable(
            target,
            Take(0),
            PreparationError.None(device.Qubits),
            Work.Silent
        ).Scores()!;
        return EachSeed(count, seed => (scores with { Counts = Take(seed) }).Interval(plan.Confidence, Work.Silent));
    }

    public static T[] EachSeed<T>(int count, Func<int, T> trial) =>
        [.. ParallelEnumerable.Range(1, count).AsOrdered().Select(trial)];

    public static bool Holds(this Interval interval, double fidelity) =>
        fidelity >= interval.Lower - 1e-12 && fidelity <= interval.Upper + 1e-12;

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
