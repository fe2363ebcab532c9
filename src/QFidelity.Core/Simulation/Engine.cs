namespace QFidelity.Simulation;

/// <summary>Draws so many shots of one input, and gives each outcome once.</summary>
internal delegate IEnumerable<OutcomeCount> Sampler(long shots);

/// <summary>
/// One way to simulate a piece. A null input stands for I/d, in place of the input and of the noise on it. Making one
/// is quick: whatever is costly waits until it is needed.
/// </summary>
internal abstract class Engine(Piece piece)
{
    /// <summary>The cost of drawing and spelling one outcome.</summary>
    protected const double OutcomeSteps = 500;

    public Piece Piece => piece;

    /// <summary>The exact chance of each outcome, by outcome number.</summary>
    public abstract double[] Chances(Preparation? input, Work work);

    public virtual Sampler Prepare(Preparation? input, SeededRandom random, Work work)
    {
        double[] chances = Chances(input, work);
        return shots => DrawFrom(chances, shots, random, work);
    }

    /// <summary>Roughly the arithmetic of one draw.</summary>
    public abstract double Steps(double shots);

    /// <summary>Σ_k tr(P_k V_k) / d, or null if it is out of reach.</summary>
    public abstract double? Fidelity(Work work);

    /// <summary>The fidelity if every input were replaced by I/d: Σ_k tr(P_k) tr(V_k) / d².</summary>
    public abstract double? BlindFidelity(Work work);

    protected IEnumerable<OutcomeCount> DrawFrom(double[] chances, long shots, SeededRandom random, Work work)
    {
        // A long list is drawn a page at a time, so that it can be cancelled.
        const int Page = 1 << 12;
        var hits =
            chances.Length <= Page
                ? Sampling.Multinomial(shots, chances, random)
                : Sampling
                    .Multinomial(shots, [.. chances.Chunk(Page).Select(page => page.Sum())], random)
                    .SelectMany(page =>
                    {
                        work.Check();
                        return Sampling
                            .Multinomial(page.Count, chances.AsSpan(page.Index * Page, Page), random)
                            .Select(hit => (Index: page.Index * Page + hit.Index, hit.Count));
                    });
        return hits.Select(hit => new OutcomeCount(Outcome.FromNumber(hit.Index, piece.Bits.Length), hit.Count));
    }
}
