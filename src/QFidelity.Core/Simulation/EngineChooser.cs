namespace QFidelity.Simulation;

/// <summary>Gives each piece of one device the engine that suits it.</summary>
/// <param name="target">What the device performs.</param>
/// <param name="noise">Its noise.</param>
/// <param name="states">The target whose states it may be given.</param>
internal sealed class EngineChooser(Pvm target, Noise noise, Pvm states)
{
    /// <summary>Numbers in all of one device's tables.</summary>
    private const double TableBudget = 1 << 25;

    /// <summary>On this many wires or fewer, a table answers sooner than stabilizer algebra.</summary>
    private const int TableFirstWires = 3;

    /// <summary>
    /// A table that is this quick to make is worth it where stabilizer algebra cannot list the chances.
    /// </summary>
    private const double QuickSetup = 2e8;

    private readonly Dictionary<Block, TableEngine> _tables = [];
    private double _budget = TableBudget;

    /// <summary>The smallest pieces have first call on the budget.</summary>
    public Engine[] For(IEnumerable<Piece> pieces) => [.. pieces.OrderBy(TableEngine.Entries).Select(For)];

    private static bool PrefersTable(Piece piece)
    {
        bool feedsForward = piece.Circuit?.Steps.Any(step => step.Condition is not null) ?? false;
        bool isPlain = piece.PerformsBlock && !feedsForward;
        return !piece.IsClifford
            || piece.Wires <= TableFirstWires
            || (!isPlain && TableEngine.SetupSteps(piece) <= QuickSetup);
    }

    private Engine For(Piece piece)
    {
        if (
            piece.Block is not null
            && _tables.TryGetValue(piece.Block, out TableEngine? twin)
            && piece.IsTwinOf(twin.Piece)
        )
            return new TableEngine(piece, twin);

        double entries = TableEngine.Entries(piece);
        if (piece.Povm is not null || (entries <= _budget && TableEngine.Fits(piece) && PrefersTable(piece)))
        {
            _budget -= entries;
            var table = new TableEngine(piece);
            if (piece.Block is not null)
                _tables[piece.Block] = table;
            return table;
        }

        if (piece.IsClifford)
            return new CliffordEngine(piece);
        return StateEngine.Fits(piece) ? new StateEngine(piece) : throw TooLarge(piece);
    }

    private QFidelityException TooLarge(Piece piece)
    {
        if (Culprit(piece) is not { } culprit)
        {
            return new QFidelityException(
                ErrorId.LimitExceeded,
                Invariant(
                    $"Simulating {target.Name} on the states of {states.Name} links {piece.Wires} qubits, and the "
                        + $"limit is {Limits.DenseQubits} unless both are stabilizer targets. "
                        + $"Use a protocol with product inputs."
                )
            );
        }

        string outputs = piece.Outputs == 0 ? "" : Invariant($" with {piece.Outputs} outputs");
        return new QFidelityException(
            ErrorId.UnsupportedNoise,
            Invariant(
                $"{culprit} cannot be simulated on {target.Name}, which links {piece.Wires} qubits and "
                    + $"{piece.OutcomeBits} outcome bits{outputs}. It fits blocks of up to {Limits.DenseQubits} "
                    + $"qubits, counting ancillas where the circuit runs, and {Limits.ListedOutcomeBits} outcome "
                    + $"bits and outputs. A Clifford circuit of any size takes -Dephasing, -Depolarizing, "
                    + $"-GateError and -ReadoutError."
            )
        );
    }

    /// <summary>
    /// What keeps a piece from stabilizer algebra, as the start of a sentence. Null if the states do.
    /// </summary>
    private string? Culprit(Piece piece)
    {
        if (piece.NonPauli is { } channel)
            return $"-{channel.Parameter}";

        NoisyStep? step = piece.Circuit?.Steps.FirstOrDefault(step => !step.IsClifford);
        if (step?.Miscalibrated is not null)
            return noise.OverRotation != 0 ? $"-{nameof(Noise.OverRotation)}" : $"-{nameof(Noise.StrayZZ)}";
        if (step?.Action is Instruction.Apply gate)
            return Invariant(
                $"The non-Clifford {(gate.Condition is null ? "" : "conditional ")}gate '{gate.Gate.Name}' on line "
                    + $"{gate.Line}"
            );
        if (states != target)
            return null;
        return noise.Circuit is null ? $"-{nameof(Noise.CorrelatedReadoutError)}" : $"-{nameof(Noise.Circuit)}";
    }
}
