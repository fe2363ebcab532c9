namespace QFidelity.Estimation.Checks;

/// <summary>
/// For a stabilizer target of any size. An outcome's score is +1 if it passes one parity check that its preparation
/// fixes, and −1 if it fails.
/// </summary>
internal sealed class ParityPredictor(Echelon group) : Predictor
{
    private readonly Dictionary<Preparation, ParityCheck?> _checks = [];

    public override Agreement Compare(FitRow row, IReadOnlyList<Source> sources, Func<Outcome, Outcome> read)
    {
        // Different preparations of a large target almost never share a check, so each source is scored by itself.
        Agreement total = default;
        foreach (Source source in sources)
        {
            if (CheckOf(source.Preparation) is not { } check)
                continue;

            double weight = source.Share * source.Preparation.Eigenvalue(check.Pauli);
            foreach (var (outcome, shots) in row.Counts.Where(count => !count.Key.IsLost))
            {
                double score = weight * check.Reading(read(outcome).Bits.Words);
                total += new Agreement(shots * score, shots * score * score, shots * score * score);
            }
        }

        return total;
    }

    private ParityCheck? CheckOf(Preparation preparation)
    {
        if (preparation.IsOwnState)
            return null;
        if (_checks.TryGetValue(preparation, out ParityCheck? known))
            return known;

        AxisChecks checks = AxisChecks.Find(group, preparation.Axes);
        IEnumerable<ParityCheck> all = checks.First is null ? [] : [checks.First, .. checks.ZOnly];
        return _checks[preparation] = all.FirstOrDefault(check => !check.Pauli.IsIdentity);
    }
}
