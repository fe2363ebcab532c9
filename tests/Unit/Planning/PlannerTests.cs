namespace QFidelity.Tests.Planning;

public class PlannerTests
{
    public static AllPairs<Protocol, string> Cases { get; } =
        new(Enum.GetValues<Protocol>(), ["Bell", "Ejm", "Ghz 5", "EJM and GHZ"]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Every_combination_of_limits_is_kept(Protocol protocol, string name)
    {
        var combinations =
            from shots in (long?[])[null, 7, 1000, 12_345]
            from settings in (int?[])[null, 1, 5, 40]
            from size in (long?[])[null, 1, 7]
            where
                shots is not null
                || (settings is not null && size is not null)
                || protocol is Protocol.Optimized or Protocol.Global
            select Trials.Options(0.1, 0.9, protocol) with
            {
                Shots = shots,
                MaxSettings = settings,
                ShotsPerSetting = size,
                Seed = 3,
            };
        Assert.All(combinations, options =>
        {
            FidelityPlan plan = Planner.Plan(Specimens.Get(name), options, Work.Silent);
            Assert.InRange(plan.SettingCount, 1, options.MaxSettings ?? int.MaxValue);
            Assert.True(
                plan.Settings.All(setting => setting.Shots == (options.ShotsPerSetting ?? Math.Max(1, setting.Shots)))
            );
            Assert.Equal(Enumerable.Range(1, plan.SettingCount), plan.Settings.Select(setting => setting.Id));
            Assert.InRange(plan.Precision, 1e-3, 1);
            if (options.Shots is long shots)
                Assert.Equal(
                    options.ShotsPerSetting is long size
                        ? size * Math.Min(shots / size, options.MaxSettings ?? long.MaxValue)
                        : shots,
                    plan.Shots
                );
        });
    }

    /// <summary>The figures are those of the first release.</summary>
    [Fact]
    public void A_plan_of_version_1_is_made_as_it_was()
    {
        var options = new PlanOptions { Seed = 1, Version = 1 };
        AssertPlan(Catalogue.Bell(), options, "12078 12 X-X+ 1006");
        AssertPlan(Catalogue.Ejm(1.5), options, "12704 24 X+Z+ 1058");
        AssertPlan(Catalogue.Ghz(5), options with { Accuracy = new(0.05, 0.95) }, "679 291 Y-Y+Y-Y+X- 1");

        static void AssertPlan(Pvm target, PlanOptions options, string expected)
        {
            FidelityPlan plan = Planner.Plan(target, options, Work.Silent);
            Setting first = plan.Settings[0];
            Assert.Equal(expected, Invariant($"{plan.Shots} {plan.SettingCount} {first.Preparation} {first.Shots}"));
        }
    }

    [Fact]
    public void The_default_Bell_plan_has_twelve_preparations_and_under_14000_shots()
    {
        FidelityPlan plan = Planner.Plan(Catalogue.Bell(), new(), Work.Silent);
        Assert.Equal(12, plan.Settings.DistinctBy(setting => setting.Key).Count());
        Assert.InRange(plan.Shots, 1, 14_000);
        Assert.All(plan.Settings, setting => Assert.Equal(setting.Preparation[0], setting.Preparation[2]));
    }

    [Fact]
    public void A_better_expected_device_takes_fewer_shots()
    {
        long[] shots =
        [
            .. ((double[])[0.5, 0.9, 0.99, 1]).Select(fidelity =>
                Planner.Plan(Catalogue.Bell(), new() { ExpectedFidelity = fidelity }, Work.Silent).Shots
            ),
        ];
        Assert.Equal(shots.Distinct().OrderDescending(), shots);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_seed_decides_the_plan_and_its_order(Protocol protocol, string name)
    {
        string Plan(long seed) =>
            string.Join(
                ' ',
                Planner
                    .Plan(Specimens.Get(name), Trials.Options(0.3, 0.8, protocol) with { Seed = seed }, Work.Silent)
                    .Settings.Select(s => $"{s.Preparation}*{s.Shots}")
            );
        Assert.Equal(Plan(1), Plan(1));
        Assert.NotEqual(Plan(1), Plan(2));
    }

    [Fact]
    public void Too_few_settings_for_the_precision_give_a_warning()
    {
        List<string> warnings = [];
        FidelityPlan plan = Planner.Plan(Specimens.Get("Ghz 8"), new() { MaxSettings = 100 }, Trials.Noting(warnings));
        Assert.Contains("-MaxSettings 100", Assert.Single(warnings), StringComparison.Ordinal);
        Assert.InRange(plan.Precision, 0.03, 0.2);
    }

    [Fact]
    public void Limits_that_make_no_plan_are_refused()
    {
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => Planner.Plan(Catalogue.Bell(), new() { Shots = 50, ShotsPerSetting = 100 }, Work.Silent),
            "less than one setting"
        );
        Refusal.Of(ErrorId.InvalidArgument, () => _ = new PlanOptions { MaxSettings = 0 }, "-MaxSettings");
        Refusal.Of(
            ErrorId.InvalidArgument,
            () => _ = new PlanOptions { ExpectedFidelity = double.NaN },
            "-ExpectedFidelity"
        );
        Refusal.Of(
            ErrorId.ShotBudgetExceeded,
            () => Planner.Plan(Catalogue.Bell(), new() { Accuracy = new(1e-4, 0.95) }, Work.Silent),
            "-MaxShots 10,000,000"
        );
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Planner.Plan(Catalogue.Bell(), new() { Shots = 9_000_000, ShotsPerSetting = 1 }, Work.Silent),
            "settings"
        );
    }

    [Fact]
    public void Settings_too_large_to_run_once_each_are_refused()
    {
        Refusal.Of(
            ErrorId.ShotBudgetExceeded,
            () => Planner.Plan(Catalogue.Bell(), new() { ShotsPerSetting = Limits.BettingShots }, Work.Silent),
            "-MaxShots"
        );
        Refusal.Of(
            ErrorId.LimitExceeded,
            () =>
                Planner.Plan(
                    Catalogue.Bell(),
                    new() { ShotsPerSetting = Limits.BettingShots, MaxShots = Limits.Shots },
                    Work.Silent
                ),
            "shots"
        );
    }

    [Fact]
    public void A_generous_limit_on_settings_does_not_put_off_the_refusal_of_too_many()
    {
        Pvm target = Catalogue.Ghz(1000);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Refusal.Of(
            ErrorId.LimitExceeded,
            () =>
                Planner.Plan(target, new() { Protocol = Protocol.Efficient, MaxSettings = int.MaxValue }, Work.Silent),
            "1,600,000"
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000_000);
    }

    /// <summary>Listing its 2^30 strings, to see whether they could exceed the limit, would take minutes.</summary>
    [Fact]
    public void A_limit_that_the_shots_cannot_reach_lists_no_strings()
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(
            4000,
            Planner
                .Plan(
                    Catalogue.Computational(30),
                    Trials.Options(0.2, 0.95, Protocol.Efficient) with
                    {
                        MaxSettings = int.MaxValue,
                    },
                    Work.Silent
                )
                .Shots
        );
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 200_000_000);
    }

    [Fact]
    public void A_refusal_advises_only_what_would_help()
    {
        var refusal = Refusal.Of(
            ErrorId.ShotBudgetExceeded,
            () => Planner.Plan(Catalogue.Ghz(100), new() { Protocol = Protocol.Direct, Shots = 1000 }, Work.Silent),
            "-Protocol Optimized"
        );
        Assert.EndsWith("Use that.", refusal.Message, StringComparison.Ordinal);
        Refusal.Of(ErrorId.InvalidArgument, () => Accuracy.From(null, 1 - 1e-13), "below 0.999999999999");
    }

    [Fact]
    public void Apportioning_keeps_the_total_and_leaves_nobody_out()
    {
        Assert.Equal([1, 1, 98], Layout.Apportion([1e-9, 1e-3, 1], 100));
        Assert.Equal([1, 1, 1], Layout.Apportion([5, 1, 900], 3));
        Assert.Equal([200, 100, 700], Layout.Apportion([0.2, 0.1, 0.7], 1000));
    }
}
