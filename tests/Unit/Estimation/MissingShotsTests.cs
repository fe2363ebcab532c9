namespace QFidelity.Tests.Estimation;

public class MissingShotsTests
{
    /// <summary>A few of the shots that end in a 1 are lost, so the counts that are left are biased.</summary>
    [Theory]
    [InlineData("Bell")]
    [InlineData("Ghz 5")]
    public void The_bound_holds_what_all_the_shots_would_have_given(string name)
    {
        Pvm target = Specimens.Get(name);
        var options = new PlanOptions
        {
            Shots = 200_000,
            Passes = 1,
            Seed = 1,
        };
        FidelityPlan plan = Planner.Plan(target, options, Work.Silent);
        SimulatedDevice device = Simulated.Device(target, new() { Depolarizing = 0.2 });
        CountSet all = Trials.Ask(device, plan.Settings, 1, Work.Silent);

        var left = new CountSet();
        left.Add(
            all.Rows.Select(row => row.Outcome.EndsWith('1') ? row with { Shots = row.Shots - row.Shots / 8 } : row)
        );
        var planned = plan.Settings.ToDictionary(setting => setting.Key, setting => setting.Shots);
        PreparationError none = PreparationError.None(target.Qubits);

        Interval bound = new MissingShots(plan, left, planned, Work.Silent).AtWorst(none, 0.95)!.Value;
        Interval whole = new Version1Rules(plan, none, Work.Silent).Interval(all, 0.95);
        double lost = 1 - (double)left.Shots / all.Shots;
        Assert.InRange(bound.Lower, whole.Lower - 2.5 * lost, whole.Lower);
        Assert.InRange(bound.Upper, whole.Upper, whole.Upper + 2.5 * lost);

        List<string> warnings = [];
        plan.Score(left, work: Trials.Noting(warnings));
        Assert.Contains(Invariant($"[{bound.Lower:F4}, {bound.Upper:F4}]"), warnings[0], StringComparison.Ordinal);
    }
}
