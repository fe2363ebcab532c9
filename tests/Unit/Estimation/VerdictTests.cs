using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;

namespace QFidelity.Tests.Estimation;

public class VerdictTests
{
    private static readonly PlanOptions Options = Trials.Options(0.01, 0.95);

    [Fact]
    public void A_good_device_passes_in_few_shots()
    {
        var runs = Bell(0.99).Repeat(101, Options, threshold: 0.9);
        Assert.All(runs, run => Assert.Null(Verdict.Objection(run, 0.9)));
        Assert.InRange(runs.MedianShots(), 1, 200);
    }

    [Fact]
    public void A_device_just_below_the_threshold_rarely_passes()
    {
        int passes = Bell(0.899).Repeat(100, Options, threshold: 0.9).Count(run => Verdict.Objection(run, 0.9) is null);
        Assert.True(passes == 0 || 1 - Binomial.CDF(0.05, 100, passes - 1) > 1e-4, $"{passes} of 100 passed.");
    }

    [Fact]
    public void A_failure_gives_the_target_the_threshold_the_interval_and_the_shots()
    {
        FidelityEstimate run = Bell(0.7).Estimate(Options, threshold: 0.9);
        Refusal.Of(
            ErrorId.FidelityTooLow,
            () => throw Verdict.Objection(run, 0.9)!,
            "Bell",
            "at least 0.9",
            $"[{run.Format(run.Lower)}, {run.Format(run.Upper)}]",
            $"{run.Shots} shots"
        );
    }

    /// <summary>A gap of half the half-width takes four times the shots, so three times more.</summary>
    [Fact]
    public void An_inconclusive_result_says_how_many_more_shots_would_settle_it()
    {
        FidelityEstimate run = Bell(0.925).Estimate(Options);
        var error = Refusal.Of(
            ErrorId.FidelityInconclusive,
            () => throw Verdict.Objection(run, (run.Fidelity + run.Lower) / 2)!,
            "inconclusive"
        );
        double more = double.Parse(
            Regex.Match(error.Message, @"about ([\d,]+) more").Groups[1].Value,
            CultureInfo.InvariantCulture
        );
        Assert.InRange(more / run.Shots, 3, 3.3);
    }

    [Theory]
    [InlineData(1, 1, false)]
    [InlineData(0.9, 0.9, null)]
    [InlineData(0.25, 0, true)]
    public void A_threshold_at_the_truth_or_at_an_end_still_stops(double fidelity, double threshold, bool? passes)
    {
        FidelityEstimate run = Bell(fidelity).Estimate(Options, threshold);
        Assert.InRange(run.Shots, 1, Limits.BettingShots);
        Assert.True(passes is null || passes == Verdict.Objection(run, threshold) is null);
    }

    [Theory]
    [InlineData(95)]
    [InlineData(-0.1)]
    [InlineData(double.NaN)]
    public void A_threshold_that_is_no_fidelity_is_refused(double threshold) =>
        Refusal.Of(ErrorId.InvalidArgument, () => Bell(0.9).Estimate(Options, threshold), "-AtLeast");

    private static SimulatedDevice Bell(double fidelity) =>
        Simulated.Device(Specimens.Get("Bell"), new() { Depolarizing = (1 - fidelity) / 0.75 });
}
