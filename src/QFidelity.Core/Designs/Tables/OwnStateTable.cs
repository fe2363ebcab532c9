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
        if (counts.Preparations.Count < states)
            return null;

        var shares = counts.Preparations.ToDictionary(
            preparation => preparation,
            preparation => (double)counts.ShotsOf(preparation) / counts.Shots
        );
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
            (preparation, outcome) =>
                Score(preparation.EndsWith(outcome, StringComparison.Ordinal) ? 1 : 0, shares[preparation]),
            new Forecast(model, Score(0, least), Score(1, least))
        );

        double Score(int right, double share) => centre + (right - centre) / (states * share);
    }

    /// <summary>The states without a shot, in order, as a stream.</summary>
    public static IEnumerable<string> Missing(Pvm target, CountSet counts)
    {
        int width = Math.Min(target.Qubits, 30);
        return Enumerable
            .Range(0, 1 << width)
            .Select(number => PreparationText.StatePrefix + Bits.Text(number, width).PadLeft(target.Qubits, '0'))
            .Where(preparation => counts[preparation].Count == 0);
    }
}
