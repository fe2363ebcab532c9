namespace QFidelity.Tests.Estimation;

public class PlanEstimatorTests
{
    private static readonly Pvm Bell = Specimens.Get("Bell");

    public static AllPairs<Protocol, string> Cases { get; } = new(Enum.GetValues<Protocol>(), ["Ejm", "Ghz 5"]);

    public static TheoryData<Protocol> Protocols { get; } = [.. Enum.GetValues<Protocol>()];

    [Fact]
    public void All_of_a_thousand_Efficient_runs_land_within_the_papers_bound() =>
        Assert.All(
            Simulated
                .Device(Bell, new() { Depolarizing = 0.1 })
                .Repeat(1000, Trials.Options(0.1, 0.9, Protocol.Efficient)),
            run => Assert.Equal(0.925, run.RawFidelity, 0.1)
        );

    [Theory]
    [MemberData(nameof(Cases))]
    [InlineData(Protocol.Efficient, "Two EJMs")]
    [InlineData(Protocol.Direct, "Two EJMs")]
    [InlineData(Protocol.Optimized, "EJM and GHZ")]
    public void Each_protocol_is_unbiased_under_coherent_and_asymmetric_noise(Protocol protocol, string name) =>
        AssertSound(
            Specimens.Get(name),
            Trials.Options(name == "Ejm" || protocol == Protocol.Global ? 0.05 : 0.25, 0.6, protocol),
            runs: name == "Ejm" ? 100 : 25
        );

    [Theory]
    [MemberData(nameof(Cases))]
    public void Plans_stay_true_under_limits_on_settings_and_shots(Protocol protocol, string name)
    {
        PlanOptions options = Trials.Options(0.1, 0.6, protocol);
        AssertSound(Specimens.Get(name), options with { Shots = 3000, MaxSettings = 3 }, 100);
        AssertSound(Specimens.Get(name), options with { Shots = 3000, MaxSettings = 20 }, 60);
        AssertSound(Specimens.Get(name), options with { Shots = 5000, ShotsPerSetting = 100 }, 40);
    }

    [Theory]
    [InlineData(Protocol.Optimized, "Ejm")]
    [InlineData(Protocol.Optimized, "Ghz 5")]
    [InlineData(Protocol.Efficient, "Ejm")]
    [InlineData(Protocol.Direct, "Ejm")]
    public void Preparation_error_is_corrected(Protocol protocol, string name) =>
        AssertSound(Specimens.Get(name), Trials.Options(0.05, 0.8, protocol), 30, error: 0.03);

    [Fact]
    public void Global_refuses_a_correction_before_any_shot() =>
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => Simulated.Device(Bell, new()).Estimate(Trials.Options(0.1, 0.9, Protocol.Global), correction: 0.01),
            "Global"
        );

    /// <summary>Each block can double a score, so one shot of these could score 2^400.</summary>
    [Fact]
    public void A_paper_plan_whose_scores_no_bet_could_bound_is_refused() =>
        Refusal.Of(
            ErrorId.LimitExceeded,
            () =>
                Planner.Plan(
                    Catalogue.Join([.. Enumerable.Repeat(Specimens.Get("Ejm 0"), 400)]),
                    new() { Protocol = Protocol.Efficient, Shots = 1 },
                    Work.Silent
                ),
            "range over"
        );

    [Fact]
    public void A_correction_that_would_overflow_is_refused() =>
        Refusal.Of(
            ErrorId.LimitExceeded,
            () =>
                Simulated
                    .Device(Catalogue.Ghz(500), new())
                    .Estimate(Trials.Options(0.9, 0.5, Protocol.Efficient), correction: 0.45),
            "less preparation error"
        );

    [Theory]
    [InlineData(Protocol.Optimized)]
    [InlineData(Protocol.Efficient)]
    public void A_correction_for_more_error_than_there_is_warns(Protocol protocol)
    {
        List<string> warnings = [];
        var device = Simulated.Device(Bell, new() { Depolarizing = 0.05, PreparationError = [0.01] });
        device.Estimate(Trials.Options(0.01, 0.95, protocol), correction: 0.01, work: Trials.Noting(warnings));
        Assert.Empty(warnings);
        device.Estimate(Trials.Options(0.01, 0.95, protocol), correction: 0.1, work: Trials.Noting(warnings));
        Assert.Contains("larger than the real error", Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void No_bit_order_fits_better_than_one_that_may_be_perfect()
    {
        List<string> warnings = [];
        CountSet counts = Simulated.Device(Bell, new()).Take(CountTables.Tomography(2), 100);
        var check = new CountCheck(Bell, counts, new Interval(1.1, 0.99, 1)) { ReversedFidelity = () => 1.2 };
        check.Run(Trials.Noting(warnings));
        Assert.Empty(warnings);
    }

    [Fact]
    public void The_default_Bell_plan_reaches_its_precision_in_most_runs()
    {
        FidelityPlan plan = Planner.Plan(Bell, new(), Work.Silent);
        var device = Simulated.Device(Bell, new() { Depolarizing = 0.1 / 0.75 });
        var runs = Enumerable
            .Range(1, 100)
            .Select(seed => plan.Score(Trials.Ask(device, plan.Settings, seed, Work.Silent)))
            .ToList();
        Trials.AssertCover(runs, 0.9);
        Assert.InRange(runs.Count(run => run.Interval.HalfWidth <= 0.01), 51, 100);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Extra_shots_are_used_and_missing_ones_widen_the_interval(Protocol protocol, string name)
    {
        Pvm target = Specimens.Get(name);
        FidelityPlan plan = Planner.Plan(target, Trials.Options(0.1, 0.8, protocol) with { Seed = 1 }, Work.Silent);
        var device = Simulated.Device(target, new() { Depolarizing = 0.4 });
        List<string> warnings = [];
        FidelityEstimate Scaled(double factor) =>
            plan.Score(
                Trials.Ask(
                    device,
                    [
                        .. plan.Settings.Select(s => new Setting(
                            target,
                            s.Id,
                            s.Key,
                            (long)Math.Ceiling(factor * s.Shots)
                        )),
                    ],
                    1,
                    Work.Silent
                ),
                work: Trials.Noting(warnings)
            );

        var (planned, more) = (Scaled(1), Scaled(3));
        Assert.Empty(warnings);
        Assert.Equal(3 * plan.Shots, more.Shots);
        var fewer = Scaled(0.1);
        Assert.Contains("fewer shots", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.True(fewer.Upper - fewer.Lower > planned.Upper - planned.Lower);
    }

    [Fact]
    public void Very_unequal_shots_keep_a_table_true()
    {
        Pvm target = Specimens.Get("Ejm");
        FidelityPlan plan = Planner.Plan(target, Trials.Options(0.05, 0.6), Work.Silent);
        Setting[] settings =
        [
            .. plan.Settings.Select(s => new Setting(target, s.Id, s.Key, s.Id % 3 == 0 ? 2 : 50L * s.Id)),
        ];
        var device = Simulated.Device(target, Trials.Lopsided);
        var runs = Enumerable
            .Range(1, 100)
            .Select(seed => plan.Score(Trials.Ask(device, settings, seed, Work.Silent)))
            .ToList();
        Trials.AssertCover(runs, device.ExactFidelity!.Value);
        Trials.AssertUnbiased(runs, device.ExactFidelity.Value);
    }

    [Theory]
    [MemberData(nameof(Protocols))]
    public void Flawed_counts_are_named(Protocol protocol)
    {
        FidelityPlan plan = Planner.Plan(Bell, Trials.Options(0.05, 0.9, protocol), Work.Silent);
        CountSet counts = Trials.Ask(
            Simulated.Device(Bell, new() { Depolarizing = 0.05 }),
            plan.Settings,
            1,
            Work.Silent
        );
        Assert.Equal(plan.Score(counts).Interval, plan.Score(Of(counts.Rows.Reverse())).Interval);
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => plan.Score(Of(counts.Rows.Where(row => row.Preparation != plan.Settings[2].Preparation))),
            "setting 3",
            plan.Settings[2].Preparation
        );
        Refusal.Of(
            ErrorId.QubitMismatch,
            () => plan.Score(Of(counts.Rows.Select(row => row with { Outcome = row.Outcome + "0" }))),
            "3 bits"
        );
        Refusal.Of(ErrorId.QubitMismatch, () => plan.Score(Of([new("Z+", "00", 1)])), "1 qubits");

        List<string> warnings = [];
        Assert.Equal(0.5, plan.Score(counts.Reversed(), work: Trials.Noting(warnings)).Fidelity, 0.1);
        Assert.Contains("other bit order", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.Equal(
            plan.Shots,
            plan.Score(Of([.. counts.Rows, new("X+Y+", "00", 9)]), work: Trials.Noting(warnings)).Shots
        );
        Assert.Contains("X+Y+", warnings[1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_billion_shots_take_no_more_settings_than_a_thousand()
    {
        FidelityEstimate run = Simulated
            .Device(Bell, new() { Depolarizing = 0.1 })
            .Estimate(Trials.Options(2e-4, 0.95, Protocol.Efficient));
        Assert.Equal((4_000_000_000, 12), (run.Shots, run.SettingCount));
        Assert.Equal(0.925, run.Fidelity, 2e-4);
    }

    private static CountSet Of(IEnumerable<CountRow> rows)
    {
        var counts = new CountSet();
        counts.Add(rows);
        return counts;
    }

    private static void AssertSound(Pvm target, PlanOptions options, int runs, double error = 0)
    {
        SimulatedDevice device = Simulated.Device(target, Trials.Lopsided with { PreparationError = [error] });
        var estimates = Enumerable
            .Range(1, runs)
            .Select(seed =>
            {
                FidelityPlan plan = Planner.Plan(target, options with { Seed = seed }, Work.Silent);
                return plan.Score(Trials.Ask(device, plan.Settings, seed, Work.Silent), error);
            })
            .ToList();
        Trials.AssertCover(estimates, device.ExactFidelity!.Value);
        Trials.AssertUnbiased(estimates, device.ExactFidelity.Value);
    }
}
