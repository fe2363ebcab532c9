namespace QFidelity.Simulation;

/// <summary>
/// A Clifford piece of any size under Pauli noise: an ideal shot, then the flips of its faults, then the readout.
/// </summary>
internal sealed class CliffordEngine : Engine
{
    private readonly Once<Observables> _observables;
    private readonly Once<IdealOutcomes> _ideal;
    private readonly Once<IdealOutcomes> _idealOnStates;
    private readonly Once<Faults> _faults;
    private readonly Once<double[]> _flipChances;
    private readonly Frame _frame;

    /// <summary>Whether some error happens more often on one outcome than on another before the last step.</summary>
    private readonly bool _isAdaptive;

    public CliffordEngine(Piece piece)
        : base(piece)
    {
        _frame = new Frame(piece.OutcomeBits, piece.Outputs);
        NoisyStep[] steps = piece.Circuit?.Steps ?? [];
        CheckSize(steps);
        _isAdaptive = Array.Exists(steps, step =>
            !step.Misreading.IsSymmetric || (step.Condition is not null && step.Depolarizing > 0)
        );
        _observables = new(work =>
            piece.Circuit is { } circuit ? Observables.Of(circuit, work) : Observables.Of(Block)
        );
        _ideal = new(work => new IdealOutcomes(_observables.Get(work), work));
        _idealOnStates = new(work => new IdealOutcomes(
            _observables.Get(work).BeforePreparing((StabilizerBlock)piece.States!.Block, work),
            work
        ));
        _faults = new(work => Faults.Of(piece, _observables.Get(work)));
        _flipChances = new(work => _faults.Get(work).Chances(AllBits, work));
    }

    private StabilizerBlock Block => (StabilizerBlock)Piece.Block!;

    private int[] AllBits => [.. Enumerable.Range(0, Piece.OutcomeBits)];

    private bool CanList => Piece.Outputs == 0 && Piece.OutcomeBits <= Limits.ListedOutcomeBits && !_isAdaptive;

    public override double[] Chances(Input input, Work work) =>
        CanList
            ? Chances(Space(input, new SeededRandom(0, RandomStream.Device), work), work)
            : throw new QFidelityException(
                ErrorId.LimitExceeded,
                Invariant($"The chances of this block of {Piece.Wires} qubits cannot be listed. Draw shots from it.")
            );

    public override Sampler Prepare(Input input, SeededRandom random, Work work)
    {
        OutcomeSpace space = Space(input, random, work);
        double[]? chances = null;
        bool isFirst = true;
        return shots =>
        {
            if (Lists(shots))
                return DrawFrom(chances ??= Chances(space, work), shots, random, work);
            return shots == 1 ? [Shot()] : OutcomeCount.Merge(Shots(shots), work);
        };

        IEnumerable<OutcomeCount> Shots(long shots)
        {
            for (long shot = 0; shot < shots; shot++)
                yield return Shot();
        }

        // The first shot is the one that was drawn to find the space.
        OutcomeCount Shot()
        {
            ulong[] rows = isFirst && input.State is not null ? [.. space.Offset] : space.Draw(random);
            isFirst = false;
            _faults.Get(work).Apply(rows, random);
            Piece.Readout.ApplyAlone(rows, random);
            return new OutcomeCount(_frame.Read(rows, input.Readout), 1);
        }
    }

    public override double Steps(double shots)
    {
        double pass = Piece.Width * (10 + Piece.Width / 64.0);
        return 10 * pass + (Lists(shots) ? Math.ScaleB(OutcomeSteps, Piece.Width) : shots * (OutcomeSteps + pass));
    }

    public override double? Fidelity(bool isBlind, Work work)
    {
        if (_isAdaptive)
            return null;
        if (Piece.PerformsBlock)
            return isBlind ? BlindFidelity(work) : CliffordFidelity.Of(Block, _faults.Get(work), Piece.Readout, work);
        if (IdealObservables(work) is not { } target)
            return null;
        return new FlowFidelity(target, _observables.Get(work), work).Of(_faults.Get(work), Piece.Readout, isBlind);
    }

    public override OutcomeRates? Rates(Outcome outcome, bool isBlind, Work work)
    {
        if (!Piece.PerformsBlock || !CanList)
            return null;

        // Pauli noise leaves I/d as it is. Every possible outcome is right for the same share of inputs.
        double given = Chances(Input.Mixed, work)[outcome.Number];
        double share = Block.CanOccur(outcome) ? Math.ScaleB(1, -Block.Group(work).Rank) : 0;
        double ifRight = isBlind ? given : Chances(OutcomeSpace.Only(outcome), work)[outcome.Number];
        return new OutcomeRates(share * ifRight, given);
    }

    /// <summary>
    /// Each error keeps the rows that it flips, at 32 bytes for an array and its reference. So does each wire.
    /// </summary>
    private void CheckSize(NoisyStep[] steps)
    {
        var noises = new PauliNoises();
        double flips = steps.Sum(step => (double)(noises.After(step)?.Factors.Count ?? 0));
        double newWires = steps.Count(step => step.Action is Instruction.Measure or Instruction.Reset);
        double bytes = (flips + 2 * newWires) * (8 * _frame.Words + 32);
        if (bytes > Limits.FaultBytes)
        {
            throw new QFidelityException(
                ErrorId.UnsupportedNoise,
                Invariant(
                    $"The noise of -GateError, -SingleQubitGateError, -Calibration or -Circuit on "
                        + $"{steps.Length:N0} steps, {Piece.OutcomeBits:N0} outcome bits and {Piece.Outputs:N0} "
                        + $"outputs would take {bytes:N0} bytes, and the limit is {Limits.FaultBytes:N0}. "
                        + $"Use a shorter circuit, or -Dephasing, -Depolarizing and -ReadoutError."
                )
            );
        }
    }

    /// <summary>Whether listing every outcome's chance is quicker than taking the shots one at a time.</summary>
    private bool Lists(double shots) => CanList && shots >= Math.ScaleB(1, Piece.OutcomeBits - 2);

    /// <summary>
    /// Errors on a mixed input only move it among shots that are all equally likely, so they need not be left out.
    /// </summary>
    private OutcomeSpace Space(Input input, SeededRandom random, Work work)
    {
        if (input.State is { IsOwnState: true } own && Piece.PerformsBlock && Piece.States!.Block == Piece.Block)
            return OutcomeSpace.Only(own.State);

        IdealOutcomes ideal = (input.State is { IsOwnState: true } ? _idealOnStates : _ideal).Get(work);
        Preparation product = input.State is { IsOwnState: false }
            ? input.State
            : Computational(input.State?.State.Bits ?? BitString.FromNumber(0, Piece.Qubits));
        ulong[] shot = ideal.Draw(product, input.Readout, random, work);
        return new OutcomeSpace(shot, () => ideal.Directions(input.State is null ? null : product));

        static Preparation Computational(BitString bits) =>
            Preparation.Product(new PauliString(bits.Length).FilledWithZ(), bits);
    }

    private double[] Chances(OutcomeSpace space, Work work)
    {
        double[] chances = space.Chances(_flipChances.Get(work), AllBits);
        Piece.Readout.ApplyAlone(chances);
        return chances;
    }

    /// <summary>
    /// Every possible outcome is right for the same share of inputs, so this is that share times the chance of a
    /// possible one.
    /// </summary>
    private double? BlindFidelity(Work work)
    {
        Echelon group = Block.Group(work);
        if (group.Dependencies.Count == 0 || (Piece.Circuit is null && Piece.Readout.IsPerfect))
            return Math.ScaleB(1, -group.Rank);
        if (!CanList)
            return null;

        double[] chances = Chances(Input.Mixed, work);
        return Math.ScaleB(Block.Outcomes().Sum(outcome => chances[outcome.Number]), -group.Rank);
    }

    /// <summary>What the target does. Null unless that is Clifford too.</summary>
    private Observables? IdealObservables(Work work)
    {
        if (Piece.Block is StabilizerBlock block)
            return Observables.Of(block);
        return Piece.IdealCircuit is { IsClifford: true } circuit ? Observables.Of(circuit, work) : null;
    }
}
