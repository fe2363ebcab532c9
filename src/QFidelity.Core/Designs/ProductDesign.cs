namespace QFidelity.Designs;

/// <summary>
/// For a product target: each factor draws for itself, and the scores multiply. Each factor's design has Σ_x p_x h_x(o)
/// ρ_x = P_o / d with no Λ, so the product is unbiased however the device's errors are correlated.
/// </summary>
internal sealed class ProductDesign : Design
{
    private readonly IReadOnlyList<Part> _parts;

    public ProductDesign(IReadOnlyList<Part> parts, IReadOnlyList<Design> factors)
    {
        (_parts, Factors, Lowest, Highest) = (parts, factors, 1, 1);
        foreach (Design factor in factors)
        {
            double[] corners =
            [
                Lowest * factor.Lowest,
                Lowest * factor.Highest,
                Highest * factor.Lowest,
                Highest * factor.Highest,
            ];
            (Lowest, Highest) = (Math.Max(corners.Min(), -double.MaxValue), Math.Min(corners.Max(), double.MaxValue));
        }
    }

    public IReadOnlyList<Design> Factors { get; }

    public override double Lowest { get; }

    public override double Highest { get; }

    public override double PreparationCount =>
        Factors.Aggregate(1.0, (count, factor) => count * factor.PreparationCount);

    public override IEnumerable<(string Preparation, long Count)> Draw(long draws, SeededRandom random, Work work) =>
        Sampling
            .Product(Factors.Count, draws, (factor, count) => Factors[factor].Draw(count, random, work))
            .Select(draw => (Part.Combine(_parts, draw.Values, width: 2), draw.Count));

    public override Scorer ScorerFor(string preparation, SeededRandom random, Work work)
    {
        Scorer[] scorers =
        [
            .. Factors.Zip(_parts, (factor, part) => factor.ScorerFor(part.PreparationOf(preparation), random, work)),
        ];
        return (outcome, shots) =>
            Sampling
                .Product(scorers.Length, shots, (factor, count) =>
                    scorers[factor](_parts[factor].OutcomeOf(outcome), count)
                )
                .Select(draw => (draw.Values.Aggregate((a, b) => a * b), draw.Count));
    }

    public override ScoreTally Model(double noise, Work work) =>
        new ScoreTally().Add(Independent(0, work), 1 - noise).Add(Independent(1, work), noise);

    public override Design Corrected(PreparationError error, Work work) =>
        error.IsNone
            ? this
            : new ProductDesign(
                _parts,
                [.. Factors.Zip(_parts, (factor, part) => factor.Corrected(error.Select(part.Qubits), work))]
            );

    private ScoreTally Independent(double noise, Work work) =>
        Factors
            .Select(factor => new ScoreTally().Add(factor.Model(noise, work), 1).Coarse())
            .Aggregate(
                (a, b) =>
                    new ScoreTally(
                        a.Entries.SelectMany(x => b.Entries.Select(y => (x.Score * y.Score, x.Weight * y.Weight)))
                    ).Coarse()
            );
}
