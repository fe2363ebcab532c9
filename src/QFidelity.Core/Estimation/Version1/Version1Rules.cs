namespace QFidelity.Estimation.Version1;

/// <summary>
/// How the counts of a stored plan of version 1 become an interval. A stored plan scores as it did, so nothing here may
/// change a result; the samples in tests/Stored hold it to that.
/// </summary>
internal sealed class Version1Rules(FidelityPlan plan, PreparationError error, Work work)
{
    private readonly Pvm _target = plan.Pvm;

    public Interval Interval(CountSet counts, double confidence)
    {
        if (plan.Scoring is PaperScoring { Accuracy: { } accuracy } paper)
        {
            double shortage = Math.Sqrt(DrawScores.Coverage(paper.Required(work), counts));
            double halfWidth = paper.Protocol.HalfWidth(
                accuracy,
                Accuracy.Risk(confidence),
                error.LargestGain / shortage
            );
            return Statistics.Interval.Around(Mean(counts), halfWidth);
        }

        Scores scores = Score(counts);
        return FixedBets.From(scores.Tally, scores.Forecast(), confidence, work);
    }

    /// <summary>The estimate alone, which is far quicker than its interval.</summary>
    public double Mean(CountSet counts)
    {
        if (plan.Scoring is not PaperScoring { Accuracy: not null } paper)
            return Score(counts).Tally.Mean;

        double sum = 0;
        foreach (var (share, shots) in ScoreShares(paper, counts))
            sum += share.Weight * shots.Sum(shot => shot.Score * shot.Count) / shots.Sum(shot => (double)shot.Count);
        return sum;
    }

    private Scores Score(CountSet counts) =>
        plan.Scoring switch
        {
            TableScoring table => Score(table, counts),
            DrawScoring draws => Score(draws, counts),
            _ => Score((PaperScoring)plan.Scoring, counts),
        };

    /// <summary>Every shot is a unit. The scores are reweighted for the shots that each row really had.</summary>
    private Scores Score(TableScoring scoring, CountSet counts)
    {
        Limits.Check(counts.Shots, Limits.BettingShots, "The shots of an Optimized plan", "Score fewer.");
        double[] shares = [.. scoring.Design.Keys.Select(key => (double)counts.ShotsOf(key) / counts.Shots)];
        TableDesign design = scoring.Design.Corrected(error, work).Reweighted(shares);

        var tally = new ScoreTally();
        for (int row = 0; row < design.Keys.Count; row++)
        {
            foreach (OutcomeCount count in counts.Sorted(design.Keys[row]))
                tally.Add(design.Scores[row][count.Outcome.Number], count.Shots);
        }

        return new Scores(tally, () => Designer.Usable(design, _target).Forecast(scoring.Noise, work));
    }

    /// <summary>Every draw is a unit.</summary>
    private Scores Score(DrawScoring scoring, CountSet counts)
    {
        Design design = Designer.Usable(scoring.Design.Corrected(error, work), _target);
        ScoreTally tally = DrawScores.Tally(design, scoring.Draws, counts, plan.Seed, 0, work);
        double shotsPerDraw = plan.Shots / tally.Total;
        return new Scores(DrawScores.Discounted(tally, scoring.Draws, counts), () =>
            design.Forecast(scoring.Noise, work, shotsPerDraw)
        );
    }

    /// <summary>A paper protocol with one preparation for each draw, which is a unit.</summary>
    private Scores Score(PaperScoring scoring, CountSet counts)
    {
        List<Draw> draws = scoring.Required(work);
        var drawnOnce = draws.Where(draw => draw.Count == 1).Select(draw => draw.Key).ToHashSet();

        var tally = new ScoreTally();
        foreach (var (share, shots) in ScoreShares(scoring, counts))
            DrawScores.Add(tally, shots, share.Shots, isAlone: drawnOnce.Contains(share.Preparation));

        return new Scores(DrawScores.Discounted(tally, draws, counts), () =>
            PaperPlanner.ThinForecast(scoring.Protocol, _target, error.LargestGain, work)
        );
    }

    /// <summary>
    /// A shot scores its term's value for the outcome, times the eigenvalue prepared and the gain that undoes faulty
    /// preparations.
    /// </summary>
    private IEnumerable<ScoredShare> ScoreShares(PaperScoring scoring, CountSet counts)
    {
        foreach (var shares in scoring.Shares.GroupBy(share => share.Term))
        {
            Func<Outcome, double> value = scoring.Protocol.Score(_target, shares.Key, work);
            PauliString? pauli = shares.Key.Pauli is { } letters ? PauliString.FromLetters(letters) : null;
            foreach (Share share in shares)
            {
                work.Check();
                double factor = pauli is null ? 1 : share.Preparation.Eigenvalue(pauli) * error.Gain([pauli]);
                var shots = counts
                    .Sorted(share.Preparation)
                    .Select(count => new ScoreCount(factor * value(count.Outcome), count.Shots));
                yield return new ScoredShare(share, [.. shots]);
            }
        }
    }

    private sealed record Scores(ScoreTally Tally, Func<Forecast> Forecast);

    private sealed record ScoredShare(Share Share, ScoreCount[] Shots);
}
