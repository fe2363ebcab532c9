namespace QFidelity.Estimation;

/// <summary>
/// Bounds the fidelity from a plan that lacks some shots, with no assumption about which were lost. Each missing shot
/// is given the lowest score for the lower end, and the highest for the upper.
/// </summary>
/// <remarks>
/// Stakes that are fixed in advance win more from a higher score, so the result holds the interval that all the shots
/// would have given with them.
/// </remarks>
internal sealed class MissingShots(
    FidelityPlan plan,
    CountSet counts,
    IReadOnlyDictionary<SettingKey, long> planned,
    Work work
)
{
    /// <summary>Null under a paper protocol.</summary>
    public Interval? AtWorst(PreparationError error, double confidence) =>
        plan.Scoring switch
        {
            TableScoring table => FromRows(table, error, confidence),
            DrawScoring { IsEverySetting: true } every => FromEverySetting(every, error, confidence),
            DrawScoring draws => FromDraws(draws, error, confidence),
            _ => null,
        };

    private long Lacking(SettingKey key) => Math.Max(0, planned[key] - counts.ShotsOf(key));

    private Interval FromRows(TableScoring scoring, PreparationError error, double confidence)
    {
        double[] shots = [.. scoring.Design.Keys.Select(key => (double)counts.ShotsOf(key) + Lacking(key))];
        double total = shots.Sum();
        TableDesign design = scoring
            .Design.Corrected(error, work)
            .Reweighted(Array.ConvertAll(shots, row => row / total));
        return Between(
            Filled(Enumerable.Min),
            Filled(Enumerable.Max),
            design.Forecast(scoring.Noise, work),
            confidence
        );

        ScoreTally Filled(Func<IEnumerable<double>, double> worst)
        {
            var tally = new ScoreTally();
            foreach (var (key, scores) in design.Keys.Zip(design.Scores))
            {
                foreach (OutcomeCount count in counts.Sorted(key))
                    tally.Add(scores[count.Outcome.Number], count.Shots);
                tally.Add(worst(scores), Lacking(key));
            }

            return tally;
        }
    }

    private Interval FromEverySetting(DrawScoring scoring, PreparationError error, double confidence)
    {
        Design design = Designer.Usable(scoring.Design.Corrected(error, work), plan.Pvm);
        ScoreCount[][] scores = DrawScores.Shots(design, scoring.Draws, counts, plan.Seed, firstIndex: 0, work);
        long[] shots = [.. scoring.Draws.Select(draw => counts.ShotsOf(draw.Key) + Lacking(draw.Key))];
        var reweighting = new Reweighting(design, scoring.Draws, shots, scoring.Noise, work);
        return Between(Filled(design.Lowest), Filled(design.Highest), reweighting.Forecast, confidence);

        ScoreTally Filled(double worst)
        {
            var all = scoring.Draws.SelectMany(
                (draw, at) => reweighting.Of(at, [.. scores[at], new(worst, Lacking(draw.Key))])
            );
            return new ScoreTally(all.Select(scored => (scored.Score, (double)scored.Count)));
        }
    }

    private Interval FromDraws(DrawScoring scoring, PreparationError error, double confidence)
    {
        Design design = Designer.Usable(scoring.Design.Corrected(error, work), plan.Pvm);
        ScoreCount[][] shots = DrawScores.Shots(design, scoring.Draws, counts, plan.Seed, firstIndex: 0, work);
        double shotsPerDraw = (double)plan.Shots / scoring.Draws.Sum(draw => draw.Count);
        return Between(
            Filled(design.Lowest),
            Filled(design.Highest),
            design.Forecast(scoring.Noise, work, shotsPerDraw),
            confidence
        );

        ScoreTally Filled(double worst)
        {
            var tally = new ScoreTally();
            foreach (var (draw, scores) in scoring.Draws.Zip(shots))
                DrawScores.Add(tally, [.. scores, new(worst, Lacking(draw.Key))], draw.Count, isAlone: draw.Count == 1);
            return tally;
        }
    }

    private Interval Between(ScoreTally lowest, ScoreTally highest, Forecast forecast, double confidence) =>
        FixedBets
            .From(lowest, forecast, confidence, work)
            .Including(FixedBets.From(highest, forecast, confidence, work));
}
