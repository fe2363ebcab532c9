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
        double states = Math.ScaleB(1, target.Qubits);
        if (counts.Keys.Count < states)
            return null;

        // The fidelity of the nominal device.
        double centre = 1 - Design.NominalNoise * (1 - 1 / states);
        var shares = counts.Keys.ToDictionary(key => key, key => (double)counts.ShotsOf(key) / counts.Shots);
        var model = new ScoreTally();
        foreach (double share in shares.Values.Order())
        {
            model.Add(Score(isRight: true, share), share * centre);
            model.Add(Score(isRight: false, share), share * (1 - centre));
        }

        double least = shares.Values.Min();
        var forecast = new Forecast(model, Score(isRight: false, least), Score(isRight: true, least));
        return new TableScores(
            counts,
            (key, outcome) => Score(key.Preparation.State == outcome, shares[key]),
            forecast
        );

        // Every state must weigh the same, whatever its share of the shots.
        double Score(bool isRight, double share) => centre + ((isRight ? 1 : 0) - centre) / (states * share);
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
