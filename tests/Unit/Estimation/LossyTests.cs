using MathNet.Numerics.Distributions;

namespace QFidelity.Tests.Estimation;

public class LossyTests
{
    private const int Runs = 150;
    private const double Confidence = 0.8;

    /// <summary>Detectors that differ threefold, and loss that depends on the input.</summary>
    private static readonly Analyser Uneven = new(
        Visibility: 0.8,
        Leak: 0.03,
        PlusEfficiency: 1.0 / 3,
        VerticalTransmission: 0.5
    );

    [Theory]
    [InlineData(0)]
    [InlineData(0.999)]
    public void A_live_run_covers_both_figures_whatever_the_loss(double loss)
    {
        Analyser analyser = Uneven with { Loss = loss };
        FidelityEstimate[] estimates = analyser.Device().Repeat(Runs, Trials.Options(0.04, Confidence));

        AssertCover(estimates, analyser);
        Assert.All(estimates, estimate => Assert.InRange(estimate.Interval.HalfWidth, 0, 0.04));
    }

    [Theory]
    [InlineData("trials")]
    [InlineData("exposures")]
    [InlineData("post-selected")]
    [InlineData("tomography")]
    public void A_table_covers_the_fidelity_and_is_centred_on_it(string kind)
    {
        SimulatedDevice device = Uneven.Device();
        FidelityEstimate[] estimates =
        [
            .. Enumerable
                .Range(1, Runs)
                .Select(seed =>
                {
                    string[] states = kind == "tomography" ? ["Z+", "Z-", "X+", "Y+"] : [];
                    CountSet table = Analyser.Table(
                        device,
                        row => kind == "post-selected" ? 8000 : 4000 * (1 + row % 3),
                        seed,
                        states
                    );
                    bool hasTrials = kind is "trials" or "tomography";
                    return Score(
                        hasTrials ? table : Analyser.EventsOnly(table, kind == "exposures"),
                        isPostSelected: kind == "post-selected"
                    );
                }),
        ];

        AssertCover(estimates, Uneven);
        Trials.AssertUnbiased(estimates, Uneven.Fidelity);
        Assert.All(estimates, estimate =>
            Assert.Equal(kind is "trials" or "tomography", estimate.SuccessProbability is not null)
        );
        Assert.InRange(estimates.Count(estimate => estimate.Consistent == false), 0, 2);
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData(null, 500L)]
    [InlineData(8, null)]
    public void A_plan_covers_both_figures_and_scores_alike_once_stored(int? maxSettings, long? size)
    {
        SimulatedDevice device = Uneven.Device();
        FidelityEstimate[] estimates =
        [
            .. Enumerable
                .Range(1, 60)
                .Select(seed =>
                {
                    PlanOptions options = Trials.Options(0.04, Confidence) with
                    {
                        ExpectedSuccess = Uneven.Success,
                        MaxSettings = maxSettings,
                        ShotsPerSetting = size,
                        Seed = seed,
                    };
                    FidelityPlan plan = Planner.Plan(Analyser.Target, options, Work.Silent);
                    CountSet counts = Estimator.Execute(plan, device, seed, null, Work.Silent);
                    FidelityPlan stored = StoredJson.Parse(
                        PlanJson.Write(plan, Work.Silent).ToJsonString(),
                        PlanJson.Read
                    );

                    FidelityEstimate estimate = Score(counts, plan);
                    Assert.Equal(estimate.Interval, Score(counts, stored).Interval);
                    return estimate;
                }),
        ];

        AssertCover(estimates, Uneven);
    }

    [Fact]
    public void A_large_target_with_lost_shots_is_scored_from_its_draws()
    {
        Pvm ghz = Catalogue.Ghz(12);
        SimulatedDevice device = Simulated.Device(ghz, new() { Loss = [0.05], ReadoutError = [0.01] });
        FidelityPlan plan = Planner.Plan(ghz, new() { Shots = 4000, Seed = 1 }, Work.Silent);
        FidelityEstimate[] estimates =
        [
            new CountEstimator(ghz, plan, 0.9999, PreparationError.None(12)).Estimate(
                Estimator.Execute(plan, device, 1, null, Work.Silent),
                [],
                Work.Silent
            ),
            device.Estimate(Trials.Options(0.05, 0.9999)),
        ];

        Assert.All(estimates, estimate =>
        {
            Assert.InRange(Math.Pow(0.99, 12), estimate.Lower, estimate.Upper);
            Assert.InRange(Math.Pow(0.95, 12), estimate.SuccessLower!.Value, estimate.SuccessUpper!.Value);
            Assert.InRange(estimate.Upper - estimate.Lower, 0, 0.2);
        });
    }

    [Fact]
    public void Twenty_events_give_a_wide_interval_that_covers()
    {
        Analyser faint = Uneven with { Loss = 0.9 };
        SimulatedDevice device = faint.Device();
        long trials = (long)(20 / faint.Success / 36);
        AssertCover(
            [.. Enumerable.Range(1, Runs).Select(seed => Score(Analyser.Table(device, _ => trials, seed)))],
            faint
        );
    }

    [Fact]
    public void No_event_gives_the_whole_range_and_says_why()
    {
        SimulatedDevice dark = (Uneven with { Loss = 1 }).Device();
        List<string> warnings = [];
        CountSet table = Analyser.Table(dark, _ => 100, seed: 1);
        FidelityEstimate[] estimates =
        [
            dark.Estimate(new() { MaxShots = 5000 }, work: Trials.Noting(warnings)),
            Score(table, work: Trials.Noting(warnings)),
            Score(Analyser.EventsOnly(table, withExposures: true), work: Trials.Noting(warnings)),
        ];

        Assert.All(estimates, estimate => Assert.Equal((0, 1, 0), (estimate.Lower, estimate.Upper, estimate.Events)));
        Assert.Equal(3, warnings.Count(warning => warning.Contains("no announcement", StringComparison.Ordinal)));
        Assert.All(estimates, estimate => Assert.Equal(estimate.Interval, RoundTrip(estimate).Interval));
        Assert.InRange(estimates[0].SuccessUpper!.Value, 0, 0.01);
    }

    [Fact]
    public void Events_with_no_effort_are_refused_by_the_name_of_the_switch()
    {
        CountSet events = Analyser.EventsOnly(Analyser.Table(Uneven.Device(), _ => 100, 1), withExposures: false);
        Refusal.Of(ErrorId.IncompleteCounts, () => Score(events), "-PostSelected");
    }

    [Theory]
    [InlineData(Protocol.Efficient)]
    [InlineData(Protocol.Direct)]
    [InlineData(Protocol.Global)]
    public void The_papers_protocols_refuse_by_name(Protocol protocol) =>
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => Planner.Plan(Analyser.Target, new() { Protocol = protocol }, Work.Silent),
            $"{protocol}",
            "-Announces"
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_diagnosis_finds_the_visibility_and_the_leak(bool hasTrials)
    {
        var analyser = new Analyser(Visibility: 0.8, Leak: 0.02, Loss: 0.2);
        CountSet table = Analyser.Table(analyser.Device(), _ => 200_000, 1);
        FidelityEstimate estimate = RoundTrip(
            Score(hasTrials ? table : Analyser.EventsOnly(table, withExposures: true))
        );

        // Without the trials, the Psi states give 1 on average once the leak of the two Phi states is counted in.
        double scale = hasTrials ? 0.64 : 1 / 1.04;
        var entries = Diagnoser.Confusion(estimate, Work.Silent).ToDictionary(entry => (entry.Expected, entry.Outcome));
        AssertNear(0.9 * scale, entries[("01", "01")].Probability, entries[("01", "01")].StandardError);
        AssertNear(0.1 * scale, entries[("01", "11")].Probability, entries[("01", "11")].StandardError);
        AssertNear(0.02 * scale, entries[("00", "11")].Probability, entries[("00", "11")].StandardError);
        Assert.Equal(hasTrials, entries.ContainsKey(("00", "lost")));

        var retentions = Diagnoser.Retention(estimate, Work.Silent).ToDictionary(row => row.Pauli);
        AssertNear(0.8 / 1.04, retentions["XX"].Retention, retentions["XX"].StandardError);
        AssertNear(0.96 / 1.04, retentions["ZZ"].Retention, retentions["ZZ"].StandardError);

        static void AssertNear(double expected, double? value, double? error)
        {
            Assert.InRange(error!.Value, 1e-5, 3e-3);
            Assert.Equal(expected, value!.Value, 4.5 * error.Value);
        }
    }

    /// <summary>One input is left out, as if it had given no event.</summary>
    [Theory]
    [InlineData(2, true, true)]
    [InlineData(2, false, false)]
    [InlineData(50, true, false)]
    public void A_sparse_table_with_gaps_warns_of_missing_zeros(long events, bool hasGap, bool warns)
    {
        var counts = new CountSet();
        foreach (string input in CountTables.Everything(2).Where(input => !hasGap || input != "Z+X+"))
            counts.Add(new SettingKey(Preparation.Parse(input)), Outcome.Parse("01"), events);

        List<string> warnings = [];
        Score(counts, isPostSelected: true, work: Work.Silent with { Warn = warnings.Add });
        Assert.Equal(warns, warnings.Exists(warning => warning.Contains("no row of zeros", StringComparison.Ordinal)));
    }

    private static FidelityEstimate RoundTrip(FidelityEstimate estimate) =>
        StoredJson.Parse(EstimateJson.Write(estimate).ToJsonString(), EstimateJson.Read);

    private static FidelityEstimate Score(
        CountSet counts,
        FidelityPlan? plan = null,
        bool isPostSelected = false,
        Work? work = null
    ) =>
        new CountEstimator(Analyser.Target, plan, Confidence, PreparationError.None(2))
        {
            IsPostSelected = isPostSelected,
        }.Estimate(counts, [], work ?? Work.Silent);

    private static void AssertCover(FidelityEstimate[] estimates, Analyser analyser)
    {
        Trials.AssertCover(estimates, analyser.Fidelity);
        int misses = estimates.Count(estimate =>
            analyser.Success < estimate.SuccessLower || analyser.Success > estimate.SuccessUpper
        );
        Assert.True(
            misses == 0 || 1 - Binomial.CDF(1 - Confidence, estimates.Length, misses - 1) > 1e-4,
            $"{misses} intervals miss the success probability."
        );
    }
}
