namespace QFidelity.Estimation.Version2;

/// <summary>
/// How the counts of an Optimized plan of version 2 become an interval: by aimed stakes, wherever the shots make whole
/// independent units.
/// </summary>
internal sealed class Version2Rules(FidelityPlan plan, PreparationError error, Work work)
{
    /// <summary>Whether these rules differ from those of version 1 for a plan.</summary>
    public static bool Cover(FidelityPlan plan) => plan is { Version: >= 2, Scoring: TableScoring or DrawScoring };

    public Interval Interval(CountSet counts, double confidence)
    {
        if (plan.Scoring is TableScoring table)
            return FromRows(table, counts, confidence);

        var draws = (DrawScoring)plan.Scoring;
        if (draws.IsEverySetting)
            return FromEverySetting(draws, counts, confidence);
        return ShotsPerDraw(draws, counts) is long shots
            ? FromDraws(draws, counts, shots, confidence)
            : new Version1Rules(plan, error, work).Interval(counts, confidence);
    }

    /// <summary>Each row is a stratum. The scores are reweighted for the shots that each row really had.</summary>
    private Interval FromRows(TableScoring scoring, CountSet counts, double confidence)
    {
        Limits.Check(counts.Shots, Limits.BettingShots, "The shots of an Optimized plan", "Score fewer.");
        double[] shares = [.. scoring.Design.Keys.Select(key => (double)counts.ShotsOf(key) / counts.Shots)];
        TableDesign design = scoring.Design.Corrected(error, work).Reweighted(shares);
        Forecast forecast = Designer.Usable(design, plan.Pvm).Forecast(scoring.Noise, work);

        var rows = design.Keys.Select(
            (key, row) =>
                counts
                    .Sorted(key)
                    .Select(count => new ScoreCount(design.Scores[row][count.Outcome.Number], count.Shots))
        );
        return AimedBets.From(rows, forecast, confidence, plan.Seed, work);
    }

    /// <summary>Each setting is a stratum, as a table's row is.</summary>
    private Interval FromEverySetting(DrawScoring scoring, CountSet counts, double confidence)
    {
        Limits.Check(counts.Shots, Limits.BettingShots, "The shots of an Optimized plan", "Score fewer.");
        Design design = Designer.Usable(scoring.Design.Corrected(error, work), plan.Pvm);
        ScoreCount[][] scores = DrawScores.Shots(design, scoring.Draws, counts, plan.Seed, firstIndex: 0, work);
        long[] shots = [.. scoring.Draws.Select(draw => counts.ShotsOf(draw.Key))];
        var reweighting = new Reweighting(design, scoring.Draws, shots, scoring.Noise, work);
        var strata = scores.Select((own, setting) => reweighting.Of(setting, own));
        return AimedBets.From(strata, reweighting.Forecast, confidence, plan.Seed, work);
    }

    /// <summary>The draws are one stratum, and each scores the mean of its shots.</summary>
    private Interval FromDraws(DrawScoring scoring, CountSet counts, long shotsPerDraw, double confidence)
    {
        Design design = Designer.Usable(scoring.Design.Corrected(error, work), plan.Pvm);
        ScoreCount[][] shots = DrawScores.Shots(design, scoring.Draws, counts, plan.Seed, firstIndex: 0, work);
        var units = DrawUnits.From(shots, [.. scoring.Draws.Select(draw => draw.Count)], shotsPerDraw, plan.Seed, work);

        Forecast forecast = design.Forecast(scoring.Noise, work, shotsPerDraw);
        Interval interval = AimedBets.From([units], forecast, confidence, plan.Seed, work);

        // Spare shots take no part in the bets, but they do in the estimate.
        double sum = shots.Zip(scoring.Draws, (scores, draw) => draw.Count * ScoreCount.Mean(scores)).Sum();
        return interval.Holding(sum / scoring.Draws.Sum(draw => draw.Count));
    }

    /// <summary>
    /// The shots that every draw can be given, if each setting had its planned shots or the same multiple of them.
    /// Otherwise a draw's shots could depend on the other draws, and the units would not be independent.
    /// </summary>
    private long? ShotsPerDraw(DrawScoring scoring, CountSet counts)
    {
        long repeats = counts.Shots / plan.Shots;
        Dictionary<SettingKey, long> planned = Totals.Of(
            plan.Settings,
            setting => setting.Key,
            setting => setting.Shots,
            work
        );
        if (planned.Any(entry => counts.ShotsOf(entry.Key) != repeats * entry.Value))
            return null;

        // Dividing shots among the draws takes a step for each draw.
        long draws = scoring.Draws.Sum(draw => draw.Count);
        if (counts.Shots > draws && draws > Limits.Settings)
            return null;

        long shots = repeats * (plan.Shots / draws);
        bool hasEnough = shots > 0 && scoring.Draws.All(draw => counts.ShotsOf(draw.Key) >= draw.Count * shots);
        return hasEnough ? shots : null;
    }
}
