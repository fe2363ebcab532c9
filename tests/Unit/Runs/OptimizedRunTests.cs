namespace QFidelity.Tests.Runs;

public class OptimizedRunTests
{
    private static readonly Pvm Bell = Specimens.Get("Bell");

    public static AllPairs<string, string> Devices { get; } =
        new(["Bell", "Ejm", "Ghz 5"], ["perfect", "depolarizing", "coherent", "asymmetric", "random", "stuck"]);

    /// <summary>At 60% confidence a fault in the argument has room to show.</summary>
    [Theory]
    [MemberData(nameof(Devices))]
    public void Intervals_cover_the_truth_and_are_as_narrow_as_asked(string name, string kind)
    {
        Pvm target = Specimens.Get(name);
        var device = Simulated.Device(
            target,
            kind switch
            {
                "perfect" => new(),
                "depolarizing" => new() { Depolarizing = 0.2 },
                "coherent" => new() { Misalignment = 0.5 },
                "asymmetric" => new() { AmplitudeDamping = 0.15, ReadoutError = [0.01, 0.1] },
                "random" => RandomEffects.For(target, 5),
                _ => Trials.Stuck,
            }
        );
        var runs = device.Repeat(60, Trials.Options(0.12, 0.6));
        Trials.AssertCover(runs, device.ExactFidelity!.Value);
        Assert.All(runs, run => Assert.InRange(run.Interval.HalfWidth, 0, 0.12));
        Assert.All(runs, run => Assert.InRange(run.Batches, 1, 15));
    }

    [Theory]
    [InlineData("Bell", 0.1, 0.9, 132)]
    [InlineData("Bell", 0.01, 0.95, 9_329)]
    [InlineData("Ghz 3", 0.01, 0.95, 10_622)]
    [InlineData("Ejm 0", 0.1, 0.9, 648)]
    [InlineData("Ejm", 0.01, 0.95, 26_581)]
    public void Shots_beat_the_reference_model_and_match_the_stated_cost(
        string name,
        double precision,
        double confidence,
        double model
    )
    {
        PlanOptions options = Trials.Options(precision, confidence);
        double median = Simulated
            .Device(Specimens.Get(name), new() { Depolarizing = 0.1 })
            .Repeat(precision < 0.1 ? 15 : 101, options)
            .MedianShots();
        Assert.InRange(median, 1, 1.15 * model);
        Assert.InRange(
            Costs.Of(Specimens.Get(name), Protocol.Optimized, options.Accuracy, Work.Silent).ExpectedShots / median,
            0.75,
            1.25
        );
    }

    /// <summary>The limit is z² σ² / ε² at the least variance of any unbiased score.</summary>
    [Theory]
    [InlineData("Bell", 4_106)]
    [InlineData("Ejm", 12_026)]
    public void A_run_ends_near_the_statistical_limit(string name, double limit) =>
        Assert.InRange(
            Simulated
                .Device(Specimens.Get(name), new() { Depolarizing = 0.1 })
                .Repeat(41, Trials.Options(0.01, 0.95))
                .MedianShots() / limit,
            1,
            1.45
        );

    [Fact]
    public void A_poor_device_costs_no_more_than_its_variance_explains() =>
        Assert.InRange(
            Simulated.Device(Bell, new() { Depolarizing = 0.6 }).Repeat(51, Trials.Options(0.1, 0.9)).MedianShots(),
            1,
            400
        );

    /// <summary>
    /// XX and YY each fail one time in five and ZZ never: equal shots have the variance 0.24, and shots on XX and YY
    /// alone 0.16.
    /// </summary>
    [Fact]
    public void Scores_fitted_to_earlier_batches_save_shots_and_stay_valid()
    {
        var device = Simulated.Device(Bell, new() { Dephasing = (1 - Math.Sqrt(0.6)) / 2 });
        var runs = device.Repeat(30, Trials.Options(0.01, 0.95));
        Trials.AssertCover(runs, 0.8);
        Trials.AssertUnbiased(runs, 0.8);
        Assert.InRange(runs.MedianShots(), 1, 2 * Math.Log(40) * 0.24 / 1e-4);
    }

    /// <summary>
    /// A good device errs so rarely that a fit to its raw frequencies would starve some preparations, at many times the
    /// shots.
    /// </summary>
    [Fact]
    public void A_good_device_is_not_fitted_by_its_noise()
    {
        var runs = Simulated.Device(Bell, new() { Depolarizing = 0.02 }).Repeat(60, Trials.Options(0.01, 0.95));
        Assert.InRange(runs.Average(run => run.Shots), 1, 2 * (2 * Math.Log(40) * 2.25 * 0.01 * 0.99 / 1e-4));
    }

    [Fact]
    public void Preparation_error_lowers_the_plain_estimate_and_the_corrected_one_covers()
    {
        var device = Simulated.Device(Specimens.Get("Ejm"), new() { PreparationError = [0.03], Depolarizing = 0.1 });
        Assert.All(device.Repeat(5, Trials.Options(0.02, 0.95)), run => Assert.True(run.Upper < 0.925));
        var corrected = device.Repeat(80, Trials.Options(0.03, 0.8), correction: 0.03);
        Trials.AssertCover(corrected, 0.925);
        Assert.Equal(0.03, corrected[0].PreparationError);
    }

    [Theory]
    [InlineData("ZZ through an ancilla")]
    [InlineData("Five-qubit code")]
    public void Syndrome_circuits_agree_with_a_density_matrix(string name)
    {
        var noise = new Noise
        {
            GateError = 0.02,
            SingleQubitGateError = 0.002,
            ReadoutError = [0.01, 0.03],
        };
        Pvm target =
            name == "Five-qubit code"
                ? Simulated.Stabilizers([.. SyndromeCircuits.FiveQubitCode])
                : Specimens.Get(name);
        Trials.AssertCover(
            Simulated.Device(target, noise).Repeat(5, Trials.Options(0.01, 0.999)),
            DensityMatrix.Fidelity(target, noise)
        );
    }

    [Fact]
    public void Large_targets_agree_with_closed_forms()
    {
        Trials.AssertCover(
            Simulated
                .Device(SyndromeCircuits.SurfaceCodeRound(5), new() { ReadoutError = [0.01] })
                .Repeat(2, Trials.Options(0.03, 0.999)),
            Math.Pow(0.99, 24)
        );
        Trials.AssertCover(
            Simulated
                .Device(Catalogue.Ghz(300), new() { ReadoutError = [3e-4] })
                .Repeat(2, Trials.Options(0.07, 0.999)),
            Math.Pow(1 - 3e-4, 300)
        );
        Trials.AssertCover(
            Simulated
                .Device(
                    Catalogue.Join([.. Enumerable.Repeat(Catalogue.Ejm(1.5), 20)]),
                    new() { ReadoutError = [0.005] }
                )
                .Repeat(2, Trials.Options(0.07, 0.999)),
            Math.Pow(0.995, 40)
        );
    }

    [Fact]
    public void A_run_ends_at_its_budget_with_a_warning()
    {
        List<string> warnings = [];
        var run = Simulated
            .Device(Bell, new() { Depolarizing = 0.1 })
            .Estimate(new() { MaxShots = 500 }, work: Trials.Noting(warnings));
        Assert.Equal(500, run.Shots);
        Assert.Contains("-MaxShots 500", Assert.Single(warnings), StringComparison.Ordinal);
    }

    /// <summary>
    /// The best stake gives a half-width of √(2 σ² ln 40 / n), and one for ±0.001 would give twenty times that.
    /// </summary>
    [Fact]
    public void A_run_that_its_budget_cuts_short_bets_for_the_width_that_it_can_reach()
    {
        var runs = Simulated
            .Device(Bell, new() { Depolarizing = 0.1 })
            .Repeat(40, Trials.Options(0.001, 0.95) with { MaxShots = 500 });
        Trials.AssertCover(runs, 0.925);
        Assert.InRange(
            runs.Average(run => run.Upper - run.Lower) / 2,
            0,
            1.5 * Math.Sqrt(2 * 2.25 * 0.05 * 0.95 * Math.Log(40) / 500)
        );
    }

    /// <summary>
    /// Under phase noise half of the preparations never fail and half fail often, so shots of one preparation are far
    /// from independent.
    /// </summary>
    [Fact]
    public void With_few_settings_the_preparation_is_the_independent_unit()
    {
        var device = Simulated.Device(Specimens.Get("Ghz 8"), new() { Dephasing = 0.1 });
        var runs = device.Repeat(100, Trials.Options(0.02, 0.8) with { MaxSettings = 30 });
        Trials.AssertCover(runs, device.ExactFidelity!.Value);
        Assert.All(runs, run => Assert.InRange(run.SettingCount, 1, 30));
    }

    [Fact]
    public void A_run_that_would_outgrow_the_limit_on_settings_is_refused_at_once() =>
        Refusal.Of(
            ErrorId.LimitExceeded,
            () =>
                Simulated
                    .Device(Catalogue.Join([.. Enumerable.Repeat(Specimens.Get("Ejm 0"), 20)]), new())
                    .Estimate(Trials.Options(0.01, 0.95)),
            "-MaxShots"
        );

    [Fact]
    public void A_trillion_shots_still_give_a_true_interval_in_few_batches()
    {
        var runs = Simulated.Device(Bell, new() { Depolarizing = 0.1 }).Repeat(10, Trials.Options(1e-6, 0.95));
        Trials.AssertCover(runs, 0.925);
        Assert.InRange(runs.Select(run => run.Batches).Order().ElementAt(runs.Length / 2), 1, 15);
    }

    [Fact]
    public void A_seed_repeats_a_run_and_each_batch_comes_in_a_new_order()
    {
        var rounds = new List<string[]>();
        var device = new ChangingDevice(
            Bell,
            _ => 0.1,
            round => rounds.Add([.. round.Select(setting => setting.Preparation)])
        );
        Assert.Equal(device.Estimate(7).Interval, new ChangingDevice(Bell, _ => 0.1).Estimate(7).Interval);
        Assert.Equal(rounds.Count, rounds.Select(round => string.Concat(round)).Distinct().Count());
    }

    [Fact]
    public void A_device_that_falls_between_batches_gives_the_mean_and_a_warning()
    {
        List<string> warnings = [];
        var runs = Enumerable
            .Range(1, 20)
            .Select(seed =>
                new ChangingDevice(Bell, round => round < 3 ? 0.02 / 0.75 : 0.15 / 0.75).Estimate(
                    seed,
                    Trials.Noting(warnings)
                )
            )
            .ToList();
        Assert.All(runs, run =>
        {
            double early = run.Evidence.History[2].Shots;
            Assert.Equal(
                (0.98 * early + 0.85 * (run.Shots - early)) / run.Shots,
                run.Fidelity,
                4.5 * Math.Sqrt(0.2 / run.Shots)
            );
            Assert.True(run.Drifted);
        });
        Assert.Equal(20, warnings.Count(warning => warning.Contains("drifted", StringComparison.Ordinal)));
    }

    /// <summary>At a true rate of one in 200, more than six in 200 runs has a chance below 1e-4.</summary>
    [Theory]
    [InlineData("Bell", false)]
    [InlineData("Ejm", true)]
    public void A_steady_device_is_rarely_said_to_drift(string name, bool stuck) =>
        Assert.InRange(
            Simulated
                .Device(Specimens.Get(name), stuck ? Trials.Stuck : new() { Depolarizing = 0.1 })
                .Repeat(200, Trials.Options(stuck ? 0.05 : 0.02, 0.9))
                .Count(run => run.Drifted),
            0,
            6
        );

    [Theory]
    [InlineData(0.1, true)]
    [InlineData(0.7, false)]
    public void Entanglement_is_certified_only_above_the_separable_bound(double depolarizing, bool certified) =>
        Assert.Equal(
            certified,
            Simulated
                .Device(Bell, new() { Depolarizing = depolarizing })
                .Estimate(Trials.Options(0.02, 0.999))
                .CertifiesEntanglement
        );

    /// <summary>A simulator whose depolarizing noise depends on the round.</summary>
    private sealed class ChangingDevice(
        Pvm target,
        Func<int, double> noise,
        Action<IReadOnlyList<Setting>>? watch = null
    ) : Device(target.Qubits)
    {
        private int _round;

        public FidelityEstimate Estimate(long seed, Work? work = null) =>
            Trials.Run(target, this, new() { Seed = seed }, PreparationError.None(Qubits), null, work ?? Work.Silent);

        internal override void Run(IReadOnlyList<Setting> settings, long seed, AnswerHandler answered, Work work)
        {
            watch?.Invoke(settings);
            Simulated.Device(target, new() { Depolarizing = noise(_round++) }).Run(settings, seed, answered, work);
        }
    }
}
