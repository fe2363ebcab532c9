namespace QFidelity.Designs;

/// <summary>
/// For a stabilizer target of any size: prepare an eigenstate of a uniform product of the r generators other than the
/// empty one, and check the outcome's parity against its eigenvalue. The score is 1/2^r + (1 − 1/2^r) times ±1,
/// averaged over every product that could have led to the same preparation, so that it depends on the preparation alone
/// and one shot checks all that it can.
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
    private readonly double _floor = Math.ScaleB(1, -block.OutcomeBits);
    private readonly double _gain = error.Gain(block.Generators);

    public override double Lowest =>
        block.OutcomeBits == 0 ? 1
        : _group.XRows.Count == 0 && error.IsNone ? 0
        : Score(-_gain);

    public override double Highest => Score(_gain);

    public override double PreparationCount =>
        Math.ScaleB(
            _group.XRows.Count == 0 ? 1
                : block.OutcomeBits > ListedBits ? 1 / _floor
                : Enumerable
                    .Range(1, (1 << block.OutcomeBits) - 1)
                    .Select(chosen => block.Product([(ulong)chosen]).Letters().Replace('I', 'Z'))
                    .Distinct()
                    .Count(),
            block.Qubits
        );

    public override IEnumerable<(string Preparation, long Count)> Draw(long draws, SeededRandom random, Work work) =>
        Subsets(block.OutcomeBits, draws, allowEmpty: block.OutcomeBits == 0, random)
            .SelectMany(draw => Eigenstate.Draw(block.Product(draw.Bits).Letters(), draw.Count, random));

    public override Scorer ScorerFor(string preparation, SeededRandom random, Work work)
    {
        var state = Eigenstate.Parse(preparation);
        var (first, others) = AxisChecks.Find(_group, state.Axes);
        if (first is null)
            throw new QFidelityException(
                ErrorId.InvalidFile,
                $"The plan holds the preparation {Excerpt.Of(preparation)}, which its target cannot have drawn. "
                    + $"Use the plan as it was exported."
            );

        // With no X or Y the products form a group, whose empty product is never drawn.
        bool allZ = Bits.IsZero(state.Axes.X);
        if (error.IsNone || block.OutcomeBits == 0)
        {
            int[] eigenvalues = [.. others.Select(check => state.Eigenvalue(check.Pauli))];
            double empty = allZ && others.Count > 0 ? Math.ScaleB(1, -others.Count) : 0;
            return (outcome, shots) =>
            {
                ulong[] bits = Bits.Parse(outcome);
                bool pass = others.Zip(eigenvalues).All(check => check.First.Reading(bits) == check.Second);
                return
                [
                    (
                        Score(((pass ? state.Eigenvalue(first.Pauli) * first.Reading(bits) : 0) - empty) / (1 - empty)),
                        shots
                    ),
                ];
            };
        }

        if (others.Count > SummedChecks)
            return (outcome, shots) =>
                [
                    .. Subsets(others.Count, shots, !allZ, random)
                        .Select(draw => (Score(Value(Product(draw.Bits), Bits.Parse(outcome))), draw.Count)),
                ];
        var products = Enumerable
            .Range(0, 1 << others.Count)
            .Skip(allZ ? 1 : 0)
            .Select(chosen => Product([(ulong)chosen]))
            .ToList();
        return (outcome, shots) => [(Score(products.Average(product => Value(product, Bits.Parse(outcome)))), shots)];

        (ParityCheck Check, double Factor) Product(ulong[] chosen)
        {
            ParityCheck product = first.Clone();
            foreach (int index in Bits.Ones(chosen))
                product.MultiplyBy(others[index]);
            return (product, state.Eigenvalue(product.Pauli) * error.Gain([product.Pauli]));
        }

        static double Value((ParityCheck Check, double Factor) product, ulong[] outcome) =>
            product.Factor * product.Check.Reading(outcome);
    }

    public override ScoreTally Model(double noise, Work work)
    {
        if (!error.IsNone)
        {
            double pass = (1 + (1 - noise) / _gain) / 2;
            return new ScoreTally([(Highest, pass), (Lowest, 1 - pass)]);
        }

        // A random answer passes a preparation's k further checks with chance 1/2^k.
        var tally = new ScoreTally([(1, (1 - noise) * ModelSamples)]);
        foreach (var (preparation, count) in Draw(ModelSamples, new SeededRandom(0, RandomStream.Model), work))
        {
            work.Check();
            PauliString axes = Eigenstate.Parse(preparation).Axes;
            double lucky = Math.ScaleB(1, -AxisChecks.Find(_group, axes).ZOnly.Count),
                weight = noise * count;
            bool allZ = Bits.IsZero(axes.X);
            tally.Add(1, weight * (allZ ? lucky : lucky / 2));
            tally.Add(Score(-1), allZ ? 0 : weight * lucky / 2);
            tally.Add(Score(allZ ? -lucky / (1 - lucky) : 0), weight * (1 - lucky));
        }

        return tally;
    }

    public override Design Corrected(PreparationError error, Work work) => new StabilizerDesign(block, error, work);

    private static IEnumerable<(ulong[] Bits, long Count)> Subsets(
        int size,
        long draws,
        bool allowEmpty,
        SeededRandom random
    )
    {
        while (draws > 0)
        {
            foreach (
                var draw in Sampling
                    .UniformBits(size, draws, random)
                    .Where(draw => allowEmpty || !Bits.IsZero(draw.Bits))
            )
            {
                draws -= draw.Count;
                yield return draw;
            }
        }
    }

    private double Score(double parity) => _floor + (1 - _floor) * parity;
}
