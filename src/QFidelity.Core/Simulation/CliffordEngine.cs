namespace QFidelity.Simulation;

/// <summary>
/// A stabilizer piece of any size under Pauli noise: an ideal outcome, then the flips of its faults, then the readout.
/// </summary>
internal sealed class CliffordEngine : Engine
{
    private readonly StabilizerBlock _block;
    private readonly Once<IdealOutcomes> _ideal;
    private readonly Once<Faults> _faults;
    private readonly Once<double[]> _flipChances;

    public CliffordEngine(Piece piece)
        : base(piece)
    {
        if (Faults.Bytes(piece) is > Limits.FaultBytes and var bytes)
        {
            throw new QFidelityException(
                ErrorId.UnsupportedNoise,
                Invariant(
                    $"-GateError, -SingleQubitGateError or -Calibration on {piece.Gates!.Strengths.Length:N0} "
                        + $"gates and {piece.Bits.Length:N0} outcome bits would take {bytes:N0} bytes, and the "
                        + $"limit is {Limits.FaultBytes:N0}. Use a shorter circuit, or -Dephasing, -Depolarizing "
                        + $"and -ReadoutError."
                )
            );
        }

        _block = (StabilizerBlock)piece.Block;
        _ideal = new(work => new IdealOutcomes(_block, work));
        _faults = new(work => new Faults(piece, _ideal.Get(work).Generators, work));
        _flipChances = new(work => _faults.Get(work).Chances([.. AllBits], work));
    }

    private int Width => Piece.Bits.Length;

    private IEnumerable<int> AllBits => Enumerable.Range(0, Width);

    public override double[] Chances(Preparation? input, Work work) => Chances(Space(input, work), work);

    public override Sampler Prepare(Preparation? input, SeededRandom random, Work work)
    {
        OutcomeSpace space = Space(input, work);
        double[]? chances = null;
        return shots =>
            Lists(shots)
                ? DrawFrom(chances ??= Chances(space, work), shots, random, work)
                : OutcomeCount.Merge(OneByOne(space, shots, random, work), work);
    }

    public override double Steps(double shots)
    {
        double pass = Width * (10 + Width / 64.0);
        return 10 * pass + (Lists(shots) ? Math.ScaleB(OutcomeSteps, Width) : shots * (OutcomeSteps + pass));
    }

    public override double? Fidelity(Work work) => CliffordFidelity.Of(_block, _faults.Get(work), Piece.Readout, work);

    /// <summary>
    /// Every possible outcome is right for the same share of inputs, so this is that share times the chance of a
    /// possible one.
    /// </summary>
    public override double? BlindFidelity(Work work)
    {
        Echelon group = _block.Group(work);
        if (group.Dependencies.Count == 0 || (Piece.Gates is null && Piece.Readout.IsPerfect))
            return Math.ScaleB(1, -group.Rank);
        if (Width > Limits.ListedOutcomeBits)
            return null;
        double[] chances = Chances(_ideal.Get(work).Possible, work);
        return Math.ScaleB(_block.Outcomes().Sum(outcome => chances[outcome.Number]), -group.Rank);
    }

    /// <summary>Whether listing every outcome's chance is quicker than taking the shots one at a time.</summary>
    private bool Lists(double shots) => Width <= Limits.ListedOutcomeBits && shots >= Math.ScaleB(1, Width - 2);

    /// <summary>
    /// Errors on a mixed input only move it among outcomes that are all equally likely, so they need not be left out.
    /// </summary>
    private OutcomeSpace Space(Preparation? input, Work work) =>
        input switch
        {
            null => _ideal.Get(work).Possible,
            { IsOwnState: true } => _ideal.Get(work).On((StabilizerBlock)Piece.States.Block, input.State, work),
            _ => _ideal.Get(work).On(input, work),
        };

    private double[] Chances(OutcomeSpace space, Work work)
    {
        double[] flips = _flipChances.Get(work),
            chances = new double[flips.Length];
        int offset = Bits.Number(space.Offset, AllBits);
        for (int pattern = 0; pattern < flips.Length; pattern++)
            chances[pattern ^ offset] = Math.Max(0, flips[pattern]);

        foreach (int direction in space.Directions.Select(direction => Bits.Number(direction, AllBits)))
        {
            for (int low = 0, bit = direction & -direction; low < chances.Length; low = (low + bit + 1) & ~bit)
                chances[low] = chances[low ^ direction] = (chances[low] + chances[low ^ direction]) / 2;
        }

        Piece.Readout.Apply(chances);
        return chances;
    }

    private IEnumerable<OutcomeCount> OneByOne(OutcomeSpace space, long shots, SeededRandom random, Work work)
    {
        Faults faults = _faults.Get(work);

        for (long shot = 0; shot < shots; shot++)
        {
            work.Check();
            ulong[] outcome = [.. space.Offset];
            ulong coins = 0;
            for (int index = 0; index < space.Directions.Count; index++)
            {
                coins = index % 64 == 0 ? random.NextWord() : coins >> 1;
                if ((coins & 1) != 0)
                    Bits.Xor(outcome, space.Directions[index]);
            }

            faults.Apply(outcome, random);
            Piece.Readout.Apply(outcome, random);
            yield return new OutcomeCount(new Outcome(new BitString(outcome, Width)), 1);
        }
    }
}
