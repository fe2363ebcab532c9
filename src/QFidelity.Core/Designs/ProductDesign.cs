namespace QFidelity.Designs;

/// <summary>
/// For a product target: each factor draws for itself, and the scores multiply. Each factor's design has Σ_x p_x h_x(o)
/// ρ_x = P_o / d with no Λ, so the product is unbiased however the device's errors are correlated.
/// </summary>
internal sealed class ProductDesign : Design
{
    private readonly IReadOnlyList<Placement> _places;

    public ProductDesign(IReadOnlyList<Part> parts, IReadOnlyList<Design> factors)
        : this([.. parts.Select(part => new Placement(part.Qubits, [], part.Bits))], factors) { }

    public ProductDesign(IReadOnlyList<Placement> places, IReadOnlyList<Design> factors)
    {
        _places = places;
        Factors = factors;
        Lowest = Highest = 1;
        foreach (Design factor in factors)
        {
            double[] corners =
            [
                Lowest * factor.Lowest,
                Lowest * factor.Highest,
                Highest * factor.Lowest,
                Highest * factor.Highest,
            ];
            Lowest = Math.Max(corners.Min(), -double.MaxValue);
            Highest = Math.Min(corners.Max(), double.MaxValue);
        }
    }

    public IReadOnlyList<Design> Factors { get; }

    public override double Lowest { get; }

    public override double Highest { get; }

    public override double PreparationCount =>
        Factors.Aggregate(1.0, (count, factor) => count * factor.PreparationCount);

    public override IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work)
    {
        return Sampling
            .Product(Factors.Count, draws, DrawFactor)
            .Select(joint => new Draw(Placement.Combine(joint.Values, _places), joint.Count));

        IEnumerable<(SettingKey, long)> DrawFactor(int factor, long count) =>
            Factors[factor].Draw(count, random, work).Select(draw => (draw.Key, draw.Count));
    }

    public override Scorer ScorerFor(SettingKey key, SeededRandom random, Work work)
    {
        Scorer[] scorers =
        [
            .. Factors.Zip(_places, (factor, place) => factor.ScorerFor(place.KeyOf(key), random, work)),
        ];
        return count =>
            Sampling
                .Product(scorers.Length, count.Shots, (factor, shots) => ScoreFactor(factor, count.Outcome, shots))
                .Select(joint => new ScoreCount(joint.Values.Aggregate((a, b) => a * b), joint.Count));

        IEnumerable<(double, long)> ScoreFactor(int factor, Outcome outcome, long shots) =>
            scorers[factor]
                (new OutcomeCount(_places[factor].OutcomeOf(outcome), shots))
                .Select(scored => (scored.Score, scored.Count));
    }

    /// <summary>The model device answers at random on all factors together, or on none.</summary>
    public override ScoreTally Model(double noise, Work work) =>
        new ScoreTally().Add(Independent(0, work), 1 - noise).Add(Independent(1, work), noise);

    public override Design Corrected(PreparationError error, Work work)
    {
        if (error.IsNone)
            return this;
        return new ProductDesign(
            _places,
            [
                .. Factors.Zip(_places, (factor, place) =>
                    factor.Corrected(error.Select(place.Inputs, place.Outputs), work)
                ),
            ]
        );
    }

    public override Design? ForOutcomes(Work work)
    {
        Design[] factors = [.. Factors.Select(factor => factor.ForOutcomes(work)).OfType<Design>()];
        return factors.Length == Factors.Count ? new ProductDesign(_places, factors) : null;
    }

    /// <summary>The chances of the product of two independent scores.</summary>
    private static ScoreTally Multiplied(ScoreTally first, ScoreTally second)
    {
        var products = from x in first.Entries from y in second.Entries select (x.Score * y.Score, x.Weight * y.Weight);
        return new ScoreTally(products).Coarse();
    }

    private ScoreTally Independent(double noise, Work work) =>
        Factors.Select(factor => new ScoreTally().Add(factor.Model(noise, work), 1).Coarse()).Aggregate(Multiplied);
}
