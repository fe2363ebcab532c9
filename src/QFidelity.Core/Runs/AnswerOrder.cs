namespace QFidelity.Runs;

/// <summary>
/// Tells from their outcomes whether a script skipped a setting, so that its later answers stand too early.
/// </summary>
internal static class AnswerOrder
{
    private const int MostSkipped = 4;

    /// <summary>Odds of a thousand to one.</summary>
    private const double Convincing = 6.9;

    /// <summary>
    /// Whether the last answers, from some point on, suit the settings a few places further on far better than their
    /// own.
    /// </summary>
    /// <param name="asked">The settings, in order.</param>
    /// <param name="answers">Those that were matched by position, in the same order.</param>
    public static bool LooksShifted(IReadOnlyList<Setting> asked, IReadOnlyList<MatchedAnswer> answers)
    {
        if (asked[0].Target.OutcomeTarget is null)
            return false;

        var places = asked.Select((setting, place) => KeyValuePair.Create(setting, place)).ToDictionary();
        for (int skipped = 1; skipped <= MostSkipped; skipped++)
        {
            double gain = 0;
            foreach (MatchedAnswer answer in answers.Reverse())
            {
                Setting? later = asked.ElementAtOrDefault(places[answer.Setting] + skipped);
                if (later is null || later.Shots != answer.Setting.Shots || !IsPlausible(later, answer.Counts))
                    break;

                gain += LogOdds(later, answer.Counts) - LogOdds(answer.Setting, answer.Counts);
                if (gain > Convincing)
                    return true;
                if (gain < -10 * Convincing)
                    break;
            }
        }

        return false;
    }

    private static double LogOdds(Setting setting, IEnumerable<OutcomeCount> counts) =>
        IdealAnswers.LogOdds(setting.Target.OutcomeTarget!, setting.Key.Preparation, counts, Work.Silent);

    /// <summary>
    /// Whether a setting explains the counts nearly as well as their own frequencies do. A device that is stuck gives
    /// answers that suit some settings better than others, and none well. A few shots say too little to tell.
    /// </summary>
    private static bool IsPlausible(Setting setting, IReadOnlyList<OutcomeCount> counts)
    {
        double outcomes = Math.ScaleB(1, setting.Target.OutcomeBits);
        OutcomeCount[] announced = [.. counts.Where(count => !count.Outcome.IsLost)];
        double shots = announced.Sum(count => (double)count.Shots);
        if (shots < 2 * outcomes)
            return true;

        var byOutcome = announced.GroupBy(
            count => count.Outcome.Bits,
            (_, same) => same.Sum(count => (double)count.Shots)
        );
        double best = byOutcome.Sum(seen => seen * Math.Log(outcomes * seen / shots));
        return best - LogOdds(setting, counts) < 0.6 * shots;
    }
}
