namespace QFidelity.Designs;

/// <summary>How well counts suit a setting, if the device is anything like its target.</summary>
internal static class IdealAnswers
{
    /// <summary>The share of shots that the model device answers at random.</summary>
    private const double Noise = 0.2;

    /// <summary>
    /// The log likelihood of the counts on a noisy copy of the target, less that on a device which ignores its input.
    /// </summary>
    public static double LogOdds(Pvm target, Preparation preparation, IEnumerable<OutcomeCount> counts, Work work)
    {
        Func<Outcome, double>[] factors = [.. target.Parts.Select(part => Odds(part, preparation, work))];
        return counts
            .Where(count => !count.Outcome.IsLost)
            .Sum(count =>
            {
                double ideal = factors.Aggregate(1.0, (odds, factor) => odds * factor(count.Outcome));
                return count.Shots * Math.Log((1 - Noise) * Math.Min(ideal, 1e100) + Noise);
            });
    }

    /// <summary>Scores that rank the answers to one setting by those odds.</summary>
    public static Scorer Ranking(Pvm target, SettingKey key, Work work) =>
        count => [new ScoreCount(LogOdds(target, key.Preparation, [count with { Shots = 1 }], work), count.Shots)];

    /// <summary>tr(P_o ρ) / tr(P_o I/d), for one block.</summary>
    private static Func<Outcome, double> Odds(Part part, Preparation whole, Work work)
    {
        if (whole.IsOwnState)
            return outcome =>
                part.OutcomeOf(outcome) == part.OutcomeOf(whole.State)
                    ? Math.ScaleB(1, Math.Min(64, part.Qubits.Length))
                    : 0;

        Preparation state = part.PreparationOf(whole);
        if (part.Block is StabilizerBlock stabilizer)
            return StabilizerOdds(part, stabilizer, state, work);

        DenseBlock block = part.Block.ToDense();
        return outcome =>
        {
            var basis = block.Projectors[part.OutcomeOf(outcome).Number];
            return basis.Length == 0
                ? 0
                : Math.ScaleB(state.AxisString.Chances(basis)[state.Signs.Number], block.Qubits) / basis.Length;
        };
    }

    /// <summary>Each of the k checks that the preparation makes certain would pass half the time by luck.</summary>
    private static Func<Outcome, double> StabilizerOdds(Part part, StabilizerBlock block, Preparation state, Work work)
    {
        var (first, further) = AxisChecks.Find(block.Group(work), state.Axes);
        ParityCheck[] checks = [.. further.Append(first).OfType<ParityCheck>().Where(check => !check.Pauli.IsIdentity)];
        return outcome =>
        {
            ulong[] bits = part.OutcomeOf(outcome).Bits.Words;
            bool allPass = checks.All(check => check.Reading(bits) == state.Eigenvalue(check.Pauli));
            return allPass ? Math.ScaleB(1, Math.Min(64, checks.Length)) : 0;
        };
    }
}
