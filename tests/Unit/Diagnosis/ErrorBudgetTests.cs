namespace QFidelity.Tests.Diagnosis;

public class ErrorBudgetTests
{
    private const string BellGates = "cx q[0], q[1]; h q[0];";
    private const string GhzGates = "cx q[0], q[1]; cx q[0], q[2]; h q[0];";
    private const string TiltedGates = "cx q[0], q[1]; ry(0.7) q[0]; crx(1.1) q[0], q[1]; t q[1]; h q[1];";

    /// <summary>sin²(θ/2) = 0.04.</summary>
    private const string Angle = "0.402716";

    private static readonly Pvm Bell = Catalogue.Bell();

    [Theory]
    [InlineData($"rz({Angle}) q[0];", 0, "qubit 0 by -0.4", "about Z")]
    [InlineData($"ry(-{Angle}) q[1];", 1, "qubit 1 by 0.4", "about Y")]
    [InlineData($"h q[1]; rzz({Angle}) q[0], q[1]; h q[1];", 2, "rotate by -0.4", "about Z0 X1.")]
    public void A_coherent_fault_is_put_down_to_its_cause(string fault, int row, string angle, string axis)
    {
        var budget = Budget(FromPlan(Faulty(2, BellGates, fault), 2_000_000));
        AssertAllIn(row, 0.04, budget);
        Assert.Contains(axis, budget[row].Advice, StringComparison.Ordinal);
        Assert.Contains(
            angle,
            budget[row].Advice.Replace("0.39", "0.40", StringComparison.Ordinal),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Dephasing_is_incoherent()
    {
        // A phase flip on just one of the two qubits is a wrong outcome: 2p(1 − p) = 0.04.
        var budget = Budget(FromPlan(Simulated.Device(Bell, new Noise { Dephasing = 0.020417 }), 2_000_000));
        AssertAllIn(3, 0.04, budget);
        Assert.Equal(["Rotation", "Rotation", "Interaction", "Incoherent"], budget.Select(row => row.Cause));
        Assert.Equal([0, 1, null, null], budget.Select(row => row.Qubit));
        Assert.All(budget, row => Assert.Null(row.Qasm));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(3000)]
    [InlineData(100_000_000)]
    public void Noise_does_not_look_like_something_to_win(long shots)
    {
        SimulatedDevice device = Simulated.Device(Bell, new Noise { Depolarizing = 0.1 });
        ErrorBudgetEntry[] rows =
        [
            .. Enumerable.Range(1, 12).SelectMany(seed => Budget(FromPlan(device, shots, seed)).SkipLast(1)),
        ];
        Assert.All(rows, row => Assert.InRange(row.Infidelity / row.StandardError, -3, 3));

        var gains = new ScoreTally(rows.Select(row => (row.Infidelity, 1.0)));
        Assert.Equal(0, gains.Mean, 4 * Math.Sqrt(gains.Variance / rows.Length));
    }

    [Fact]
    public void The_standard_error_is_the_spread_of_repeated_runs()
    {
        SimulatedDevice device = Faulty(2, BellGates, $"rz({Angle}) q[0];");
        ErrorBudgetEntry[] rows =
        [
            .. Enumerable.Range(1, 30).Select(seed => Budget(FromPlan(device, 50_000, seed))[0]),
        ];
        var gains = new ScoreTally(rows.Select(row => (row.Infidelity, 1.0)));
        Assert.Equal(0.04, gains.Mean, 4 * Math.Sqrt(gains.Variance / rows.Length));
        Assert.InRange(Math.Sqrt(gains.Variance) / rows.Average(row => row.StandardError), 0.55, 1.45);
    }

    [Theory]
    [InlineData(2, BellGates, "u3(0.3, 0.5, -0.2) q[0]; rx(0.2) q[1];")]
    [InlineData(2, TiltedGates, "rzz(0.4) q[0], q[1]; ry(0.2) q[1];")]
    [InlineData(3, GhzGates, "rx(0.3) q[2]; s q[0]; rxx(0.3) q[0], q[1]; sdg q[0];")]
    [InlineData(1, "h q[0];", "ry(2.5) q[0];")]
    [InlineData(4, $"{BellGates} cx q[2], q[3]; h q[2];", "rz(0.2) q[3]; h q[1]; rzz(0.2) q[0], q[1]; h q[1];")]
    public void The_advice_wins_back_what_was_promised(int qubits, string gates, string fault)
    {
        SimulatedDevice device = Faulty(qubits, gates, fault);
        FidelityEstimate estimate = FromPlan(device, 5_000_000);
        var budget = Budget(estimate);
        Assert.Equal(1 - estimate.Fidelity, budget.Sum(row => row.Infidelity), 1e-12);

        ErrorBudgetEntry[] rotations = [.. budget.Where(row => row.Cause == ErrorBudget.Rotation)];
        AssertWinsBack(rotations);
        AssertWinsBack([.. budget.SkipLast(1)]);
        Assert.Equal(0, budget[^1].Infidelity, 4 * budget[^1].StandardError);

        void AssertWinsBack(ErrorBudgetEntry[] rows)
        {
            SimulatedDevice mended = Faulty(qubits, gates, string.Concat(rows.Select(row => row.Qasm)) + fault);
            double promised = rows.Sum(row => row.Infidelity);
            double error = Math.Sqrt(rows.Sum(row => row.StandardError * row.StandardError));
            Assert.Equal(
                promised,
                mended.ExactFidelity!.Value - device.ExactFidelity!.Value,
                4 * error + 0.02 * promised
            );
        }
    }

    [Fact]
    public void A_tomography_table_is_complete_and_its_preparation_error_is_corrected()
    {
        SimulatedDevice device = Faulty(2, BellGates, $"rz({Angle}) q[1];", new Noise { PreparationError = [0.03] });
        AssertAllIn(1, 0.04, Budget(device.Take(CountTables.Tomography(2), 1_000_000).Unplanned(Bell, [0.03])));
    }

    [Fact]
    public void Counts_that_are_not_complete_are_refused()
    {
        FidelityEstimate plain = Simulated.Device(Bell, new Noise()).Estimate(Trials.Options(0.05, 0.95));
        Assert.Contains("-Complete", Refused(ErrorId.IncompleteCounts, () => Budget(plain)), StringComparison.Ordinal);

        FidelityEstimate thin = Simulated.Device(Bell, new Noise()).Take(CountTables.Tomography(2), 1).Unplanned(Bell);
        Assert.Contains("too few", Refused(ErrorId.IncompleteCounts, () => Budget(thin)), StringComparison.Ordinal);
        Assert.Contains(
            "small blocks",
            Refused(ErrorId.LimitExceeded, () => CompleteDesign.For(Catalogue.Ghz(4), null, Work.Silent)),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "36 settings",
            Refused(ErrorId.InvalidArgument, () => CompleteDesign.For(Bell, 20, Work.Silent)),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("Bell")]
    [InlineData("Ejm")]
    [InlineData("EJM and GHZ")]
    public void A_complete_run_has_a_valid_interval(string name)
    {
        SimulatedDevice device = Simulated.Device(Specimens.Get(name), Trials.Lopsided);
        FidelityEstimate[] estimates = device.Repeat(25, Trials.Options(0.1, 0.9) with { Complete = true });
        Trials.AssertCover(estimates, device.ExactFidelity!.Value);
    }

    [Theory]
    [InlineData("Bell")]
    [InlineData("EJM and GHZ")]
    public void A_complete_plan_is_unbiased_and_survives_storage(string name)
    {
        SimulatedDevice device = Simulated.Device(Specimens.Get(name), Trials.Lopsided);
        FidelityPlan plan = Plan(device.SimulatedTarget, 2_000_000, seed: 1);
        using var json = JsonFile.Parse(PlanJson.Write(plan, Work.Silent).ToJsonString(), "plan.json");
        FidelityPlan stored = PlanJson.Read(new JsonItem(json.RootElement, "plan.json"), Work.Silent);
        Assert.True(stored.Complete);

        CountSet counts = Trials.Ask(device, plan.Settings, 1, Work.Silent);
        FidelityEstimate estimate = stored.Score(counts);
        Assert.Equal(plan.Score(counts).Interval, estimate.Interval);
        Assert.Equal(device.ExactFidelity!.Value, estimate.RawFidelity, 2 * estimate.Interval.HalfWidth);
    }

    private static string Refused(ErrorId id, Func<object> action)
    {
        var refusal = Assert.Throws<QFidelityException>(action);
        Assert.Equal(id, refusal.Id);
        return refusal.Message;
    }

    private static void AssertAllIn(int row, double infidelity, IReadOnlyList<ErrorBudgetEntry> budget) =>
        Assert.All(budget.Index(), entry =>
            Assert.Equal(entry.Index == row ? infidelity : 0, entry.Item.Infidelity, 0.004)
        );

    private static IReadOnlyList<ErrorBudgetEntry> Budget(FidelityEstimate estimate) =>
        ErrorBudget.For(estimate, Work.Silent);

    private static FidelityPlan Plan(Pvm target, long shots, int seed) =>
        Planner.Plan(
            target,
            new PlanOptions
            {
                Shots = shots,
                MaxShots = shots,
                Seed = seed,
                Complete = true,
            },
            Work.Silent
        );

    private static FidelityEstimate FromPlan(SimulatedDevice device, long shots, int seed = 1)
    {
        FidelityPlan plan = Plan(device.SimulatedTarget, shots, seed);
        return plan.Score(Trials.Ask(device, plan.Settings, seed, Work.Silent));
    }

    /// <summary>A device that runs other gates before its target's.</summary>
    private static SimulatedDevice Faulty(int qubits, string gates, string before, Noise? noise = null)
    {
        var effects = Examples.Projectors(Simulated.Gated(qubits, before + gates).Form).Values;
        Povm povm = Povm.From([.. effects.Select(effect => effect.ToRowArrays())], Work.Silent);
        return Simulated.Device(Simulated.Gated(qubits, gates), (noise ?? new Noise()) with { Povm = povm });
    }
}
