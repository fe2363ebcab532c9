using System.Numerics;

namespace QFidelity.Targets;

/// <summary>A tensor product of blocks. Everything about it factorises, so it is never held as vectors.</summary>
internal sealed class ProductBlock(IReadOnlyList<Part> factors)
    : Block(factors.Sum(part => part.Qubits.Length), factors.Sum(part => part.Bits.Length))
{
    public IReadOnlyList<Part> Factors => factors;

    public override bool IsRankOne => factors.All(part => part.Block.IsRankOne);

    public override double LogOutcomes => factors.Sum(part => part.Block.LogOutcomes);

    /// <summary>One block for all these parts, with the stabilizer ones merged into a single factor.</summary>
    public static Block Of(IReadOnlyList<Part> parts)
    {
        List<Part> factors = [.. parts.Where(part => part.Block is not StabilizerBlock)];
        if (factors.Count < parts.Count)
            factors.Add(StabilizerBlock.Merge([.. parts.Where(part => part.Block is StabilizerBlock)]));
        return factors.Count == 1 ? factors[0].Block : new ProductBlock(factors);
    }

    public override bool IsStabilizer(Work work) => factors.All(part => part.Block.IsStabilizer(work));

    public override double? SeparableBound(Work work) => 1;

    public override bool CanOccur(Outcome outcome) => factors.All(part => part.Block.CanOccur(part.OutcomeOf(outcome)));

    public override IEnumerable<Complex[]> Basis(Outcome outcome)
    {
        IEnumerable<IEnumerable<(Complex[], int[])>> choices =
        [
            [],
        ];
        foreach (Part part in factors)
        {
            Complex[][] basis = [.. part.Block.Basis(part.OutcomeOf(outcome))];
            choices = choices.SelectMany(chosen => basis.Select(vector => chosen.Append((vector, part.Qubits))));
        }

        return choices.Select(chosen => StateVector.Product(chosen, Qubits));
    }

    /// <summary>
    /// Best-first search over each factor's sorted list. A string's successors advance its last advanced factor or a
    /// later one.
    /// </summary>
    public override IEnumerable<PauliWeight> Weights(Work work)
    {
        IEnumerator<PauliWeight>[] streams = [.. factors.Select(part => part.Block.Weights(work).GetEnumerator())];
        List<PauliWeight>[] seen =
        [
            .. streams.Select(stream => stream.MoveNext() ? new List<PauliWeight> { stream.Current } : []),
        ];
        var frontier = new PriorityQueue<(int[] Parent, int Advanced), (double, long)>();
        (int[] places, int advanced, double ceiling, long queued) = (new int[factors.Count], 0, 1, 0);
        while (true)
        {
            PauliWeight[] chosen = [.. places.Select((place, factor) => seen[factor][place])];
            double log2 = chosen.Sum(weight => weight.Log2Weight);
            ceiling = Math.Min(ceiling, chosen.Aggregate(1.0, (product, weight) => product * weight.Weight));
            yield return new PauliWeight(Part.Combine(factors, chosen.Select(weight => weight.Pauli)), ceiling, log2);

            for (int factor = advanced; factor < factors.Count; factor++)
            {
                if (seen[factor].Count == places[factor] + 1 && streams[factor].MoveNext())
                    seen[factor].Add(streams[factor].Current);
                if (seen[factor].Count > places[factor] + 1)
                    frontier.Enqueue(
                        (places, factor),
                        (chosen[factor].Log2Weight - seen[factor][places[factor] + 1].Log2Weight - log2, queued++)
                    );
            }

            if (!frontier.TryDequeue(out var next, out _))
                yield break;
            (places, advanced) = ([.. next.Parent], next.Advanced);
            places[advanced]++;
        }
    }

    public override double LogWeight(string letters, Work work) =>
        factors.Sum(part => part.Block.LogWeight(part.LettersOf(letters), work));

    public override IEnumerable<Spectrum> WeightSpectra(Work work) =>
        factors.SelectMany(part => part.Block.WeightSpectra(work));

    public override PairSurvey Pairs(Work work)
    {
        PairSurvey[] surveys = [.. factors.Select(part => part.Block.Pairs(work))];
        return new PairSurvey(
            Spectrum.Product(surveys.Select(survey => survey.Squares), work),
            surveys.Sum(survey => survey.LogCount),
            surveys.Sum(survey => survey.LargestEntropy0),
            surveys.Sum(survey => survey.LargestEntropy2)
        );
    }

    public override double OutcomeEntropy(Outcome outcome, double alpha) =>
        factors.Sum(part => part.Block.OutcomeEntropy(part.OutcomeOf(outcome), alpha));

    public override Func<Outcome, double> Coefficient(string letters, Work work)
    {
        Func<Outcome, double>[] coefficients =
        [
            .. factors.Select(part => part.Block.Coefficient(part.LettersOf(letters), work)),
        ];
        return outcome =>
            factors
                .Zip(coefficients)
                .Aggregate(1.0, (product, factor) => product * factor.Second(factor.First.OutcomeOf(outcome)));
    }

    public override IEnumerable<(string Letters, long Count)> DrawStrings(
        Outcome? outcome,
        long draws,
        SeededRandom random,
        Work work
    ) =>
        Sampling
            .Product(factors.Count, draws, (factor, count) =>
                factors[factor].Block.DrawStrings(outcome?.Select(factors[factor].Bits), count, random, work)
            )
            .Select(draw => (Part.Combine(factors, draw.Values), draw.Count));
}
