namespace QFidelity.Designs;

/// <summary>
/// The elements of a group, other than the identity, that one setting can have been drawn for. They are equally likely
/// to have been, and one shot checks them all. An element's value is +1 if the shot passes it and −1 if not.
/// </summary>
internal sealed class Candidates
{
    /// <summary>
    /// A correction weighs the elements unequally. Up to 2^this are summed; of more, each shot takes one.
    /// </summary>
    private const int SummedRank = 6;

    private readonly IReadOnlyList<Coset> _cosets;

    /// <summary>Sizes are in units of 2^this, as they can be far beyond a double's range.</summary>
    private readonly int _largestRank;
    private readonly double _size;

    public Candidates(IReadOnlyList<Coset> cosets)
    {
        _cosets = cosets;
        _largestRank = cosets.Select(coset => coset.Free.Count).DefaultIfEmpty().Max();
        _size = cosets.Sum(Size);
    }

    public bool IsEmpty => _size == 0;

    public double Log2Count => _largestRank + Math.Log2(_size);

    public IReadOnlyList<Coset> Cosets => _cosets;

    /// <summary>An element's value in a shot.</summary>
    /// <param name="check">The element.</param>
    /// <param name="signs">A 1 for each qubit that had the eigenvalue −1.</param>
    /// <param name="bits">The outcome.</param>
    public static int Value(ParityCheck check, BitString signs, BitString bits) =>
        check.Passes(signs.Words, bits.Words) ? 1 : -1;

    /// <summary>What a coset's mean, with its identity included, counts for in the mean of all.</summary>
    public double WeightOf(Coset coset) => Math.ScaleB(1, coset.Free.Count - _largestRank) / _size;

    /// <summary>The mean value, from each coset's mean with its identity included.</summary>
    private double Mean(Func<Coset, double> meanOf) =>
        _cosets.Sum(coset => Math.ScaleB(meanOf(coset), coset.Free.Count - _largestRank) - Identity(coset)) / _size;

    /// <summary>Scores shots by their mean value.</summary>
    /// <param name="signsOf">The eigenvalues of the qubits, in a shot with this outcome.</param>
    /// <param name="error">The chance that each of those is wrong, which is corrected for.</param>
    /// <param name="score">The score for a mean value.</param>
    /// <param name="random">Picks an element for each shot, where they are too many to sum.</param>
    public Scorer Scorer(
        Func<Outcome, BitString> signsOf,
        PreparationError error,
        Func<double, double> score,
        SeededRandom random
    )
    {
        if (!error.IsNone && _largestRank > SummedRank)
            return count =>
                Sampled(signsOf(count.Outcome), count, error, random)
                    .Select(value => value with { Score = score(value.Score) });

        return count =>
        {
            BitString signs = signsOf(count.Outcome);
            BitString bits = count.Outcome.Bits;
            double mean = Mean(coset => error.IsNone ? Plain(coset, signs, bits) : Summed(coset, signs, bits, error));
            return [new ScoreCount(score(mean), count.Shots)];
        };
    }

    /// <summary>Values multiply, so half of a coset passes and half fails if any free element fails.</summary>
    private static double Plain(Coset coset, BitString signs, BitString bits) =>
        coset.Free.All(check => Value(check, signs, bits) > 0) ? Value(coset.First, signs, bits) : 0;

    private static double Summed(Coset coset, BitString signs, BitString bits, PreparationError error) =>
        Enumerable
            .Range(0, 1 << coset.Free.Count)
            .Average(chosen => Corrected(coset.Element([(ulong)chosen]), signs, bits, error));

    private static double Corrected(ParityCheck check, BitString signs, BitString bits, PreparationError error) =>
        Value(check, signs, bits) * error.Gain(check.Pauli);

    private IEnumerable<ScoreCount> Sampled(
        BitString signs,
        OutcomeCount count,
        PreparationError error,
        SeededRandom random
    )
    {
        foreach ((int index, long shots) in Sampling.Multinomial(count.Shots, [.. _cosets.Select(Size)], random))
        {
            Coset coset = _cosets[index];
            foreach (
                (ulong[] chosen, long share) in StabilizerDesign.Subsets(
                    coset.Free.Count,
                    shots,
                    allowEmpty: !coset.HasIdentity,
                    random
                )
            )
                yield return new ScoreCount(Corrected(coset.Element(chosen), signs, count.Outcome.Bits, error), share);
        }
    }

    private double Size(Coset coset) => Math.ScaleB(1, coset.Free.Count - _largestRank) - Identity(coset);

    private double Identity(Coset coset) => coset.HasIdentity ? Math.ScaleB(1, -_largestRank) : 0;
}
