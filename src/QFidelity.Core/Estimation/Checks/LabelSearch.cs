namespace QFidelity.Estimation.Checks;

/// <summary>Looks for another reading of the labels under which the counts follow the target far better.</summary>
internal sealed class LabelSearch(CountCheck check, FitRow[] rows, Predictor? predictor, Work work)
{
    /// <summary>The rows that judge a rearrangement of a large table.</summary>
    private const int SampledRows = 300;

    /// <summary>A rearrangement must raise the agreement by this much, beyond its error.</summary>
    private const double LeastGain = 0.1;

    /// <summary>
    /// Free matching improves even a device that has nothing to do with the target, so it must reach this.
    /// </summary>
    private const double LeastMatched = 0.7;

    /// <summary>Agreements this close are a tie. A symmetric target cannot tell some mistakes apart.</summary>
    private const double Tie = 0.02;

    /// <summary>Free matching must lead by this much to be preferred to a mistake that has a name.</summary>
    private const double ClearLead = 0.05;

    /// <summary>Up to so many exchanges are named even if the rest of the table hides what they gain.</summary>
    private const int FewSwaps = 3;

    private readonly FitRow[] _sample = Sample(rows);

    private Agreement? _asGiven;

    /// <summary>The two rows that look like each other, if there is just one such pair.</summary>
    public RowPair? Swap => Matching?.OnlyPair;

    private Agreement AsGiven => _asGiven ??= Compare(_sample, Rearrangement.None);

    private RowMatching? Matching =>
        field ??=
            predictor is DensePredictor dense && rows.Length <= SampledRows ? new RowMatching(rows, dense, work) : null;

    private Agreement? MatchedAgreement =>
        Matching is { Swaps.Count: > 0 } ? Compare(Matching.Matched, Rearrangement.None) : null;

    /// <summary>Sentences that name the best rearrangement, or null if none is far better.</summary>
    public string? Find()
    {
        Found[] best = BestCandidates();
        if (best.Length == 0)
            return OtherBitOrder() ?? Matched();

        Found first = best[0];
        if (MatchedAgreement?.Value > first.Agreement.Value + ClearLead && Matched() is { } matched)
            return matched;
        if (first.Rearrangement == Rearrangement.ReversedOutcomes && OtherBitOrder() is { } reversed)
            return reversed;

        string ways = string.Join(", or if ", best.Take(3).Select(candidate => candidate.Rearrangement.Description));
        return $"The counts fit the target far better if {ways}: {Rise(first.Agreement)}. {first.Rearrangement.Advice}";
    }

    private static FitRow[] Sample(FitRow[] rows)
    {
        if (rows.Length <= SampledRows)
            return rows;

        var random = new SeededRandom(0, RandomStream.Model);
        FitRow[] shuffled = [.. rows];
        random.Shuffle(shuffled);
        return shuffled[..SampledRows];
    }

    /// <summary>The rearrangements that are far better and tie for the best, the commonest first.</summary>
    private Found[] BestCandidates()
    {
        if (predictor is null || AsGiven.Value > 1 - LeastGain)
            return [];

        Found[] found = [.. Candidates().Select(Try).Where(candidate => IsFarBetter(candidate.Agreement))];
        double highest = found.Select(candidate => candidate.Agreement.Value).DefaultIfEmpty().Max();
        return [.. found.Where(candidate => candidate.Agreement.Value > highest - Tie)];
    }

    private IEnumerable<Rearrangement> Candidates()
    {
        bool areProducts = _sample.All(row => !row.Preparation.IsOwnState);
        IEnumerable<Rearrangement> spellings = areProducts
            ? Rearrangement.OfSpelling(check.Target.Qubits, check.Target.OutcomeBits)
            : [Rearrangement.ReversedOutcomes];
        return check.Planned is null ? spellings : spellings.Concat(Rearrangement.OfOrder(check.Planned));
    }

    private Found Try(Rearrangement rearrangement) => new(rearrangement, Compare(_sample, rearrangement));

    private Agreement Compare(IEnumerable<FitRow> compared, Rearrangement rearrangement)
    {
        work.Check();
        Agreement total = default;
        foreach (FitRow row in compared)
            total += predictor!.Compare(row, rearrangement.Sources(row), rearrangement.Read);
        return total;
    }

    /// <summary>It must be clearly higher, and leave at most half as much wrong.</summary>
    private bool IsFarBetter(Agreement other) =>
        other.Value - 4 * other.Error > Math.Max(0, AsGiven.Value) + LeastGain
        && 1 - other.Value <= (1 - Math.Max(0, AsGiven.Value)) / 2;

    private string Rise(Agreement other) =>
        Invariant(
            $"their agreement with a perfect device rises from {AsGiven.Value:F2} to {Math.Min(1, other.Value):F2}"
        );

    /// <summary>
    /// This rearrangement leaves the settings alone, so the estimate's own scores can judge it at any size.
    /// </summary>
    private string? OtherBitOrder()
    {
        Interval interval = check.Interval;
        double needed = interval.FarAbove;
        if (!check.Target.HasBitOrder || interval.Upper >= 1 || needed >= 1.1 || check.ReversedFidelity is null)
            return null;

        double reversed = check.ReversedFidelity();
        if (!(reversed > needed))
            return null;
        return Invariant(
            $"The other bit order fits far better: the fidelity is {interval.Fidelity:F3}, and would be "
                + $"{Math.Min(1, reversed):F3} with every outcome reversed. {Rearrangement.ReversedOutcomes.Advice}"
        );
    }

    private string? Matched()
    {
        if (MatchedAgreement is not { Value: >= LeastMatched } matched)
            return null;
        if (Swap is not null)
            return $"The rows {Swap} look swapped: each has the outcomes that the target gives for the other. "
                + $"Check their labels.";
        if (!IsFarBetter(matched) && Matching!.Swaps.Count > FewSwaps)
            return null;

        string advice = check.Planned is null
            ? "Check the labels of the rows and of the outcomes."
            : "Check that these are the results of this very plan, in its running order.";
        return $"The counts fit the target far better with rows under each other's settings, such as "
            + $"{Matching!.Swaps[0]}: {Rise(matched)}. {advice}";
    }

    private sealed record Found(Rearrangement Rearrangement, Agreement Agreement);
}
