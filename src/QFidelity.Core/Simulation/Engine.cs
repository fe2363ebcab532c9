namespace QFidelity.Simulation;

/// <summary>Draws shots of one input: each outcome once, with its count.</summary>
internal delegate IEnumerable<OutcomeCount> Sampler(long shots);

/// <summary>How often an outcome k comes on a random input.</summary>
/// <param name="Right">The chance that it is given and right, tr(P_k V_k) / d. These sum to the fidelity.</param>
/// <param name="Given">The chance that it is given, tr V_k / d.</param>
internal readonly record struct OutcomeRates(double Right, double Given);

/// <summary>One way to simulate a piece. Making one is quick: whatever is costly waits until it is needed.</summary>
internal abstract class Engine(Piece piece)
{
    /// <summary>The cost of drawing and spelling one outcome.</summary>
    protected const double OutcomeSteps = 500;

    /// <summary>A long list of chances is drawn a page at a time, so that it can be cancelled.</summary>
    private const int Page = 1 << 12;

    public Piece Piece => piece;

    /// <summary>
    /// The exact chance of each result, by the number that its outcome and then its final bits spell. Effects that can
    /// lose a shot add that chance at the end.
    /// </summary>
    public abstract double[] Chances(Input input, Work work);

    public virtual Sampler Prepare(Input input, SeededRandom random, Work work)
    {
        double[] chances = Chances(input, work);
        return shots => DrawFrom(chances, shots, random, work);
    }

    /// <summary>Roughly the arithmetic of one draw.</summary>
    public abstract double Steps(double shots);

    /// <summary>The fidelity over all outcomes, or null if it is out of reach.</summary>
    /// <param name="isBlind">Whether every input is replaced by I/d.</param>
    /// <param name="work">Cancellation.</param>
    public abstract double? Fidelity(bool isBlind, Work work);

    /// <summary>The same for one outcome.</summary>
    public virtual OutcomeRates? Rates(Outcome outcome, bool isBlind, Work work) => null;

    protected IEnumerable<OutcomeCount> DrawFrom(double[] chances, long shots, SeededRandom random, Work work)
    {
        List<(int Index, long Count)> pages = [(0, shots)];
        if (chances.Length > Page)
            pages = Sampling.Multinomial(shots, [.. chances.Chunk(Page).Select(page => page.Sum())], random);

        foreach (var (page, shotsInPage) in pages)
        {
            work.Check();
            int first = page * Page;
            int length = Math.Min(Page, chances.Length - first);
            foreach (var (index, count) in Sampling.Multinomial(shotsInPage, chances.AsSpan(first, length), random))
                yield return new OutcomeCount(Spelled(first + index), count);
        }
    }

    private Outcome Spelled(int number)
    {
        if (number >> piece.Width != 0)
            return Outcome.Lost;

        BitString bits = BitString.FromNumber(number >> piece.Outputs, piece.OutcomeBits);
        int final = number & ((1 << piece.Outputs) - 1);
        return new Outcome(bits, piece.Outputs == 0 ? default : BitString.FromNumber(final, piece.Outputs));
    }
}
