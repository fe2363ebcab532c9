using System.Globalization;
using MathNet.Numerics.Distributions;

namespace QFidelity.Tests.Estimation;

public class CountCheckTests
{
    private static readonly Pvm Bell = Catalogue.Bell();
    private static readonly Noise Mild = new() { Depolarizing = 0.05, ReadoutError = [0.01, 0.03] };
    private static readonly string[] Everything = CountTables.Everything(2);

    private readonly List<string> _warnings = [];

    [Theory]
    [InlineData(6)]
    [InlineData(30)]
    [InlineData(28_000)]
    public void Honest_tables_pass_in_silence(int shots)
    {
        SimulatedDevice[] devices =
        [
            Simulated.Device(Bell, new Noise()),
            Simulated.Device(Catalogue.Ejm(0.6), Trials.Lopsided),
            Simulated.Device(Simulated.Stabilizers("ZZ"), new Noise { ReadoutError = [0.002] }),
            Simulated.Device(Bell, Trials.Stuck),
        ];
        foreach (SimulatedDevice device in devices)
        {
            for (int seed = 1; seed <= 100; seed++)
                Assert.NotNull(
                    Check(device.SimulatedTarget, device.Take(Everything, shots, seed), 1 / Math.Sqrt(36 * shots))
                );
        }

        AssertRare(_warnings.Count, runs: 400);
    }

    [Fact]
    public void Honest_live_runs_and_plans_pass()
    {
        SimulatedDevice device = Simulated.Device(Catalogue.Ejm(Math.PI / 3), Trials.Lopsided);
        FidelityEstimate[] live = device.Repeat(30, Trials.Options(0.05, 0.95));
        FidelityPlan plan = Plan(device.SimulatedTarget, 2000);
        FidelityEstimate[] planned =
        [
            .. Enumerable.Range(1, 30).Select(seed => plan.Score(Run(plan, device, seed), work: Work)),
        ];
        Assert.All(live.Concat(planned), estimate => Assert.NotNull(estimate.Consistent));
        AssertRare(live.Count(estimate => estimate.Consistent == false) + _warnings.Count, runs: 60);
    }

    [Fact]
    public void A_perfect_device_run_in_passes_raises_no_warning()
    {
        FidelityPlan plan = Plan(Catalogue.Ghz(3), 1_000_000, passes: 4);
        Assert.True(plan.Score(Run(plan, Simulated.Device(plan.Pvm, new Noise())), work: Work).Consistent);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(1000)]
    public void The_excess_has_mean_zero_at_any_number_of_shots(int shots)
    {
        SimulatedDevice device = Simulated.Device(Catalogue.Ejm(0.6), Trials.Lopsided);
        var ratios = new ScoreTally(
            Enumerable
                .Range(1, 300)
                .Select(seed =>
                {
                    FitRow[] rows = FitRow.OfTrials(device.Take(Everything, row => shots * (1 + row % 4), seed));
                    return (new IdentityTest(rows, [0, 1]).Run(Work).Ratio, 1.0);
                })
        );
        Assert.Equal(1, ratios.Mean, 4.5 * Math.Sqrt(ratios.Variance / 300));
    }

    [Fact]
    public void One_identity_gives_the_chi_square_of_its_closed_form()
    {
        // Z+ and Z- add up to 1, and X+ and X- to 1.2. Each of the four rows has the variance 0.25 / N, or nearly.
        CountSet counts = Table(("Z+", 5000), ("Z-", 5000), ("X+", 6000), ("X-", 6000));
        double chiSquare = 0.2 * 0.2 / (4 * 0.55 * 0.45 / 10_000);
        Assert.Equal(chiSquare, new IdentityTest(FitRow.OfTrials(counts), [0]).Run(Work).Ratio, 0.01 * chiSquare);
    }

    [Fact]
    public void A_table_without_spare_rows_holds_no_test()
    {
        Assert.Null(Score(Bell, Simulated.Device(Bell, Mild).Take(CountTables.Tomography(2), 1000)).Consistent);
        Assert.Null(
            Simulated.Device(Catalogue.Ghz(20), Mild).Estimate(Trials.Options(0.1, 0.95), work: Work).Consistent
        );
        Assert.Null(
            Simulated.Device(Bell, Mild).Estimate(Trials.Options(0.1, 0.95, Protocol.Global), work: Work).Consistent
        );
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_significant_misfit_fails_only_where_it_is_large_beside_the_interval()
    {
        CountSet counts = Table(("Z+", 9900), ("Z-", 100), ("X+", 5300), ("X-", 5300));
        Assert.True(Check(Catalogue.Computational(1), counts, halfWidth: 0.2));
        Assert.False(Check(Catalogue.Computational(1), counts, halfWidth: 0.002));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(Math.PI / 3)]
    public void Two_swapped_rows_of_a_plan_are_named(double theta)
    {
        Pvm ejm = Catalogue.Ejm(theta);
        FidelityPlan plan = Plan(ejm, 60_000);
        CountSet counts = Run(plan, Simulated.Device(ejm, Mild));
        for (int first = 0; first < 12; first += 2)
        {
            var pair = new RowPair(plan.Settings[first].Key.Preparation, plan.Settings[first + 1].Key.Preparation);

            // Exchanging two rows that give nearly the same outcomes changes next to nothing.
            if (Distance(counts, pair) < 0.3)
                continue;

            _warnings.Clear();
            FidelityEstimate estimate = plan.Score(Swapped(counts, pair), work: Work);
            Assert.False(estimate.Consistent);
            Assert.False(estimate.CertifiesEntanglement);
            Assert.Contains($"fit once {pair} are swapped", _warnings[^1], StringComparison.Ordinal);
        }

        Assert.NotEmpty(_warnings);
    }

    [Fact]
    public void A_swap_that_breaks_no_identity_is_named_too()
    {
        FidelityPlan plan = Plan(Bell, 6000);
        var pair = new RowPair(Preparation.Parse("X+X+"), Preparation.Parse("X+X-"));
        plan.Score(Swapped(Run(plan, Simulated.Device(Bell, Mild)), pair), work: Work);
        AssertSaid("X+X+ and X+X- look swapped");
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void Swapped_rows_are_found_in_larger_tables(int qubits)
    {
        Pvm ghz = Catalogue.Ghz(qubits);
        CountSet counts = Simulated.Device(ghz, Mild).Take(CountTables.Grid(qubits, "Z+", "Z-", "X+", "X-"), 5000);
        Assert.True(Check(ghz, counts, 1e-4));

        string rest = string.Concat(Enumerable.Repeat("Z+", qubits - 1));
        var pair = new RowPair(Preparation.Parse(rest + "Z+"), Preparation.Parse(rest + "Z-"));
        Assert.False(Check(ghz, Swapped(counts, pair), 1e-4));
        AssertSaid($"{pair} are swapped");
    }

    [Theory]
    [InlineData("Y+", "Y-", -1, "Y+ and Y- (R and L) are exchanged:")]
    [InlineData("Y+", "Y-", 1, "Y+ and Y- (R and L) are exchanged on qubit 1")]
    [InlineData("X+", "X-", -1, "X+ and X- (D and A) are exchanged")]
    public void A_wrong_sign_is_named(string plus, string minus, int onlyQubit, string expected)
    {
        Pvm target = Catalogue.Random(2, 5, Work.Silent);
        Score(
            target,
            Relabelled(Simulated.Device(target, Mild).Take(Everything, 300), label =>
                string.Concat(
                    label
                        .Chunk(2)
                        .Select((state, qubit) => onlyQubit == 1 - qubit ? new string(state) : Flip(new string(state)))
                )
            )
        );
        AssertSaid(expected);

        string Flip(string state) =>
            new Dictionary<string, string> { [plus] = minus, [minus] = plus }.GetValueOrDefault(state, state);
    }

    [Fact]
    public void A_reversed_qubit_order_is_named()
    {
        Pvm target = Catalogue.Random(2, 5, Work.Silent);
        CountSet reversed = Relabelled(Simulated.Device(target, Mild).Take(Everything, 300), label =>
            label[2..] + label[..2]
        );
        Score(target, reversed);
        AssertSaid("qubit order of every preparation is reversed");
        Score(target, reversed.Reversed());
        AssertSaid("every preparation and every outcome is reversed");
    }

    [Theory]
    [InlineData(2, "one place later")]
    [InlineData(2, "(1, 10, 11, 2")]
    [InlineData(2, "reverse order")]
    [InlineData(2, "this very plan")]
    [InlineData(2, "one place later", 4)]
    [InlineData(2, "(1, 10, 11, 2", 4)]
    [InlineData(2, "this very plan", 4)]
    [InlineData(20, "one place later")]
    [InlineData(20, "(1, 10, 11, 2")]
    public void Results_in_the_wrong_order_are_named(int qubits, string mistake, int passes = 1)
    {
        Pvm target = Catalogue.Ghz(qubits);
        FidelityPlan plan = Plan(target, 1200 * passes, passes);
        int count = plan.SettingCount;
        int[] order = [.. Enumerable.Range(0, count)];
        order = mistake switch
        {
            "one place later" => [.. order[1..], 0],
            "reverse order" => [.. Enumerable.Reverse(order)],
            "this very plan" => [.. order.OrderBy(place => place * 5 % count)],
            _ => [.. order.OrderBy(place => Invariant($"{place + 1}"), StringComparer.Ordinal)],
        };

        SimulatedDevice device = Simulated.Device(target, new Noise { ReadoutError = [0.002] });
        var counts = new CountSet();
        foreach (var (setting, real) in plan.Settings.Zip(order.Select(place => plan.Settings[place])))
            counts.Add(setting.Key, Trials.Ask(device, [real], real.Id, Work.Silent).Of(real.Key), setting.Pass);
        plan.Score(counts, work: Work);
        AssertSaid(mistake);
    }

    [Fact]
    public void A_device_unrelated_to_the_target_is_consistent_and_is_given_no_excuse()
    {
        for (int seed = 1; seed <= 20; seed++)
            Assert.True(Score(Bell, CountTables.RandomDevice(Bell, seed).Take(Everything, 1000, seed)).Consistent);
        Assert.DoesNotContain(_warnings, warning => !warning.Contains("bit order", StringComparison.Ordinal));
    }

    [Fact]
    public void Effects_far_from_positive_fail_without_any_identity()
    {
        // A state cannot be sure to give 0 along three axes at once: the Bloch vector would have the length √3.
        Assert.False(
            Check(Catalogue.Computational(1), Table(("Z+", 10_000), ("Z-", 0), ("X+", 10_000), ("Y+", 10_000)))
        );
        AssertSaid(Invariant($"chance of {(1 - Math.Sqrt(3)) / 2:F2}"));
    }

    [Theory]
    [InlineData(0.0, 0.0, "XX", "YY", "ZZ")]
    [InlineData(0.0, 0.0, "XX", "YY", "ZZ", "XZ", "ZX")]
    [InlineData(0.5, 0.7, "XX", "YY", "ZZ", "XZ", "ZX")]
    public void A_post_selected_table_is_called_so(double keeps00, double keeps10, params string[] axes)
    {
        double[] kept = [keeps00, 1, keeps10, 1];
        CountSet counts = Thinned(Simulated.Device(Bell, Mild).Take(CountTables.AllSigns(axes), 20_000), (_, outcome) =>
            kept[outcome.Number]
        );
        Assert.False(Score(Bell, counts).Consistent);
        AssertSaid("look post-selected", "-Announces", "-PostSelected");
    }

    [Fact]
    public void Events_obey_the_identities_as_rates()
    {
        SimulatedDevice device = Simulated.Device(Bell, Mild);
        var exposures = Everything.Index().ToDictionary(row => SettingKey.Parse(row.Item), row => 1.0 + row.Index % 3);
        for (int seed = 1; seed <= 100; seed++)
            CheckEvents(Events(seed));
        AssertRare(_warnings.Count, runs: 100);

        exposures[SettingKey.Parse("X+Z+")] *= 1.5;
        Assert.False(CheckEvents(Events(1)));
        AssertSaid("unequal exposure", "worst are 'X+Z+'");

        CountSet Events(int seed) =>
            Thinned(
                device.Take(Everything, row => 100_000 * (1 + row % 3), seed),
                (_, outcome) => outcome.Bits[1] ? 0.02 : 0,
                seed
            );

        bool? CheckEvents(CountSet events) =>
            new CountCheck(Bell, events, Interval.Around(0.9, 0.005))
            {
                Exposures = exposures,
                IsAnnounced = outcome => outcome.Bits[1],
            }.Run(Work);
    }

    [Fact]
    public void Lost_shots_are_an_outcome_like_any_other()
    {
        CountSet all = Simulated.Device(Bell, Mild).Take(Everything, 3000);
        CountSet counts = all.Mapped((_, outcome) => outcome.Bits[1] ? outcome : Outcome.Lost);
        Assert.True(Check(Bell, counts));
        Assert.Empty(_warnings);

        counts.Add(Preparation.Parse("Y-X+"), Outcome.Lost, 2000);
        Assert.False(Check(Bell, counts));
        AssertSaid("worst are 'Y-X+'", "totals");
    }

    [Fact]
    public void A_faulty_preparation_is_named()
    {
        // On qubit 1, one X+ in five arrives as Z+.
        SimulatedDevice device = Simulated.Device(Bell, Mild);
        CountSet counts = device.Take(Everything, 8000);
        foreach (string first in CountTables.Everything(1))
            counts.Add(
                Preparation.Parse(first + "X+"),
                device.Take([first + "Z+"], 2000, seed: 2).Of(Preparation.Parse(first + "Z+"))
            );
        Assert.False(Score(Bell, counts).Consistent);
        AssertSaid("faulty preparation of X+ or X- on qubit 1");
    }

    [Fact]
    public void The_outcome_may_not_depend_on_the_later_readout()
    {
        var counts = new CountSet();
        foreach (var (readout, zeros) in new[] { ("X", 9000), ("Y", 9000), ("Z", 8000) })
        {
            counts.Add(SettingKey.Parse($"Z+ {readout}"), Outcome.Parse("0 0"), zeros);
            counts.Add(SettingKey.Parse($"Z+ {readout}"), Outcome.Parse("1 1"), 10_000 - zeros);
        }

        Assert.False(Check(Catalogue.Computational(1), counts));
        AssertSaid("worst are 'Z+ Z'", "drift");
    }

    [SkippableTheory]
    [InlineData("nmn-uq", 1, 0.003, false)]
    [InlineData("perth-q5q6-one-job", 2, 0.0006, false)]
    [InlineData("nmn-ibm", 1, 0.001, true)]
    public void Real_tables_with_final_bits_are_judged(string name, int qubits, double halfWidth, bool isConsistent)
    {
        var counts = new CountSet();
        foreach (
            string[] cells in File.ReadLines(Repository.Shared($"data/hardware/{name}.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
        )
            counts.Add(
                SettingKey.Parse($"{cells[0]} {cells[1]}"),
                Outcome.Parse($"{cells[2]} {cells[3]}"),
                long.Parse(cells[4], CultureInfo.InvariantCulture)
            );
        Assert.True(
            isConsistent == Check(Catalogue.Computational(qubits), counts, halfWidth),
            string.Concat(_warnings)
        );
    }

    private Work Work => Trials.Noting(_warnings);

    /// <summary>Fails if a rate of 1 in 200 would give so many less than once in 1,000 times.</summary>
    private static void AssertRare(int alarms, int runs) =>
        Assert.True(
            alarms == 0 || 1 - Binomial.CDF(0.005, runs, alarms - 1) > 1e-3,
            $"{alarms} alarms in {runs} runs."
        );

    private static FidelityPlan Plan(Pvm target, long shots, int passes = 1) =>
        Planner.Plan(
            target,
            new PlanOptions
            {
                Shots = shots,
                Seed = 1,
                Passes = passes,
            },
            Work.Silent
        );

    private static CountSet Run(FidelityPlan plan, Device device, int seed = 1) =>
        Trials.Ask(device, plan.Settings, seed, Work.Silent);

    /// <summary>One qubit, with 10,000 shots a row, of which so many gave 0.</summary>
    private static CountSet Table(params (string Preparation, int Zeros)[] rows)
    {
        var counts = new CountSet();
        foreach (var (preparation, zeros) in rows)
            counts.Add([new CountRow(preparation, "0", zeros), new CountRow(preparation, "1", 10_000 - zeros)]);
        return counts;
    }

    private static CountSet Relabelled(CountSet counts, Func<string, string> labelFor)
    {
        var relabelled = new CountSet();
        relabelled.Add(counts.Rows.Select(row => row with { Preparation = labelFor(row.Preparation) }));
        return relabelled;
    }

    private static CountSet Swapped(CountSet counts, RowPair pair)
    {
        var labels = new Dictionary<string, string>
        {
            [$"{pair.One}"] = $"{pair.Other}",
            [$"{pair.Other}"] = $"{pair.One}",
        };
        return Relabelled(counts, label => labels.GetValueOrDefault(label, label));
    }

    /// <summary>The share of one row's shots that would have to change for it to look like the other.</summary>
    private static double Distance(CountSet counts, RowPair pair) =>
        counts[pair.One]
            .Sum(count =>
                Math.Max(
                    0,
                    (double)count.Value / counts.ShotsOf(pair.One)
                        - (double)counts[pair.Other].GetValueOrDefault(count.Key) / counts.ShotsOf(pair.Other)
                )
            );

    private static CountSet Thinned(CountSet counts, Func<SettingKey, Outcome, double> chanceKept, int seed = 1)
    {
        var random = new SeededRandom(seed, RandomStream.Model);
        var thinned = new CountSet();
        foreach (SettingKey key in counts.Keys)
            thinned.Add(
                key,
                counts
                    .Of(key)
                    .Select(count =>
                        count with
                        {
                            Shots = Sampling.Binomial(count.Shots, chanceKept(key, count.Outcome), random),
                        }
                    )
            );
        return thinned;
    }

    private bool? Check(Pvm target, CountSet counts, double halfWidth = 0.005) =>
        new CountCheck(target, counts, Interval.Around(0.9, halfWidth)).Run(Work);

    private FidelityEstimate Score(Pvm target, CountSet counts) => counts.Unplanned(target, work: Work);

    private void AssertSaid(params string[] parts)
    {
        string said = string.Join('\n', _warnings);
        Assert.All(parts, part =>
            Assert.True(said.Contains(part, StringComparison.Ordinal), $"No '{part}' in: {said}")
        );
    }
}
