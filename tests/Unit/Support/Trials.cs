using MathNet.Numerics.Distributions;

namespace QFidelity.Tests.Support;

/// <summary>Repeated estimates with the seeds 1, 2, 3 and so on, and what must hold of them.</summary>
internal static class Trials
{
    /// <summary>Coherent and asymmetric noise together.</summary>
    public static Noise Lopsided { get; } =
        new()
        {
            Misalignment = 0.3,
            AmplitudeDamping = 0.08,
            ReadoutError = [0.01, 0.06],
        };

    public static PlanOptions Options(double precision, double confidence, Protocol protocol = Protocol.Optimized) =>
        new()
        {
            Protocol = protocol,
            Accuracy = new(precision, confidence),
            MaxShots = Limits.Shots,
        };

    public static FidelityEstimate Estimate(
        this SimulatedDevice device,
        PlanOptions options,
        double? threshold = null,
        double correction = 0,
        Work? work = null
    ) =>
        Run(
            device.SimulatedTarget,
            device,
            options,
            PreparationError.From([correction], device.Qubits),
            threshold,
            work ?? Work.Silent
        );

    public static FidelityEstimate Run(
        Pvm target,
        Device device,
        PlanOptions options,
        PreparationError error,
        double? threshold,
        Work work
    ) => Estimator.Run(new RunRequest(target, device, options, error, threshold), options.Seed, checkpoint: null, work);

    public static CountSet Ask(Device device, IReadOnlyList<Setting> settings, long seed, Work work)
    {
        using var journal = new Journal(seed);
        return journal.Ask(device, settings, work);
    }

    public static FidelityEstimate[] Repeat(
        this SimulatedDevice device,
        int runs,
        PlanOptions options,
        double? threshold = null,
        double correction = 0
    ) =>
        [
            .. Enumerable
                .Range(1, runs)
                .Select(seed => device.Estimate(options with { Seed = seed }, threshold, correction)),
        ];

    public static FidelityEstimate Score(
        this FidelityPlan plan,
        CountSet counts,
        double correction = 0,
        Work? work = null
    ) =>
        new CountEstimator(
            plan.Pvm,
            plan,
            plan.Confidence,
            PreparationError.From([correction], plan.Pvm.Qubits)
        ).Estimate(counts, [], work ?? Work.Silent);

    /// <summary>Work that adds its warnings to a list.</summary>
    public static Work Noting(List<string> warnings) => Work.Silent with { Warn = warnings.Add };

    /// <summary>A device that always answers with zeros.</summary>
    public static Noise Stuck { get; } = new() { ReadoutError = [0, 1] };

    /// <summary>Fails if so many misses would happen less than once in 10,000 times at the stated confidence.</summary>
    public static void AssertCover(IReadOnlyCollection<FidelityEstimate> estimates, double truth)
    {
        int misses = estimates.Count(estimate => truth < estimate.Lower - 1e-12 || truth > estimate.Upper + 1e-12);
        Assert.True(
            misses == 0 || 1 - Binomial.CDF(1 - estimates.First().Confidence, estimates.Count, misses - 1) > 1e-4,
            $"{misses} of {estimates.Count} intervals miss {truth}."
        );
        Assert.All(estimates, estimate => Assert.InRange(estimate.Fidelity, estimate.Lower, estimate.Upper));
    }

    /// <summary>The mean is within 4.5 standard errors of the truth.</summary>
    public static void AssertUnbiased(IReadOnlyCollection<FidelityEstimate> estimates, double truth)
    {
        var tally = new ScoreTally(estimates.Select(estimate => (estimate.RawFidelity, 1.0)));
        Assert.Equal(truth, tally.Mean, 4.5 * Math.Sqrt(tally.Variance / (estimates.Count - 1)) + 1e-12);
    }

    public static double MedianShots(this IEnumerable<FidelityEstimate> estimates) =>
        MathNet.Numerics.Statistics.Statistics.Median(estimates.Select(estimate => (double)estimate.Shots));
}
