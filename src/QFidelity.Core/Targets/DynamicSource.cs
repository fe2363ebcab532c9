using System.Numerics;

namespace QFidelity.Targets;

/// <summary>
/// The measurement that a circuit with mid-circuit measurements, resets or conditions performs, judged by its outcomes
/// alone: a stabilizer block for each Clifford piece, and a dense one for any other.
/// </summary>
internal sealed class DynamicSource : TargetSource
{
    private const string NotProjective = "so the outcomes alone are no projective measurement and have no fidelity";

    private readonly Wiring _wiring;

    /// <summary>Throws InvalidTarget if the outcomes are not those of a projective measurement.</summary>
    public DynamicSource(Wiring wiring, Work work)
    {
        CheckOutcomeBits(wiring);
        _wiring = wiring with { Outputs = [] };
        Parts =
        [
            .. _wiring.Split().Select(piece => new Part(BlockOf(piece, work), piece.Place.Inputs, piece.Place.Bits)),
        ];
    }

    public override IReadOnlyList<Part> Parts { get; }

    public override bool IsDynamic => true;

    public static void CheckOutcomeBits(Wiring wiring) =>
        Limits.Check(
            wiring.Circuit.OutcomeBits,
            Limits.OutcomeBits,
            "The circuit's outcome bits",
            "Judge one round at a time: -RepeatBlock takes one from a Stim file."
        );

    public override Realization? Realization(Work work) => null;

    public override Wiring Wiring(Work work) => _wiring;

    private static Block BlockOf(WiringPiece piece, Work work)
    {
        if (piece.Place.Bits.Length == 0)
            return new StabilizerBlock(piece.Place.Inputs.Length, []);
        return piece.IsClifford(work) ? Stabilizer(piece, work) : Dense(piece, work);
    }

    private static StabilizerBlock Stabilizer(WiringPiece piece, Work work)
    {
        ParityCheck?[] checks = OutcomeChecks.Find(piece.Wiring, work);
        if (Array.IndexOf(checks, null) is >= 0 and int bit)
        {
            string qubit = piece.Describe(piece.Wiring.Circuit.Measured[bit]);
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                Invariant(
                    $"Outcome bit {piece.Place.Bits[bit]}, read on {qubit}, is random for every input, "
                        + $"{NotProjective}. Check -Ancilla, and that the circuit's checks commute. "
                        + $"-KeepsState judges the state that it leaves."
                )
            );
        }

        var block = new StabilizerBlock(
            piece.Place.Inputs.Length,
            OutcomeChecks.Generators(piece.Wiring.Circuit, checks!)
        );
        block.Group(work);
        return block;
    }

    private static DenseBlock Dense(WiringPiece piece, Work work)
    {
        piece.CheckDenseSize();
        int inputs = piece.Place.Inputs.Length;

        // With no outputs an operator is one row ⟨v|, and an outcome's effect is the sum of its |v⟩⟨v|.
        List<Complex[]>[] rows =
        [
            .. Enumerable.Range(0, 1 << piece.Place.Bits.Length).Select(_ => new List<Complex[]>()),
        ];
        foreach (Branch branch in new Branches(piece.Wiring, work).All())
        {
            rows[branch.Outcome].Add(Array.ConvertAll(branch.Operator, Complex.Conjugate));
            if (rows[branch.Outcome].Count > 2 << inputs)
                rows[branch.Outcome] = Orthonormal.Span(rows[branch.Outcome], Branches.Negligible, work);
        }

        // Effects that sum to the identity are projectors exactly when their ranks sum to its rank.
        Complex[][][] bases = [.. rows.Select(own => Orthonormal.Span(own, Branches.Negligible, work).ToArray())];
        int ranks = bases.Sum(basis => basis.Length);
        if (ranks != 1 << inputs)
        {
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                Invariant(
                    $"The outcomes' effects overlap (their ranks sum to {ranks} in {1 << inputs} dimensions), "
                        + $"{NotProjective}. Check -Ancilla. -KeepsState judges the state that the circuit leaves."
                )
            );
        }

        Orthonormal.GramSchmidt([.. bases.SelectMany(basis => basis)], work);
        return new DenseBlock(inputs, bases);
    }
}
