namespace QFidelity.Tests.Designs;

public class DesignTests
{
    private static readonly Accuracy Fine = new(0.01, 0.95);

    public static TheoryData<string> Targets { get; } =
    [
        "Bell",
        "Ejm",
        "Ejm 0",
        "Readout",
        "Sic",
        "Ghz 3",
        "Ghz 5",
        "Random 3",
        "Random 5",
        "Two EJMs",
        "EJM and GHZ",
        "ZZ through an ancilla",
        "Five-qubit code",
        "Signed checks",
        "Repeated checks",
        "Z checks",
        "Unequal ranks",
        "Unread qubits",
    ];

    [Theory]
    [MemberData(nameof(Targets))]
    public void The_mean_score_is_the_fidelity_of_an_arbitrary_device(string name)
    {
        Pvm target = Specimens.Get(name);
        Noise noise = RandomEffects.For(target, seed: 2);
        double truth =
            noise
                .Povm!.Effects.Zip(target.Form.ToDense().Projectors, (effect, projector) =>
                    Operators.Trace(
                        Operators.Projector(effect, target.Qubits),
                        Operators.Projector(projector, target.Qubits)
                    )
                )
                .Sum() / (1 << target.Qubits);
        AssertMean(truth, Designer.For(target, Fine, null, Work.Silent), Simulated.Device(target, noise));
    }

    [Theory]
    [MemberData(nameof(Targets))]
    public void A_correction_removes_preparation_error_exactly(string name)
    {
        Pvm target = Specimens.Get(name);
        double[] errors = [.. Enumerable.Range(1, target.Qubits).Select(qubit => 0.015 * qubit)];
        var device = Simulated.Device(target, Trials.Lopsided with { PreparationError = errors });
        AssertMean(
            device.ExactFidelity!.Value,
            Designer
                .For(target, Fine, null, Work.Silent)
                .Corrected(PreparationError.From(errors, target.Qubits), Work.Silent),
            device
        );
    }

    [Fact]
    public void A_correction_that_picks_a_check_at_random_is_unbiased_too()
    {
        var device = Simulated.Device(
            Catalogue.Computational(8),
            new Noise { PreparationError = [0.04], ReadoutError = [0.01, 0.05] }
        );
        Trials.AssertUnbiased(
            device.Repeat(30, Trials.Options(0.001, 0.95) with { MaxShots = 4000 }, correction: 0.04),
            Math.Pow(0.97, 8)
        );
    }

    [Fact]
    public void Scores_that_are_too_many_to_list_stay_within_their_bound()
    {
        Pvm target = Catalogue.Random(7, 3, Work.Silent);
        var design = Assert.IsType<AxisDesign>(Designer.For(target, Fine, null, Work.Silent));
        double[] scores =
        [
            .. design
                .Chances.Where((_, at) => at % 97 == 0)
                .SelectMany(entry =>
                    Enumerable.Range(0, 128).SelectMany(outcome => design.Scores(entry.Axes, outcome))
                ),
        ];
        Assert.InRange(scores.Min(), design.Lowest, 0);
        Assert.InRange(scores.Max(), 1, design.Highest);
    }

    /// <summary>
    /// The least variances are those of an independent model: its shots at ±0.01, over (1.96 / 0.01)².
    /// </summary>
    [Theory]
    [InlineData("Bell", 4_106)]
    [InlineData("Ejm 0", 26_507)]
    [InlineData("Ejm", 12_026)]
    public void A_fitted_table_comes_within_three_percent_of_the_least_variance(string name, double limit)
    {
        double variance = Designer.For(Specimens.Get(name), Fine, null, Work.Silent).Model(0.1, Work.Silent).Variance;
        Assert.InRange(variance * Math.Pow(1.959964 / 0.01, 2) / limit, 0.99, 1.03);
    }

    [Theory]
    [InlineData("Bell", 12)]
    [InlineData("Ghz 3", 40)]
    [InlineData("Readout", 2)]
    [InlineData("ZZ through an ancilla", 4)]
    public void A_stabilizer_target_takes_no_circuit_that_it_does_not_need(string name, int circuits) =>
        Assert.Equal(circuits, Designer.For(Specimens.Get(name), Fine, null, Work.Silent).PreparationCount);

    [Fact]
    public void A_limit_on_settings_picks_a_design_within_it() =>
        Assert.InRange(Designer.For(Specimens.Get("Ejm 0"), Fine, 30, Work.Silent).PreparationCount, 1, 30);

    [Theory]
    [MemberData(nameof(Targets))]
    public void The_model_has_the_fidelity_of_its_device(string name)
    {
        Pvm target = Specimens.Get(name);
        ScoreTally model = Designer.For(target, Fine, null, Work.Silent).Model(0.2, Work.Silent);

        // Large designs model themselves from 2,000 samples, or exactly given 64 sampled preparations.
        Assert.Equal(
            0.8 + Math.ScaleB(0.2, -target.OutcomeBits),
            model.Mean,
            target.Qubits <= 4 ? 1e-9 : 5 * Math.Sqrt(model.Variance / 2000)
        );
    }

    /// <summary>With 1e14 draws and exact answers, a bias of a millionth would show.</summary>
    internal static void AssertMean(double truth, Design design, SimulatedDevice device)
    {
        const long Draws = 100_000_000_000_000,
            Shots = 1_000_000_000_000;
        var random = new SeededRandom(1, RandomStream.Plan);
        var drawn = Draw.Merge(design.Draw(Draws, random, Work.Silent), Work.Silent);
        var tally = new ScoreTally();
        foreach (var (key, count) in drawn)
        {
            Scorer scorer = design.ScorerFor(key, random, Work.Silent);
            foreach (var (outcome, chance) in device.Chances(key.Preparation).Index())
            {
                foreach (
                    var (score, shots) in scorer(
                        new(Outcome.FromNumber(outcome, device.SimulatedTarget.OutcomeBits), Shots)
                    )
                )
                {
                    if (score < design.Lowest - 1e-12 || score > design.Highest + 1e-12)
                        Assert.Fail($"{score} is outside [{design.Lowest}, {design.Highest}].");
                    tally.Add(score, chance * count * shots / Shots);
                }
            }
        }

        Assert.Equal(Draws, drawn.Sum(draw => draw.Count));
        Assert.InRange(drawn.Count, 1, design.PreparationCount);
        Assert.Equal(truth, tally.Mean, 5 * Math.Sqrt(tally.Variance / Shots / Math.Min(100, drawn.Count)) + 1e-12);
    }
}
