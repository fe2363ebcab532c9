using static QFidelity.Tests.Support.CountTables;

namespace QFidelity.Tests.Estimation;

public class UnplannedTests
{
    private static readonly Pvm Bell = Catalogue.Bell();
    private static readonly Noise Noisy = Simulated.AllNoise.WithoutGateNoise();
    private static readonly SimulatedDevice NoisyBell = Simulated.Device(Bell, new Noise { Depolarizing = 0.1 });

    private static readonly Dictionary<string, (Pvm Target, string[] Table)> Cases = new()
    {
        ["Bell on its own axes"] = (Bell, AllSigns("XX", "YY", "ZZ")),
        ["Bell with spare axes"] = (Bell, [.. AllSigns("XX", "YY", "ZZ", "XZ"), "Y+X-"]),
        ["Ejm on a grid"] = (Catalogue.Ejm(0.4), Tomography(2)),
        ["random on most of everything"] = (
            Catalogue.Random(2, 5, Work.Silent),
            [.. Everything(2).Where((_, row) => row % 7 != 0)]
        ),
        ["parity"] = (Simulated.Stabilizers("ZZZ"), AllSigns("ZZZ")),
        ["dependent checks"] = (SyndromeCircuits.Of("XX", "ZZ", "ZZ"), Everything(2)),
        ["product"] = (Catalogue.Join([Catalogue.Ejm(1), Bell]), [.. Everything(4).Where((_, row) => row % 11 != 0)]),
        ["five qubits"] = (Catalogue.Ghz(5), Tomography(5)),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [SkippableTheory]
    [InlineData("cczs-0-xxx", 0.878834)]
    [InlineData("cczs-2-yyy", 0.847069)]
    public void Hardware_counts_give_the_known_fidelity(string name, double fidelity)
    {
        var counts = new CountSet();
        counts.Add(
            CountFiles.Read([Repository.Shared($"data/hardware/{name}.csv")], new CountOptions(), Assert.Fail, default)
        );
        var estimate = counts.Unplanned(
            Catalogue.FromCircuit(
                name,
                BruteForce.ReadFile(Repository.Shared($"data/hardware/{name}.qasm")),
                [],
                Work.Silent
            )
        );
        Assert.Equal(fidelity, estimate.Fidelity, 1e-6);
        Assert.InRange(estimate.Interval.HalfWidth, 1.96 * 0.003, 0.015);
        Assert.Equal(("Unplanned", null, 640_000), (estimate.Protocol, estimate.Seed, estimate.Shots));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_mean_score_is_exactly_the_fidelity_whatever_the_shots(string name)
    {
        var (target, table) = Cases[name];
        AssertUnbiased(Simulated.Device(target, Noisy), table, _ => 1, 0.02);
        if (target.Qubits <= 3)
        {
            AssertUnbiased(RandomDevice(target, 1), table, row => 1 + row % 5, 0);
            AssertUnbiased(RandomDevice(target, 2), table, row => (long)Math.Pow(10, row * 7 % 11), 0);
        }
    }

    [Theory]
    [InlineData("Bell with spare axes", 1)]
    [InlineData("Bell on its own axes", 40)]
    [InlineData("Ejm on a grid", 300)]
    public void Intervals_cover_as_stated(string name, long shots)
    {
        const int Runs = 100;
        var (target, table) = Cases[name];
        foreach (
            SimulatedDevice device in new[]
            {
                Simulated.Device(target, Noisy with { PreparationError = null }),
                RandomDevice(target, 3),
            }
        )
        {
            long Shots(int row) => shots * (1 + row % 3);
            TableScores scores = new ProductTable(
                target,
                device.Take(table, Shots),
                PreparationError.None(2),
                Work.Silent
            ).Scores()!;
            int misses = Enumerable
                .Range(0, Runs)
                .Select(seed =>
                    AimedBets.From(scores.Rows(device.Take(table, Shots, seed)), scores.Forecast, 0.8, 0, Work.Silent)
                )
                .Count(interval => device.ExactFidelity < interval.Lower || device.ExactFidelity > interval.Upper);
            Assert.InRange(misses, 0, 0.2 * Runs);
        }
    }

    [Fact]
    public void Equal_shots_on_the_Bell_axes_are_as_tight_as_a_plan()
    {
        FidelityPlan plan = Planner.Plan(Bell, new PlanOptions { Seed = 1, Shots = 120_000 }, Work.Silent);
        var planned = new PlanEstimator(plan, 0.95, PreparationError.None(2), Work.Silent).Estimate(
            Trials.Ask(NoisyBell, plan.Settings, 1, Work.Silent),
            []
        );
        Assert.InRange(
            NoisyBell.Take(AllSigns("XX", "YY", "ZZ"), 10_000).Unplanned(Bell).Interval.HalfWidth
                / planned.Interval.HalfWidth,
            0.9,
            1.1
        );
    }

    [Fact]
    public void A_stray_shot_does_not_spoil_a_complete_table()
    {
        string[] table = AllSigns("XX", "YY", "ZZ");
        double alone = NoisyBell.Take(table, 10_000).Unplanned(Bell).Interval.HalfWidth;
        Assert.InRange(
            NoisyBell.Take([.. table, "X+Z+"], row => row < 12 ? 10_000 : 1).Unplanned(Bell).Interval.HalfWidth / alone,
            0.95,
            1.05
        );
    }

    [Fact]
    public void Own_states_give_the_mean_of_their_rates()
    {
        var counts = new CountSet();
        counts.Add([new("psi:0", "0", 90), new("psi:0", "1", 10), new("psi:1", "1", 700), new("psi:1", "0", 300)]);
        Pvm target = Catalogue.Computational(1);
        var estimate = counts.Unplanned(target);
        Assert.Equal(0.8, estimate.RawFidelity, 1e-12);
        Assert.InRange(estimate.Interval.HalfWidth, 0.03, 0.08);
        Refusal.Of(ErrorId.InvalidArgument, () => counts.Unplanned(target, [0.01]), "-PreparationError");
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => NoisyBell.Take(["psi:00", "psi:01", "psi:11"], 5).Unplanned(Bell),
            "Counts for 'psi:10' would"
        );
        Refusal.Of(
            ErrorId.InvalidCounts,
            () => NoisyBell.Take(["psi:00"], 5).Unplanned(SyndromeCircuits.Of("ZZ", "ZZ")),
            "subspace"
        );
    }

    [Theory]
    [InlineData(10, 1000, 12_000, "40 shots on psi: states")]
    [InlineData(1000, 10, 4000, "120 shots on product inputs")]
    public void A_mixed_table_uses_its_better_part_and_says_so(long own, long product, long used, string warning)
    {
        List<string> warnings = [];
        CountSet counts = NoisyBell.Take(["psi:00", "psi:01", "psi:10", "psi:11", .. AllSigns("XX", "YY", "ZZ")], row =>
            row < 4 ? own : product
        );
        Assert.Equal(used, counts.Unplanned(Bell, work: Work.Silent with { Warn = warnings.Add }).Shots);
        Assert.Contains(warning, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_gap_in_a_pattern_is_named_as_itself()
    {
        foreach (string gap in Tomography(2))
            Assert.Equal([gap], Named(Catalogue.Random(2, 1, Work.Silent), Tomography(2).Except([gap])));
        Assert.Equal(["Z-Y+X+"], Named(Catalogue.Random(3, 1, Work.Silent), Tomography(3).Except(["Z-Y+X+"])));
        Assert.Equal(["Z+Z-Z+"], Named(Catalogue.Computational(3), AllSigns("ZZZ").Except(["Z+Z-Z+"])));
    }

    [Theory]
    [InlineData(2, "XX", "ZZ")]
    [InlineData(4, "ZZ")]
    [InlineData(7, "XZ")]
    public void The_preparations_named_are_few_and_complete_the_table(int most, params string[] axes)
    {
        string[] named = Named(Bell, AllSigns(axes));
        Assert.InRange(named.Length, 1, most);
        AssertUnbiased(RandomDevice(Bell, 4), [.. AllSigns(axes), .. named], _ => 10, 0);
    }

    [Fact]
    public void A_table_that_lacks_only_what_the_correction_needs_says_so()
    {
        // |0⟩⟨0| ⊗ |0⟩⟨0| and its complement: one input and the identity determine it, until each string is rescaled
        // differently.
        Pvm target = Simulated.Gated(3, "x q[0]; x q[1]; ccx q[0], q[1], q[2];", measured: [2], ancillas: [2]);
        CountSet counts = Simulated.Device(target, new Noise()).Take(["Z+Z+", .. AllSigns("XX")], 100);
        Assert.Equal(1, counts.Unplanned(target).Upper, 0.2);
        Refusal.Of(
            ErrorId.IncompleteCounts,
            () => counts.Unplanned(target, [0.02]),
            "lack what -PreparationError needs"
        );
    }

    [Fact]
    public void A_large_target_is_sent_to_a_plan()
    {
        Pvm target = Catalogue.Ghz(Limits.UnplannedQubits + 1);
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Simulated.Device(target, new Noise()).Take(Grid(target.Qubits, "Z+"), 1).Unplanned(target),
            "New-FidelityPlan"
        );
    }

    [Fact]
    public void Reversed_outcomes_draw_a_warning()
    {
        List<string> warnings = [];
        NoisyBell.Take(Tomography(2), 2000).Reversed().Unplanned(Bell, work: Work.Silent with { Warn = warnings.Add });
        Assert.Contains("-BitOrder", Assert.Single(warnings), StringComparison.Ordinal);
    }

    private static string[] Named(Pvm target, IEnumerable<string> table)
    {
        var refusal = Refusal.Of(ErrorId.IncompleteCounts, () =>
            Simulated.Device(target, new Noise()).Take(table, 10).Unplanned(target)
        );
        return [.. refusal.Message.Split('\'').Where((_, at) => at % 2 == 1)];
    }

    private static void AssertUnbiased(SimulatedDevice device, string[] table, Func<int, long> shots, double error)
    {
        Pvm target = device.SimulatedTarget;
        CountSet counts = device.Take(table, shots);
        TableScores scores = new ProductTable(
            target,
            counts,
            PreparationError.From([error], target.Qubits),
            Work.Silent
        ).Scores()!;
        var exact = new ScoreTally(
            table.SelectMany(preparation =>
                device
                    .Chances(preparation)
                    .Select(
                        (chance, outcome) =>
                            (
                                scores.Score(
                                    Preparation.Parse(preparation),
                                    Outcome.FromNumber(outcome, target.OutcomeBits)
                                ),
                                chance * counts.ShotsOf(preparation)
                            )
                    )
            )
        );
        Assert.Equal(device.ExactFidelity!.Value, exact.Mean, 1e-9);
        Assert.All(exact.Entries, entry =>
            Assert.InRange(entry.Score, scores.Forecast.Lowest, scores.Forecast.Highest)
        );
    }
}
