namespace QFidelity.Tests.Statistics;

public class LiveIntervalTests
{
    private const double Risk = 0.2;

    /// <summary>
    /// The upper bound is 3 standard errors above the risk, and bets that took twice the risk would exceed it. The
    /// lower bound keeps the test that sharp.
    /// </summary>
    [Fact]
    public void Misses_of_aimed_runs_are_within_the_risk_and_use_most_of_it()
    {
        const int Runs = 1500;
        var runs = Repeat(Runs, 0.02, _ => 0.2);
        Assert.InRange(
            runs.Count(run => run.Misses) / (double)Runs,
            0.6 * Risk,
            Risk + 3 * Math.Sqrt(Risk * (1 - Risk) / Runs)
        );
    }

    public static TheoryData<double, double, int> Changes { get; } =
        new()
        {
            { 0.01, 0.2, 1000 },
            { 0.2, 0.01, 1000 },
            { 0.045, 0.055, 3000 },
            { 0.06, 0.045, 3000 },
        };

    /// <summary>The first two changes are found, and the others mostly are not.</summary>
    [Theory]
    [MemberData(nameof(Changes))]
    public void The_interval_holds_the_mean_of_a_device_that_changes(double before, double after, int draws)
    {
        const int Runs = 150;
        var runs = Repeat(Runs, 0.004, done => done < draws ? before : after);
        Assert.InRange(runs.Count(run => run.Misses) / (double)Runs, 0, Risk + 3 * Math.Sqrt(Risk * (1 - Risk) / Runs));
        Assert.All(runs, run => Assert.True(run.Interval.Upper - run.Interval.Lower > 2 * run.StandardError));
        if (Math.Abs(before - after) > 0.1)
            Assert.All(runs, run => Assert.Contains("mean over the shots", run.Warning, StringComparison.Ordinal));
    }

    /// <summary>The device looks at the past, and is good only when the mean so far is too high.</summary>
    [Fact]
    public void The_running_mean_is_held_at_all_times_against_a_device_that_reacts()
    {
        const int Runs = 300;
        Stakes stakes = new Forecast(ScoreLaw.Bell(0.2).Tally, -0.5, 1).StakesFor(0.05);
        int missed = Enumerable
            .Range(1, Runs)
            .Count(seed =>
            {
                var random = new SeededRandom(seed, RandomStream.Device);
                var wagers = new Wagers(Risk / 2, Risk / 2, seed);
                double truth = 0;
                bool misses = false;
                for (int batch = 0; batch < 8; batch++)
                {
                    var law = ScoreLaw.Bell(batch > 0 && wagers.Mean > truth / wagers.Draws ? 0.1 : 0.5);
                    wagers.Add(Tally(law.Draw(200, random)), stakes);
                    truth += 200 * law.Mean;
                    Interval interval = wagers.ForRunningMean();
                    misses |= truth / wagers.Draws < interval.Lower || truth / wagers.Draws > interval.Upper;
                    Assert.InRange(interval.HalfWidth, 0, 5 * 0.75 / Math.Sqrt(wagers.Draws));
                }

                return misses;
            });
        Assert.InRange(missed, 0, Risk * Runs);
    }

    private static ScoreTally Tally(ScoreCount[] scores) =>
        new(scores.Select(entry => (entry.Score, (double)entry.Count)));

    private static Result[] Repeat(int runs, double precision, Func<double, double> failureAfter) =>
        [.. Enumerable.Range(1, runs).Select(seed => Run(seed, precision, failureAfter))];

    /// <summary>A live run on Bell scores, whose chance of failure depends on the draws before each batch.</summary>
    private static Result Run(int seed, double precision, Func<double, double> failureAfter)
    {
        var goal = new AimedGoal(precision);
        var known = new ScoreTally().Add(ScoreLaw.Bell(0.15).Tally, 8);
        Requirement plan = goal.Plan(new Forecast(ScoreLaw.Bell(0.05).Tally, -0.5, 1), Risk);
        var wagers = new Wagers(plan.LowerRisk, Risk - plan.LowerRisk, seed);
        var live = new LiveInterval(wagers, goal, isVersion1: false);
        var random = new SeededRandom(seed, RandomStream.Device);
        double sum = 0;
        double variance = 0;
        while (!live.IsGoalMet)
        {
            Move move = goal.Decide(
                wagers,
                new Forecast(known, -0.5, 1),
                new Outlook(Risk, plan.Scores, long.MaxValue)
            );
            var law = ScoreLaw.Bell(failureAfter(wagers.Draws));
            ScoreTally scores = Tally(law.Draw((long)Math.Ceiling(move.Draws), random));
            live.Add(scores, move.Stakes, isLast: false);
            known.Add(scores, scores.Total);
            sum += scores.Total * law.Mean;
            variance += scores.Total * law.Variance;
        }

        return new Result(live.Current, sum / wagers.Draws, Math.Sqrt(variance) / wagers.Draws, live.DriftWarning);
    }

    private sealed record Result(Interval Interval, double Mean, double StandardError, string? Warning)
    {
        public bool Misses => Mean < Interval.Lower || Mean > Interval.Upper;
    }
}
