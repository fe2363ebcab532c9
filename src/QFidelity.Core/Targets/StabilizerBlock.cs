using System.Numerics;

namespace QFidelity.Targets;

/// <summary>
/// The measurement of commuting Pauli strings: outcome bit i is 0 where generator i reads +1. Generators may be
/// dependent.
/// </summary>
internal sealed class StabilizerBlock : Block
{
    /// <summary>A group with up to this many generators is listed alphabetically.</summary>
    private const int SortedRank = 12;

    private readonly Once<Echelon> _group;
    private readonly int? _rank;

    /// <param name="qubits">The number of qubits.</param>
    /// <param name="generators">One for each outcome bit.</param>
    /// <param name="rank">
    /// How many are independent, if known: that spares a large block its row reduction until it is needed.
    /// </param>
    public StabilizerBlock(int qubits, IReadOnlyList<PauliString> generators, int? rank = null)
        : base(qubits, generators.Count)
    {
        (Generators, _rank) = (generators, rank);
        _group = new(work => new Echelon(qubits, generators, work));
    }

    /// <summary>Do not change them.</summary>
    public IReadOnlyList<PauliString> Generators { get; }

    public override bool IsRankOne => OutcomeBits == Qubits && Rank == Qubits;

    public override double LogOutcomes => Rank * Math.Log(2);

    private SparsePauli[] SparseGenerators => field ??= [.. Generators.Select(SparsePauli.Of)];

    private int Rank => _rank ?? Group(Work.Silent).Rank;

    /// <summary>Stabilizer parts as one part on all their qubits and bits, both ascending.</summary>
    public static Part Merge(IReadOnlyList<Part> parts)
    {
        if (parts.Count == 1)
            return parts[0];

        int[] qubits = [.. parts.SelectMany(part => part.Qubits).Order()],
            bits = [.. parts.SelectMany(part => part.Bits).Order()];
        var generators = new PauliString[bits.Length];
        foreach (Part part in parts)
        {
            int[] places = Array.ConvertAll(part.Qubits, qubit => Array.BinarySearch(qubits, qubit));
            foreach (var (bit, local) in part.Bits.Zip(((StabilizerBlock)part.Block).Generators))
            {
                var wide = generators[Array.BinarySearch(bits, bit)] = new PauliString(qubits.Length)
                {
                    Negative = local.Negative,
                };
                foreach (int qubit in Bits.Ones(local.Support))
                    wide[places[qubit]] = local[qubit];
            }
        }

        return new Part(
            new StabilizerBlock(qubits.Length, generators, parts.Sum(part => ((StabilizerBlock)part.Block).Rank)),
            qubits,
            bits
        );
    }

    public Echelon Group(Work work) => _group.Get(work);

    public override bool IsStabilizer(Work work) => true;

    /// <summary>
    /// A qubit entangled with the rest is maximally so. Reduced generators fall apart exactly where the states are
    /// products.
    /// </summary>
    public override double? SeparableBound(Work work)
    {
        var linked = new DisjointSets(Qubits);
        foreach (ParityCheck row in Group(work).Rows)
            linked.Join(Bits.Ones(row.Pauli.Support));
        return Enumerable.Range(0, Qubits).All(qubit => linked.Find(qubit) == 0) ? 0.5 : 1;
    }

    public override bool CanOccur(Outcome outcome) =>
        Rank == OutcomeBits || AllPass(Group(Work.Silent).Dependencies, outcome.Bits.Words);

    public override IEnumerable<Complex[]> Basis(Outcome outcome)
    {
        if (!CanOccur(outcome))
            yield break;

        // Projecting a computational state that passes the Z checks spreads it evenly over its orbit under the other
        // checks.
        Echelon group = Group(Work.Silent);
        ulong[] bits = outcome.Bits.Words;
        (int Mask, bool Odd)[] parities =
        [
            .. group.ZRows.Select(row => (row.Check.Pauli.Index, row.Check.Reading(bits) < 0)),
        ];
        bool[] covered = new bool[1 << Qubits];
        for (int start = 0; start < covered.Length; start++)
        {
            if (covered[start] || !parities.All(parity => Bits.IsOdd(parity.Mask & start) == parity.Odd))
                continue;

            var state = new Complex[covered.Length];
            state[start] = Math.Pow(2, -0.5 * group.XRows.Count);
            foreach (var (_, row) in group.XRows)
            {
                int sign = Bits.Dot(row.OutcomeBits, bits) ? -1 : 1;
                state = [.. state.Zip(StateVector.Apply(state, row.Pauli), (kept, moved) => kept + sign * moved)];
            }

            for (int index = 0; index < state.Length; index++)
                covered[index] |= state[index] != Complex.Zero;
            yield return state;
        }
    }

    public override IEnumerable<PauliWeight> Weights(Work work)
    {
        PauliString[] rows = [.. Group(work).Rows.Select(row => row.Pauli)];
        var elements = Elements(rows);
        return (rows.Length <= SortedRank ? elements.Order(StringComparer.Ordinal) : elements).Select(
            letters => new PauliWeight(letters, Math.ScaleB(1, -rows.Length), -rows.Length)
        );
    }

    public override double LogWeight(string letters, Work work) => -LogOutcomes;

    public override IEnumerable<Spectrum> WeightSpectra(Work work) => [new Spectrum([(-LogOutcomes, LogOutcomes)])];

    public override PairSurvey Pairs(Work work) => new(new Spectrum([(0, 2 * LogOutcomes)]), 2 * LogOutcomes, 0, 0);

    public override double OutcomeEntropy(Outcome outcome, double alpha) => 0;

    public override Func<Outcome, double> Coefficient(string letters, Work work)
    {
        ParityCheck check = Group(work).Match(PauliString.FromLetters(letters));
        return outcome => check.Reading(outcome.Bits.Words);
    }

    public override IEnumerable<(string Letters, long Count)> DrawStrings(
        Outcome? outcome,
        long draws,
        SeededRandom random,
        Work work
    ) => Sampling.UniformBits(OutcomeBits, draws, random).Select(draw => (Product(draw.Bits).Letters(), draw.Count));

    /// <summary>The product of the generators chosen by these bits.</summary>
    public PauliString Product(ulong[] chosen)
    {
        SparsePauli[] generators = SparseGenerators;
        var product = new PauliString(Qubits);
        foreach (int bit in Bits.Ones(chosen))
            product.MultiplyBy(generators[bit]);
        return product;
    }

    private static bool AllPass(IEnumerable<ParityCheck> checks, ulong[] outcome) =>
        checks.All(check => check.Reading(outcome) > 0);

    /// <summary>Every element in Gray-code order, one multiplication each.</summary>
    private IEnumerable<string> Elements(PauliString[] rows)
    {
        var element = new PauliString(Qubits);
        for (ulong step = 1; ; step++)
        {
            yield return element.Letters();
            int next = BitOperations.TrailingZeroCount(step);
            if (next >= rows.Length)
                yield break;
            element.MultiplyBy(rows[next]);
        }
    }
}
