using System.Text.Json.Nodes;
using QFidelity.Tests.Targets;

namespace QFidelity.Tests.Planning;

public class CostTests
{
    private static readonly Accuracy Paper = Accuracy.From(null, null, 0.05, 0.05);

    [SkippableFact]
    public void Costs_and_bounds_are_those_of_the_reference() => Assert.All(ReferenceTests.Section("targets"), row =>
        {
            Pvm target = ReferenceTests.Target(row);
            FidelityCost efficient = Cost(target, Protocol.Efficient),
                direct = Cost(target, Protocol.Direct);
            (JsonNode?, double?)[] pairs =
            [
                (row["expectedShots"]!["Efficient"], efficient.ExpectedShots),
                (row["expectedShots"]!["Direct"], direct.ExpectedShots),
                (row["expectedShots"]!["Global"], Cost(target, Protocol.Global).ExpectedShots),
                (row["efficientSupportLower"], efficient.SupportBound),
                (row["efficientEntropyLower"], efficient.EntropyLowerBound),
                (row["efficientEntropyUpper"], efficient.EntropyUpperBound),
                (row["directPairUpper"], direct.SupportBound),
                (row["directEntropyLower"], direct.EntropyLowerBound),
                (row["directEntropyUpper"], direct.EntropyUpperBound),
            ];
            Assert.All(pairs, pair => Assert.Equal(1, pair.Item2!.Value / (double)pair.Item1!, 1e-9));
        });

    [Theory]
    [InlineData(Protocol.Efficient, 8_000)]
    [InlineData(Protocol.Direct, 48_000)]
    [InlineData(Protocol.Global, 150)]
    public void A_Bell_plan_has_exactly_the_papers_shots(Protocol protocol, long shots)
    {
        Assert.Equal(shots, Cost(Catalogue.Bell(), protocol).ExpectedShots);
        Assert.Equal(
            shots,
            Planner.Plan(Catalogue.Bell(), new() { Protocol = protocol, Accuracy = Paper }, Work.Silent).Shots
        );
    }

    [Theory]
    [InlineData(0.02, 0.9, 200_000)]
    [InlineData(0.01, 0.95, 1_600_000)]
    [InlineData(0.2, 0.999998, 100_000_000)]
    public void Rounding_does_not_add_a_draw(double precision, double confidence, double draws) =>
        Assert.Equal(
            draws,
            Costs
                .Of(Catalogue.Bell(), Protocol.Efficient, Accuracy.From(precision, confidence), Work.Silent)
                .ExpectedShots
        );

    [Theory]
    [InlineData(Protocol.Efficient)]
    [InlineData(Protocol.Direct)]
    public void A_product_costs_what_its_dense_form_does(Protocol protocol)
    {
        Pvm product = Specimens.Get("EJM and GHZ");
        FidelityCost factored = Cost(product, protocol),
            dense = Cost(
                Catalogue.FromStates(
                    "dense",
                    [.. product.Form.Outcomes().Select(outcome => product.GetState($"{outcome}"))],
                    Work.Silent
                ),
                protocol
            );
        Assert.Equal(1, factored.ExpectedShots / dense.ExpectedShots, 1e-9);
        Assert.Equal(1, (factored.SupportBound / dense.SupportBound)!.Value, 1e-9);
        Assert.Equal(1, (factored.EntropyLowerBound / dense.EntropyLowerBound)!.Value, 1e-9);
        Assert.Equal(1, (factored.EntropyUpperBound / dense.EntropyUpperBound)!.Value, 1e-9);
    }

    [Theory]
    [InlineData(Protocol.Efficient)]
    [InlineData(Protocol.Direct)]
    public void Plans_take_the_expected_shots_on_average(Protocol protocol)
    {
        Pvm target = Specimens.Get("Ejm");
        var shots = new ScoreTally(
            Enumerable
                .Range(1, 200)
                .Select(seed =>
                    (
                        (double)
                            Planner
                                .Plan(
                                    target,
                                    new()
                                    {
                                        Protocol = protocol,
                                        Accuracy = Paper,
                                        Seed = seed,
                                    },
                                    Work.Silent
                                )
                                .Shots,
                        1.0
                    )
                )
        );
        Assert.Equal(Cost(target, protocol).ExpectedShots, shots.Mean, 4.5 * Math.Sqrt(shots.Variance / 199));
    }

    [Fact]
    public void A_thousand_qubits_cost_Efficient_nothing_more_and_Direct_is_refused_with_its_cost()
    {
        Pvm target = Catalogue.Ghz(1000);
        Assert.Equal(8000, Cost(target, Protocol.Efficient).ExpectedShots);
        Assert.Equal(
            Math.Log10(800 * Math.Log(40)) + 1000 * Math.Log10(4),
            Cost(target, Protocol.Direct).Log10ExpectedShots,
            1e-9
        );
        Refusal.Of(
            ErrorId.ShotBudgetExceeded,
            () => Planner.Plan(target, new() { Protocol = Protocol.Direct, Accuracy = Paper }, Work.Silent),
            "3.4e605",
            "Optimized"
        );
        Refusal.Of(
            ErrorId.LimitExceeded,
            () => Planner.Plan(target, new() { Protocol = Protocol.Efficient }, Work.Silent),
            "1,600,000",
            "-MaxSettings"
        );
    }

    [Fact]
    public void A_plan_above_the_budget_names_its_cost_and_a_cheaper_protocol() =>
        Refusal.Of(
            ErrorId.ShotBudgetExceeded,
            () =>
                Planner.Plan(
                    Catalogue.Bell(),
                    new()
                    {
                        Protocol = Protocol.Direct,
                        Accuracy = Paper,
                        MaxShots = 47_999,
                    },
                    Work.Silent
                ),
            "48,000",
            "Optimized"
        );

    [Fact]
    public void A_product_whose_scores_overflow_has_no_finite_cost_and_no_plan()
    {
        Pvm target = Catalogue.Join([.. Enumerable.Repeat(Specimens.Get("Ejm 0"), 1000)]);
        Assert.Equal(double.PositiveInfinity, Cost(target, Protocol.Optimized).ExpectedShots);
        Refusal.Of(ErrorId.LimitExceeded, () => Planner.Plan(target, new(), Work.Silent), "one at a time");
    }

    [Theory]
    [InlineData(Protocol.Efficient)]
    [InlineData(Protocol.Direct)]
    [InlineData(Protocol.Global)]
    public void The_papers_protocols_say_that_they_need_rank_one(Protocol protocol) =>
        Refusal.Of(
            ErrorId.InvalidTarget,
            () => Cost(Specimens.Get("ZZ through an ancilla"), protocol),
            "rank one",
            "Optimized"
        );

    [Theory]
    [InlineData(0.0, null, null, null, "-Precision")]
    [InlineData(1.0, null, null, null, "-Precision")]
    [InlineData(double.NaN, null, null, null, "-Precision")]
    [InlineData(null, 95.0, null, null, "-Confidence")]
    [InlineData(null, 1.0, null, null, "-Confidence")]
    [InlineData(null, null, -0.1, null, "-Epsilon")]
    [InlineData(null, null, null, 0.5, "-Delta")]
    [InlineData(0.1, null, 0.05, null, "not both")]
    public void An_accuracy_out_of_range_is_named(
        double? precision,
        double? confidence,
        double? epsilon,
        double? delta,
        string fragment
    ) => Refusal.Of(ErrorId.InvalidArgument, () => Accuracy.From(precision, confidence, epsilon, delta), fragment);

    private static FidelityCost Cost(Pvm target, Protocol protocol) => Costs.Of(target, protocol, Paper, Work.Silent);
}
