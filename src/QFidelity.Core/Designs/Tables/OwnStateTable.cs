namespace QFidelity.Designs.Tables;

/// <summary>
/// Scores a table of the target's own states: the fidelity is the mean over the states of the chance of the right
/// outcome.
/// </summary>
internal static class OwnStateTable
{
    /// <summary>Null unless every state has a shot.</summary>
    public static TableScores? Scores(Pvm target, CountSet counts)
    {
        double states = Math.ScaleB(1, target.Qubits),
            centre = 1 - Design.NominalNoise * (1 - 1 / states);
        if (counts.Keys.Count < states)
            return null;

        var shares = counts.Keys.ToDictionary(key => key, key => (double)counts.ShotsOf(key) / counts.Shots);
        var model = new ScoreTally(
            shares
                .Values.Order()
                .SelectMany(share =>
                    new[] { (Score(1, share), share * centre), (Score(0, share), share * (1 - centre)) }
                )
        );
        double least = shares.Values.Min();
        return new(
            counts,
            (key, outcome) => Score(key.Preparation.State == outcome ? 1 : 0, shares[key]),
            new Forecast(model, Score(0, least), Score(1, least))
        );

        double Score(int right, double share) => centre + (right - centre) / (states * share);
    }

    /// <summary>The states without a shot, in order, as a stream.</summary>
    public static IEnumerable<Preparation> Missing(Pvm target, CountSet counts)
    {
        int width = Math.Min(target.Qubits, 30);
        return Enumerable
            .Range(0, 1 << width)
            .Select(number => Preparation.OwnState(Outcome.FromNumber(number, target.Qubits)))
            .Where(preparation => counts[preparation].Count == 0);
    }
}
