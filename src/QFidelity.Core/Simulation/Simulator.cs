namespace QFidelity.Simulation;

/// <summary>
/// A noisy measurement as independent pieces, each on the engine that suits it. Only depolarizing ties them together.
/// </summary>
internal sealed class Simulator
{
    /// <summary>Numbers in all of one device's tables.</summary>
    private const double TableBudget = 1 << 25;

    /// <summary>On this many wires or fewer, a table answers sooner than stabilizer algebra.</summary>
    private const int TableFirstWires = 3;

    private readonly Engine[] _engines;
    private readonly double _depolarizing;
    private readonly int _bits;

    /// <param name="target">What the device performs.</param>
    /// <param name="noise">Noise that has been checked for it.</param>
    /// <param name="states">The target whose states a preparation such as psi:01 names.</param>
    /// <param name="work">Progress and cancellation.</param>
    public Simulator(Pvm target, Noise noise, Pvm states, Work work)
    {
        (_depolarizing, _bits) = (noise.Depolarizing, target.OutcomeBits);
        double budget = TableBudget;
        Dictionary<Block, TableEngine> tables = [];

        // The smallest pieces have first call on the budget.
        _engines =
        [
            .. Piece
                .Split(target, noise, states, work)
                .OrderBy(TableEngine.Entries)
                .Select(
                    Engine (piece) =>
                    {
                        if (tables.TryGetValue(piece.Block, out var twin) && piece.HasNoiseOf(twin.Piece))
                            return new TableEngine(piece, twin);

                        bool clifford =
                            piece.Block is StabilizerBlock
                            && piece.States.Block is StabilizerBlock
                            && piece.NonPauli is null
                            && piece.Povm is null;
                        double entries = TableEngine.Entries(piece);
                        if (
                            piece.Povm is not null
                            || (
                                (!clifford || piece.Wires <= TableFirstWires)
                                && entries <= budget
                                && TableEngine.Fits(piece)
                            )
                        )
                        {
                            budget -= entries;
                            return tables[piece.Block] = new TableEngine(piece);
                        }

                        return clifford ? new CliffordEngine(piece)
                            : StateEngine.Fits(piece) ? new StateEngine(piece)
                            : throw TooLarge(piece, target, states);
                    }
                ),
        ];
    }

    /// <summary>The size of the largest answer to so many shots.</summary>
    public double AnswerBits(long shots) => Math.Min(shots, Math.ScaleB(1, _bits)) * Math.Max(1, _bits);

    /// <summary>
    /// Roughly the arithmetic of one setting. A piece is drawn once for each distinct outcome of those before it.
    /// </summary>
    public double Steps(long shots)
    {
        (double steps, double draws) = (0, 1);
        foreach (Engine engine in _engines)
        {
            steps += draws * engine.Steps(shots / draws);
            draws = Math.Max(1, Math.Min(shots, Math.ScaleB(draws, engine.Piece.Bits.Length)));
        }

        return steps;
    }

    public IReadOnlyList<OutcomeCount> Draw(Preparation preparation, long shots, SeededRandom random, Work work)
    {
        long lost = Sampling.Binomial(shots, _depolarizing, random);
        if (lost == 0 || lost == shots)
            return [.. DrawPieces(lost == 0 ? preparation : null, shots, random, work)];
        return OutcomeCount.Merge(
            DrawPieces(preparation, shots - lost, random, work).Concat(DrawPieces(null, lost, random, work)),
            work
        );
    }

    /// <summary>The chance of each outcome, by outcome number.</summary>
    public double[] Chances(Preparation preparation, Work work)
    {
        Limits.Check(
            _bits,
            Limits.ListedOutcomeBits,
            "The outcome bits of a device whose chances are listed",
            "Draw shots from a larger one."
        );
        return
        [
            .. Joint(preparation).Zip(Joint(null), (kept, lost) => (1 - _depolarizing) * kept + _depolarizing * lost),
        ];

        IEnumerable<double> Joint(Preparation? input)
        {
            double[][] chances = Array.ConvertAll(_engines, engine =>
                engine.Chances(InputOf(engine.Piece, input), work)
            );
            return Enumerable
                .Range(0, 1 << _bits)
                .Select(number => Outcome.FromNumber(number, _bits))
                .Select(outcome =>
                    _engines
                        .Zip(chances)
                        .Aggregate(1.0, (product, piece) =>
                            product * piece.Second[outcome.Select(piece.First.Piece.Bits).Number]
                        )
                );
        }
    }

    /// <summary>
    /// F = (1 − p) Π F_i + p Π G_i, where G_i is a piece's fidelity once its input is replaced by I/d.
    /// </summary>
    public double? Fidelity(Work work)
    {
        double? fidelity =
            Term(1 - _depolarizing, engine => engine.Fidelity(work))
            + Term(_depolarizing, engine => engine.BlindFidelity(work));
        return fidelity is { } exact ? Math.Clamp(exact, 0, 1) : null;

        double? Term(double weight, Func<Engine, double?> factor) =>
            _engines.Aggregate((double?)weight, (product, engine) =>
                product is null or 0 ? product : product * factor(engine)
            );
    }

    /// <summary>A piece's own part of a preparation.</summary>
    private static Preparation? InputOf(Piece piece, Preparation? preparation) =>
        preparation is { IsOwnState: true }
            ? Preparation.OwnState(preparation.State.Select(piece.States.Bits))
            : preparation?.Select(piece.Qubits);

    private static QFidelityException TooLarge(Piece piece, Pvm target, Pvm states) =>
        piece.NonPauli is { } channel
            ? new(
                ErrorId.UnsupportedNoise,
                Invariant(
                    $"-{channel.Parameter} cannot be simulated on {target.Name}, which links {piece.Wires} qubits "
                        + $"and {piece.Bits.Length} outcome bits. It fits blocks of up to {Limits.DenseQubits} "
                        + $"qubits, counting ancillas under gate noise, and {Limits.ListedOutcomeBits} outcome "
                        + $"bits. A stabilizer target of any size takes -Dephasing, -Depolarizing, -GateError and "
                        + $"-ReadoutError."
                )
            )
            : new(
                ErrorId.LimitExceeded,
                Invariant(
                    $"Simulating {target.Name} on the states of {states.Name} links {piece.Wires} qubits, and the "
                        + $"limit is {Limits.DenseQubits} unless both are stabilizer targets. "
                        + $"Use a protocol with product inputs."
                )
            );

    private IEnumerable<OutcomeCount> DrawPieces(Preparation? preparation, long shots, SeededRandom random, Work work)
    {
        if (_engines.Length == 0)
            return shots > 0 ? [new OutcomeCount(default, shots)] : [];

        Sampler[] draws = Array.ConvertAll(_engines, engine =>
            engine.Prepare(InputOf(engine.Piece, preparation), random, work)
        );
        return draws.Length == 1
            ? draws[0](shots)
            : Sampling
                .Product(draws.Length, shots, (piece, count) =>
                    draws[piece](count).Select(drawn => (drawn.Outcome, drawn.Shots))
                )
                .Select(drawn =>
                {
                    work.Check();
                    ulong[] outcome = Bits.Zeros(_bits);
                    for (int piece = 0; piece < draws.Length; piece++)
                        Bits.Place(drawn.Values[piece].Bits.Words, _engines[piece].Piece.Bits, outcome);
                    return new OutcomeCount(new Outcome(new BitString(outcome, _bits)), drawn.Count);
                });
    }
}
