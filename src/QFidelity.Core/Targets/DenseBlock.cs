using System.Numerics;

namespace QFidelity.Targets;

/// <summary>Projectors held as orthonormal vectors.</summary>
internal sealed class DenseBlock : Block
{
    /// <summary>Up to here every coefficient is kept: 8^n numbers.</summary>
    private const int TableQubits = 7;

    private readonly Once<double[]> _squareSums;
    private readonly Once<Spectrum> _spectrum;
    private readonly Once<DenseSurvey> _survey;
    private readonly double[]?[] _table;

    /// <param name="qubits">The number of qubits.</param>
    /// <param name="projectors">
    /// By outcome number, a basis of its projector; empty for an outcome that cannot occur.
    /// </param>
    public DenseBlock(int qubits, Complex[][][] projectors)
        : base(qubits, BitOperations.Log2((uint)projectors.Length))
    {
        Projectors = projectors;
        _table = new double[projectors.Length][];
        _squareSums = new(work =>
            WeightKernel.SquareSums([.. projectors.Where(basis => basis.Length > 0)], qubits, work)
        );
        _spectrum = new(work => Spectrum.Of(SquareSums(work).Select(sum => sum / Total)));
        _survey = new(work => new DenseSurvey(this, work));
    }

    public IReadOnlyList<Complex[][]> Projectors { get; }

    public override bool IsRankOne => Projectors.All(basis => basis.Length == 1);

    public override double LogOutcomes => Math.Log(Projectors.Count(basis => basis.Length > 0));

    /// <summary>The sum of all squared coefficients, d².</summary>
    private double Total => Math.ScaleB(1, 2 * Qubits);

    /// <summary>Σ_k c² by <see cref="PauliString.Index"/>. Do not change it.</summary>
    public double[] SquareSums(Work work) => _squareSums.Get(work);

    public DenseSurvey Survey(Work work) => _survey.Get(work);

    /// <summary>An outcome's coefficients by <see cref="PauliString.Index"/>. Do not change them.</summary>
    public double[] Coefficients(int outcome) =>
        Qubits <= TableQubits
            ? _table[outcome] ??= PauliTransform.Coefficients(Projectors[outcome], Qubits)
            : PauliTransform.Coefficients(Projectors[outcome], Qubits);

    /// <summary>
    /// Needs no weights: the first projector names the only group that could fit, and every other is tried against its
    /// generators.
    /// </summary>
    public override bool IsStabilizer(Work work)
    {
        Complex[][][] occurring = [.. Projectors.Where(basis => basis.Length > 0)];
        if (occurring.Any(basis => basis.Length * occurring.Length != 1 << Qubits))
            return false;

        // A projector of rank r has at least d/r strings, and exactly that many only if they are a group.
        List<int> group = [];
        double[] row = new double[1 << Qubits];
        for (int x = 0; x < row.Length && group.Count <= occurring.Length; x++)
        {
            work.Check();
            PauliTransform.Row(occurring[0], x, row);
            group.AddRange(Enumerable.Range(0, row.Length).Where(z => row[z] != 0).Select(z => x << Qubits | z));
        }

        // In ascending order, a group's elements at places 1, 2, 4 and so on generate it.
        return group.Count == occurring.Length
            && group
                .Where((_, place) => BitOperations.IsPow2(place))
                .All(index =>
                {
                    work.Check();
                    return occurring.All(basis => IsEigenspace(basis, PauliString.FromIndex(index, Qubits)));
                });
    }

    public override double? SeparableBound(Work work) =>
        Qubits <= Limits.SeparableQubits
            ? Schmidt.LargestOverCuts([.. Projectors.Select(basis => basis[0])], work)
            : null;

    public override bool CanOccur(Outcome outcome) => Projectors[outcome.Number].Length > 0;

    public override IEnumerable<Complex[]> Basis(Outcome outcome) => Projectors[outcome.Number];

    public override DenseBlock ToDense() => this;

    public override IEnumerable<PauliWeight> Weights(Work work)
    {
        // One integer sorts by weight to 1e-9 and then alphabetically, so that rounding does not shuffle equal weights.
        const int LetterBits = 2 * Limits.DenseQubits;
        double[] sums = SquareSums(work);
        int[] indices = [.. Enumerable.Range(0, sums.Length).Where(index => sums[index] > 0)];
        long[] keys = Array.ConvertAll(indices, index =>
            (-((BitConverter.DoubleToInt64Bits(sums[index]) + (1L << (LetterBits - 1))) >> LetterBits) << LetterBits)
            + PauliString.AlphabeticalRank(index, Qubits)
        );
        Array.Sort(keys, indices);

        double weight = 1;
        foreach (int index in indices)
        {
            weight = Math.Min(weight, sums[index] / Total);
            yield return new PauliWeight(PauliString.Letters(index, Qubits), weight, Math.Log2(weight));
        }
    }

    public override double LogWeight(string letters, Work work) =>
        Math.Log(SquareSums(work)[PauliString.FromLetters(letters).Index] / Total);

    public override IEnumerable<Spectrum> WeightSpectra(Work work) => [_spectrum.Get(work)];

    public override PairSurvey Pairs(Work work) => Survey(work).Pairs;

    public override double OutcomeEntropy(Outcome outcome, double alpha)
    {
        double rank = Projectors[outcome.Number].Length,
            size = 1 << Qubits;
        return Tidy(
            Spectrum.Of(Coefficients(outcome.Number).Select(c => c * c / (size * rank))).Entropy(alpha)
                - Math.Log(size / rank)
        );
    }

    public override Func<Outcome, double> Coefficient(string letters, Work work)
    {
        int index = PauliString.FromLetters(letters).Index;
        return Qubits <= TableQubits
            ? outcome => Coefficients(outcome.Number)[index]
            : outcome =>
                PauliTransform.Coefficient(Projectors[outcome.Number], index >> Qubits, index & ((1 << Qubits) - 1));
    }

    public override IEnumerable<(string Letters, long Count)> DrawStrings(
        Outcome? outcome,
        long draws,
        SeededRandom random,
        Work work
    )
    {
        double[] weights = outcome is null
            ? SquareSums(work)
            : Array.ConvertAll(Coefficients(outcome.Value.Number), c => c * c);
        return Sampling
            .Multinomial(draws, weights, random)
            .Select(hit => (PauliString.Letters(hit.Index, Qubits), hit.Count));
    }

    private static bool IsEigenspace(Complex[][] basis, PauliString pauli)
    {
        int sign = new Orthonormal.Direction(basis[0]).Overlap(StateVector.Apply(basis[0], pauli)).Real < 0 ? -1 : 1;
        return basis.All(vector =>
            vector
                .Zip(StateVector.Apply(vector, pauli))
                .All(pair =>
                    StateVector.Chance(pair.Second - sign * pair.First) < PauliTransform.Zero * PauliTransform.Zero
                )
        );
    }
}
