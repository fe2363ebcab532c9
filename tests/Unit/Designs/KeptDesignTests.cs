using static QFidelity.Tests.Support.KeptTargets;

namespace QFidelity.Tests.Designs;

public class KeptDesignTests
{
    public static TheoryData<string> Targets { get; } =
    [
        "ZZ check",
        "Tilted check",
        "Teleport",
        "Weak",
        "Twice",
        "Readout",
        "Bell",
        "Signed checks",
        "One output",
        "Ejm",
        "Vectors",
        "Mixed",
    ];

    [Theory]
    [MemberData(nameof(Targets))]
    public void The_mean_scores_are_the_two_fidelities_of_an_arbitrary_device(string name)
    {
        Pvm target = Get(name);
        AssertMeans(target, DesignOf(target), new KrausDevice(target, 0.3));
    }

    [Theory]
    [MemberData(nameof(Targets))]
    public void Corrections_remove_errors_of_preparation_and_final_readout_exactly(string name)
    {
        Pvm target = Get(name);
        double[] flips = [.. Enumerable.Range(1, target.Qubits + target.OutputQubits).Select(qubit => 0.012 * qubit)];
        Design design = DesignOf(target).Corrected(ErrorOf(target, flips), Work.Silent);
        AssertMeans(target, design, new KrausDevice(target, 0.3) { Flips = flips });
    }

    [Theory]
    [MemberData(nameof(Targets))]
    public void A_table_of_every_setting_gives_both_fidelities(string name)
    {
        Pvm target = Get(name);
        if (target.Qubits > 2)
            target = Get("Bell");
        double[] flips = [.. Enumerable.Range(1, target.Qubits + target.OutputQubits).Select(qubit => 0.012 * qubit)];
        var device = new KrausDevice(target, 0.3) { Flips = flips };
        CountSet counts = Exact(device, Tomography(target), row => 1e9 * (1 + row % 3));

        FidelityEstimate estimate = UnplannedEstimator.Estimate(
            target,
            counts,
            0.95,
            ErrorOf(target, flips),
            Work.Silent
        );
        Assert.Equal(device.Fidelity, estimate.RawFidelity, 1e-6);
        Assert.InRange(device.Fidelity, estimate.Lower, estimate.Upper);
        Assert.Equal(target.OutcomeTarget is null, estimate.OutcomeFidelity is null);
        if (estimate.OutcomeFidelity is double outcomes)
            Assert.Equal(device.OutcomeFidelity, outcomes, 1e-6);
    }

    [Fact]
    public void A_table_that_lacks_a_setting_names_it()
    {
        Pvm target = Get("ZZ check");
        var settings = Tomography(target).Where(key => $"{key}" != "X+Y- YX" && key.Preparation.Axes.Letters() != "XX");
        CountSet counts = Exact(new KrausDevice(target, 0.1), settings, _ => 1000);
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => UnplannedEstimator.Estimate(target, counts, 0.95, PreparationError.None(2), Work.Silent),
            "X+X+ XX",
            "X+X+ YY"
        );
    }

    [Theory]
    [InlineData("ZZ check")]
    [InlineData("Tilted check")]
    public void Live_runs_and_plans_cover_both_fidelities(string name)
    {
        Pvm target = Get(name);
        var device = new KrausDevice(target, 0.15);
        PlanOptions options = Trials.Options(0.04, 0.8);
        var live = Enumerable
            .Range(1, 30)
            .Select(seed =>
                Trials.Run(target, device, options with { Seed = seed }, PreparationError.None(2), null, Work.Silent)
            );
        var planned = Enumerable
            .Range(1, 30)
            .Select(seed => Planner.Plan(target, options with { Seed = seed }, Work.Silent))
            .Select(plan => plan.Score(Trials.Ask(device, plan.Settings, plan.Seed, Work.Silent)));
        foreach (FidelityEstimate[] estimates in new[] { live.ToArray(), [.. planned] })
        {
            Trials.AssertCover(estimates, device.Fidelity);

            // More than 15 misses in 30 have a chance of 5e-5 at this confidence.
            Assert.InRange(
                estimates.Count(one =>
                    !(one.OutcomeLower <= device.OutcomeFidelity && device.OutcomeFidelity <= one.OutcomeUpper)
                ),
                0,
                15
            );
            Assert.All(estimates, one => Assert.InRange(one.OutcomeUpper!.Value - one.OutcomeLower!.Value, 0, 0.2));
        }
    }

    [Theory]
    [InlineData("ZZ check")]
    [InlineData("Bell")]
    [InlineData("Readout")]
    [InlineData("Tilted check")]
    public void A_plan_with_equal_shots_runs_every_setting_and_every_shot_counts(string name)
    {
        Pvm target = Get(name);
        var device = new KrausDevice(target, 0.1);
        FidelityPlan plan = Planner.Plan(
            target,
            Trials.Options(0.01, 0.9999) with
            {
                Shots = 100_000,
                ShotsPerSetting = 250,
            },
            Work.Silent
        );
        FidelityEstimate estimate = plan.Score(Trials.Ask(device, plan.Settings, seed: 1, Work.Silent));
        Assert.InRange(device.Fidelity, estimate.Lower, estimate.Upper);
        Assert.InRange(device.OutcomeFidelity, estimate.OutcomeLower!.Value, estimate.OutcomeUpper!.Value);

        // The 400 settings alone would give about ±0.1.
        Assert.InRange(estimate.Interval.HalfWidth, 0, 0.02);

        // Missing shots are scored too, with a warning.
        List<string> warnings = [];
        CountSet lacking = Exact(device, plan.Settings.Select(setting => setting.Key).Distinct(), _ => 225);
        plan.Score(lacking, work: Trials.Noting(warnings));
        Assert.Contains(warnings, warning => warning.Contains("fewer shots", StringComparison.Ordinal));

        FidelityEstimate exact = plan.Score(
            Exact(device, plan.Settings.Select(setting => setting.Key).Distinct(), row => 1e9 * (1 + row % 3))
        );
        Assert.Equal(device.Fidelity, exact.RawFidelity, 1e-7);
        Assert.Equal(device.OutcomeFidelity, exact.OutcomeFidelity!.Value, 1e-7);
    }

    [Fact]
    public void A_correction_that_picks_a_flow_at_random_is_unbiased_too()
    {
        Pvm target = Keeping(Catalogue.Computational(4));
        double[] flips = [.. Enumerable.Repeat(0.03, 8)];
        AssertMeans(
            target,
            DesignOf(target).Corrected(ErrorOf(target, flips), Work.Silent),
            new KrausDevice(target, 0.3) { Flips = flips },
            shots: 1e9,
            tolerance: 1e-4
        );
    }

    [Fact]
    public void Counts_with_a_readout_are_summed_for_a_target_that_does_not_keep_its_state()
    {
        Pvm target = Get("ZZ check");
        var device = new KrausDevice(target, 0.3);
        CountSet counts = Exact(device, Tomography(target), _ => 1e9);
        FidelityEstimate estimate = UnplannedEstimator.Estimate(
            Simulated.Stabilizers("ZZ"),
            counts,
            0.95,
            PreparationError.None(2),
            Work.Silent
        );
        Assert.Equal(device.OutcomeFidelity, estimate.RawFidelity, 1e-6);
        Assert.Null(estimate.OutcomeFidelity);
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => counts.OutcomesOnly().ConformedTo(target, Work.Silent),
            "no Readout and Final"
        );
    }

    internal static IEnumerable<SettingKey> Tomography(Pvm target) =>
        from axes in AxisString.All(target.Qubits)
        from signs in Enumerable.Range(0, 1 << target.Qubits)
        from readout in AxisString.All(target.OutputQubits)
        select new SettingKey(Preparation.Product(axes, signs), Readout.Parse(readout.Letters()));

    /// <summary>Counts with no shot noise.</summary>
    internal static CountSet Exact(KrausDevice device, IEnumerable<SettingKey> settings, Func<int, double> shots)
    {
        var counts = new CountSet();
        foreach (var (row, key) in settings.Index())
            counts.Add(
                key,
                device
                    .Chances(key)
                    .Select(entry => new OutcomeCount(entry.Outcome, (long)Math.Round(shots(row) * entry.Chance)))
            );
        return counts;
    }

    private static Design DesignOf(Pvm target) => Designer.For(target, new Accuracy(0.01, 0.95), null, Work.Silent);

    private static PreparationError ErrorOf(Pvm target, double[] flips) =>
        PreparationError
            .From(flips[..target.Qubits], target.Qubits)
            .WithFinal(flips[target.Qubits..], target.OutputQubits);

    /// <summary>So many draws give each setting its chance to seven digits.</summary>
    internal static void AssertMeans(
        Pvm target,
        Design design,
        KrausDevice device,
        double shots = 1e13,
        double tolerance = 2e-6
    )
    {
        var random = new SeededRandom(1, RandomStream.Plan);
        List<Draw> draws = Draw.Merge(design.Draw(1_000_000_000_000_000, random, Work.Silent), Work.Silent);
        Assert.InRange(draws.Count, 1, design.PreparationCount);
        CountSet counts = Exact(device, draws.Select(draw => draw.Key), _ => shots);

        AssertMean(device.Fidelity, design);
        if (target.OutcomeTarget is not null)
            AssertMean(device.OutcomeFidelity, design.ForOutcomes(Work.Silent)!);

        void AssertMean(double expected, Design scores)
        {
            ScoreTally tally = DrawScores.Tally(scores, draws, counts, seed: 1, firstIndex: 0, Work.Silent);
            Assert.Equal(expected, tally.Mean, tolerance);
            Assert.All(tally.Entries, entry =>
                Assert.InRange(entry.Score, scores.Lowest - 1e-12, scores.Highest + 1e-12)
            );
        }
    }
}
