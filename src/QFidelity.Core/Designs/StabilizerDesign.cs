namespace QFidelity.Designs;

/// <summary>
/// For a stabilizer target of any size, with r generators. A draw is a uniform eigenstate of a uniform product of the
/// generators, other than the empty product. A shot's parity is +1 if its outcome gives that product the eigenvalue
/// prepared, and else −1. Its score is
/// <code>h = 1/2^r + (1 − 1/2^r) · parity,</code>
/// where 1/2^r is the share of the empty product, which every device passes. Several products can lead to one
/// preparation, so the parity is averaged over all of them, and one shot checks all that it can.
/// </summary>
internal sealed class StabilizerDesign(StabilizerBlock block, PreparationError error, Work setup) : Design
{
    /// <summary>
    /// A correction weighs the products unequally. Up to 2^this are summed; of more, each shot takes one at random.
    /// </summary>
    private const int SummedChecks = 6;
    private const int ListedBits = 12;
    private const int ModelSamples = 64;

    private readonly Echelon _group = block.Group(setup);
    private readonly double _emptyShare = Math.ScaleB(1, -block.OutcomeBits);
    private readonly double _largestGain = error.Gain(block.Generators);

    public override double Lowest
    {
        get
        {
            if (block.OutcomeBits == 0)
                return 1;

            // With Z checks alone, every shot tests the whole group, and scores 1 or 0.
            return HasOnlyZ && error.IsNone ? 0 : Score(-_largestGain);
        }
    }

    public override double Highest => Score(_largestGain);

    public override double PreparationCount => Math.ScaleB(AxisStringCount(), block.Qubits);

    private bool HasOnlyZ => _group.XRows.Count == 0;

    public override IEnumerable<Draw> Draw(long draws, SeededRandom random, Work work)
    {
        var products = Subsets(block.OutcomeBits, draws, allowEmpty: block.OutcomeBits == 0, random);
        return products.SelectMany(subset =>
            Experiments.Draw.Eigenstates(block.Product(subset.Chosen), subset.Count, random)
        );
    }

    public override Scorer ScorerFor(SettingKey key, SeededRandom random, Work work)
    {
        // The products that lead to this preparation are one of them, times any product of the further checks.
        Preparation state = key.Preparation;
        var (first, further) = AxisChecks.Find(_group, state.Axes);
        if (first is null)
        {
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"The plan holds the preparation {Excerpt.Of($"{state}")}, which its target cannot have drawn. "
                    + $"Use the plan as it was exported."
            );
        }

        if (error.IsNone || block.OutcomeBits == 0)
            return Uncorrected(state, first, further);
        return further.Count > SummedChecks ? Sampled(state, first, further, random) : Summed(state, first, further);
    }

    public override ScoreTally Model(double noise, Work work)
    {
        if (!error.IsNone)
        {
            double pass = (1 + (1 - noise) / _largestGain) / 2;
            return new ScoreTally([(Highest, pass), (Lowest, 1 - pass)]);
        }

        var tally = new ScoreTally([(1, (1 - noise) * ModelSamples)]);
        foreach (Draw draw in Draw(ModelSamples, new SeededRandom(0, RandomStream.Model), work))
        {
            work.Check();
            AddRandomAnswer(tally, draw.Key.Preparation, noise * draw.Count);
        }

        return tally;
    }

    public override Design Corrected(PreparationError error, Work work) => new StabilizerDesign(block, error, work);

    /// <summary>
    /// With no X or Y, the products that lead to a preparation include the empty one, which is never drawn.
    /// </summary>
    private static bool IsAllZ(Preparation state) => Bits.IsZero(state.Axes.X);

    /// <summary>Uniform subsets of so many things.</summary>
    public static IEnumerable<Subset> Subsets(int size, long draws, bool allowEmpty, SeededRandom random)
    {
        while (draws > 0)
        {
            foreach (var (chosen, count) in Sampling.UniformBits(size, draws, random))
            {
                if (!allowEmpty && Bits.IsZero(chosen))
                    continue;
                draws -= count;
                yield return new Subset(chosen, count);
            }
        }
    }

    private double Score(double parity) => _emptyShare + (1 - _emptyShare) * parity;

    /// <summary>
    /// Over all 2^k products, the parities cancel unless all k further checks pass, and then they all equal the first
    /// product's. Where one of them is the empty product, its share e = 1/2^k is taken out: parity = (mean − e) / (1 −
    /// e).
    /// </summary>
    private Scorer Uncorrected(Preparation state, ParityCheck first, IReadOnlyList<ParityCheck> further)
    {
        ulong[] signs = state.Signs.Words;
        double empty = IsAllZ(state) && further.Count > 0 ? Math.ScaleB(1, -further.Count) : 0;

        return ByOutcome(outcome =>
        {
            ulong[] bits = outcome.Bits.Words;
            int parity = first.Passes(signs, bits) ? 1 : -1;
            double mean = further.All(check => check.Passes(signs, bits)) ? parity : 0;
            return Score((mean - empty) / (1 - empty));
        });
    }

    /// <summary>The mean of the corrected parities of all the products.</summary>
    private Scorer Summed(Preparation state, ParityCheck first, IReadOnlyList<ParityCheck> further)
    {
        CorrectedCheck[] products =
        [
            .. Enumerable
                .Range(0, 1 << further.Count)
                .Skip(IsAllZ(state) ? 1 : 0)
                .Select(chosen => Product(state, first, further, [(ulong)chosen])),
        ];
        return ByOutcome(outcome => Score(products.Average(product => product.Parity(outcome))));
    }

    /// <summary>For each shot, the corrected parity of one product at random.</summary>
    private Scorer Sampled(
        Preparation state,
        ParityCheck first,
        IReadOnlyList<ParityCheck> further,
        SeededRandom random
    ) =>
        count =>
        {
            List<ScoreCount> scores = [];
            foreach (Subset subset in Subsets(further.Count, count.Shots, allowEmpty: !IsAllZ(state), random))
            {
                double parity = Product(state, first, further, subset.Chosen).Parity(count.Outcome);
                scores.Add(new ScoreCount(Score(parity), subset.Count));
            }

            return scores;
        };

    private CorrectedCheck Product(
        Preparation state,
        ParityCheck first,
        IReadOnlyList<ParityCheck> further,
        ulong[] chosen
    )
    {
        ParityCheck product = first.Clone();
        foreach (int index in Bits.Ones(chosen))
            product.MultiplyBy(further[index]);
        return new CorrectedCheck(product, state.Eigenvalue(product.Pauli) * error.Gain([product.Pauli]));
    }

    /// <summary>
    /// A random answer passes a preparation's k further checks with chance 1/2^k, and then its first one half the time.
    /// </summary>
    private void AddRandomAnswer(ScoreTally tally, Preparation state, double weight)
    {
        double lucky = Math.ScaleB(1, -AxisChecks.Find(_group, state.Axes).ZOnly.Count);
        if (IsAllZ(state))
        {
            tally.Add(1, weight * lucky);
            tally.Add(Score(-lucky / (1 - lucky)), weight * (1 - lucky));
            return;
        }

        tally.Add(1, weight * (lucky / 2));
        tally.Add(Score(-1), weight * lucky / 2);
        tally.Add(Score(0), weight * (1 - lucky));
    }

    /// <summary>The different axis strings that can be drawn; for a large group, a bound.</summary>
    private double AxisStringCount()
    {
        if (HasOnlyZ)
            return 1;
        if (block.OutcomeBits > ListedBits)
            return 1 / _emptyShare;

        var products = Enumerable
            .Range(1, (1 << block.OutcomeBits) - 1)
            .Select(chosen => block.Product([(ulong)chosen]));
        return products.Select(product => product.FilledWithZ().Letters()).Distinct().Count();
    }

    /// <summary>A 1 for each thing that was chosen, and how many draws chose so.</summary>
    public readonly record struct Subset(ulong[] Chosen, long Count);

    /// <summary>A product, with the eigenvalue prepared times the gain that undoes faulty preparations.</summary>
    private readonly record struct CorrectedCheck(ParityCheck Check, double Factor)
    {
        public double Parity(Outcome outcome) => Factor * Check.Reading(outcome.Bits.Words);
    }
}
