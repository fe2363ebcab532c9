namespace QFidelity.Statistics;

/// <summary>
/// An interval for the average of the batches' own means, weighted by their draws, however these change from one batch
/// to the next. It holds at all times at once, and takes about two and a half times the draws that a steady device
/// needs.
/// </summary>
/// <remarks>
/// Let c be a guess at a batch's mean m, made beforehand. For a stake λ, (1 + λ (h − c)) exp(−λ (m − c)) has a mean of
/// at most 1, since 1 + x ≤ exp x. If λ never changes, the product of these factors over n draws holds the means only
/// through their sum. By Ville's inequality, then, Σ m ≥ Σ c + (Σ ln(1 + λ (h − c)) − ln(1/α)) / λ except with the
/// chance α. The risk is divided over a ladder of stakes.
/// </remarks>
internal static class RunningMean
{
    /// <summary>
    /// The ladder holds the first batch's stake times 2^k, for k from this far below 0 to this far above.
    /// </summary>
    private const int Rungs = 30;

    /// <summary>
    /// Σ 1 / (1 + |k|)² over all k, which is π²/3 − 1, rounded up. Rung k gets that term's share of the risk.
    /// </summary>
    private const double LadderWeight = 2.29;

    private const double FirstGuess = 0.5;

    public static Interval From(IReadOnlyList<Wager> batches, double lowerRisk, double upperRisk)
    {
        double[] guesses = new double[batches.Count];
        double draws = 0;
        double sum = 0;
        for (int at = 0; at < batches.Count; at++)
        {
            guesses[at] = at == 0 ? FirstGuess : Math.Clamp(sum / draws, 0, 1);
            draws += batches[at].Scores.Total;
            sum += batches[at].Scores.Sum(score => score);
        }

        double lower = Ends(batch => batch.Below, lowerRisk).Append(0).Max();
        double upper = Ends(batch => batch.Above, upperRisk).Append(1).Min();
        return new Interval(sum / draws, lower, upper).Holding(sum / draws);

        IEnumerable<double> Ends(Func<Wager, Bet> side, double risk)
        {
            Bet first = side(batches[0]);
            for (int rung = -Rungs; rung <= Rungs; rung++)
            {
                // A stake that some batch's worst score could ruin is given up, whether or not that score came.
                double stake = Math.ScaleB(first.Fraction / (FirstGuess - first.Bound), rung);
                if (batches.Where((batch, at) => stake * (guesses[at] - side(batch).Bound) >= 1).Any())
                    continue;

                double share = 1 / (LadderWeight * Math.Pow(1 + Math.Abs(rung), 2));
                double guessed = batches.Select((batch, at) => guesses[at] * batch.Scores.Total).Sum();
                double growth = batches.Select((batch, at) => batch.Scores.LogGrowth(stake, guesses[at])).Sum();
                yield return (guessed + (growth + Math.Log(share * risk)) / stake) / draws;
            }
        }
    }
}
