using System.Runtime.CompilerServices;

namespace QFidelity.Simulation;

/// <summary>
/// The outcomes Offset ⊕ any sum of the independent Directions, all equally likely. Do not change the vectors.
/// </summary>
internal sealed record OutcomeSpace(ulong[] Offset, IReadOnlyList<ulong[]> Directions);

/// <summary>
/// What a perfect stabilizer measurement gives on a stabilizer state. Checks that commute with all the state's
/// stabilizers are certain, and fix one outcome. Applying a stabilizer leaves the state as it is, so the bits that it
/// flips lead to an outcome just as likely.
/// </summary>
internal sealed class IdealOutcomes
{
    /// <summary>
    /// Reduced checks. A single letter on its pivot flips a check and no other, and so changes the outcome by Flip.
    /// </summary>
    private readonly (int Pivot, PauliString Check, ulong[] Flip)[] _rows;

    private readonly ulong[][] _flipsOfY;
    private readonly ConditionalWeakTable<StabilizerBlock, Func<Outcome, OutcomeSpace>> _onStates = [];

    public IdealOutcomes(StabilizerBlock block, Work work)
    {
        Echelon group = block.Group(work);
        Generators = new Tableau(block.Qubits, block.Generators);
        _flipsOfY =
        [
            .. Enumerable
                .Range(0, block.Qubits)
                .Select(qubit => Generators.XColumn(qubit).Zip(Generators.ZColumn(qubit), (x, z) => x ^ z).ToArray()),
        ];
        _rows =
        [
            .. group.ZRows.Select(row => (row.Pivot, row.Check.Pauli, Generators.ZColumn(row.Pivot))),
            .. group.XRows.Select(row => (row.Pivot, row.Check.Pauli, Generators.XColumn(row.Pivot))),
        ];

        // The outcome where every reduced check reads +1. Only a dependent generator, the last in its dependency, can
        // be 1 there.
        ulong[] allPlus = Bits.Zeros(block.OutcomeBits);
        foreach (ParityCheck dependency in group.Dependencies.Where(dependency => dependency.Pauli.Negative))
            Bits.Flip(allPlus, Bits.Ones(dependency.OutcomeBits).Last());
        Possible = new(allPlus, [.. _rows.Select(row => row.Flip)]);
    }

    public Tableau Generators { get; }

    /// <summary>Every outcome that can occur, which is what I/d gives.</summary>
    public OutcomeSpace Possible { get; }

    public OutcomeSpace On(Preparation state, Work work)
    {
        var (x, z) = (state.Axes.X, state.Axes.Z);
        var (certain, random) = Reduce(state.Axes.Qubits, Clashes, work);
        return new(
            Outcome(
                certain
                    .Where(check => check.Element.Negative ^ state.Eigenvalue(check.Element) < 0)
                    .Select(check => check.Flip)
            ),
            random.ConvertAll(qubit =>
                state.Axes[qubit] switch
                {
                    'X' => Generators.ZColumn(qubit),
                    'Y' => _flipsOfY[qubit],
                    _ => Generators.XColumn(qubit),
                }
            )
        );

        ulong[] Clashes(PauliString check)
        {
            ulong[] clashes = new ulong[x.Length];
            for (int word = 0; word < x.Length; word++)
                clashes[word] = check.X[word] & z[word] ^ check.Z[word] & x[word];
            return clashes;
        }
    }

    /// <summary>On the state that an outcome names in a rank-one block.</summary>
    public OutcomeSpace On(StabilizerBlock states, Outcome outcome, Work work) =>
        _onStates.GetValue(states, key => OnStatesOf(key, work))(outcome);

    private static int FirstOne(ulong[] bits, int preferred) =>
        Bits.Get(bits, preferred) ? preferred
        : Bits.IsZero(bits) ? -1
        : Bits.Ones(bits).First();

    private Func<Outcome, OutcomeSpace> OnStatesOf(StabilizerBlock states, Work work)
    {
        var stabilizers = new Tableau(states.Qubits, states.Generators);
        var (certain, random) = Reduce(states.OutcomeBits, check => stabilizers.Anticommuting(check), work);
        var directions = random.ConvertAll(index => Generators.Anticommuting(states.Generators[index]));
        var checks = certain.ConvertAll(check =>
        {
            work.Check();
            return (check.Flip, check.Element.Negative, InStates: states.Group(work).Match(check.Element));
        });
        return outcome =>
        {
            ulong[] named = outcome.Bits.Words;
            return new(
                Outcome(
                    checks
                        .Where(check => check.Negative ^ check.InStates.Reading(named) < 0)
                        .Select(check => check.Flip)
                ),
                directions
            );
        };
    }

    private ulong[] Outcome(IEnumerable<ulong[]> flips)
    {
        ulong[] outcome = [.. Possible.Offset];
        foreach (ulong[] flip in flips)
            Bits.Xor(outcome, flip);
        return outcome;
    }

    /// <summary>
    /// Gaussian elimination on which of the state's stabilizers each check anticommutes with. A check is either random,
    /// and taken to read +1, or its product with earlier random ones is a certain Element. Keeping each row's own pivot
    /// keeps a sparse code sparse.
    /// </summary>
    private (List<(ulong[] Flip, PauliString Element)> Certain, List<int> Random) Reduce(
        int stabilizers,
        Func<PauliString, ulong[]> clashesOf,
        Work work
    )
    {
        List<(ulong[], PauliString)> certain = [];
        List<(int Pivot, ulong[] Clashes, PauliString Element)> random = [];
        ulong[] pivots = Bits.Zeros(stabilizers);
        foreach (var (ownPivot, check, flip) in _rows)
        {
            work.Check();
            (ulong[] clashes, PauliString element) = (clashesOf(check), check);
            for (int earlier = 0; Bits.FirstShared(clashes, pivots) >= 0; earlier++)
            {
                while (!Bits.Get(clashes, random[earlier].Pivot))
                    earlier++;
                Bits.Xor(clashes, random[earlier].Clashes);
                (element = element == check ? check.Clone() : element).MultiplyBy(random[earlier].Element);
            }

            int pivot = FirstOne(clashes, ownPivot);
            if (pivot < 0)
            {
                certain.Add((flip, element));
                continue;
            }

            random.Add((pivot, clashes, element));
            Bits.Flip(pivots, pivot);
        }

        return (certain, random.ConvertAll(row => row.Pivot));
    }
}
