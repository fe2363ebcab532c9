namespace QFidelity.Simulation;

/// <summary>A noisy measurement as independent pieces. Only loss and depolarizing tie them together.</summary>
internal sealed class Simulator
{
    private readonly Pvm _target;
    private readonly Engine[] _engines;

    /// <param name="target">What the device performs.</param>
    /// <param name="noise">Noise that has been checked for it.</param>
    /// <param name="states">The target whose states a preparation such as psi:01 names.</param>
    /// <param name="work">Progress and cancellation.</param>
    public Simulator(Pvm target, Noise noise, Pvm states, Work work)
    {
        _target = target;
        _engines = new EngineChooser(target, noise, states).For(PieceSplitter.Split(target, noise, states, work));
        Depolarizing = noise.Depolarizing;
        Arrival = noise.Arrival(target.Qubits);
    }

    public IReadOnlyList<Engine> Engines => _engines;

    /// <summary>The chance that the whole input is replaced by I/d.</summary>
    public double Depolarizing { get; }

    /// <summary>The chance that no input qubit is lost.</summary>
    public double Arrival { get; }

    /// <summary>The bits of one shot: the outcome's, then the final ones.</summary>
    public int Width => _target.OutcomeBits + _target.OutputQubits;

    /// <summary>The size of the largest answer to so many shots.</summary>
    public double AnswerBits(long shots) => Math.Min(Arriving(shots), Math.ScaleB(1, Width)) * Math.Max(1, Width);

    /// <summary>
    /// Roughly the arithmetic of one setting. A piece is drawn once for each distinct outcome of those before it.
    /// </summary>
    public double Steps(long shots)
    {
        double arriving = Arriving(shots);
        double steps = 0;
        double draws = 1;
        foreach (Engine engine in _engines)
        {
            steps += draws * engine.Steps(arriving / draws);
            draws = Math.Max(1, Math.Min(arriving, Math.ScaleB(draws, engine.Piece.Width)));
        }

        return steps;
    }

    public IReadOnlyList<OutcomeCount> Draw(SettingKey key, long shots, SeededRandom random, Work work)
    {
        long arrived = Sampling.Binomial(shots, Arrival, random);
        long mixed = Sampling.Binomial(arrived, Depolarizing, random);

        // Outputs that nobody reads are as good as read along Z and forgotten.
        bool forgetsOutputs = key.Readout is null && _target.OutputQubits > 0;
        Readout? readout = forgetsOutputs
            ? new Readout(new PauliString(_target.OutputQubits).FilledWithZ())
            : key.Readout;
        List<OutcomeCount> counts =
        [
            .. DrawPieces(new Input(key.Preparation, readout), arrived - mixed, random, work),
            .. DrawPieces(new Input(State: null, readout), mixed, random, work),
        ];
        if (arrived < shots)
            counts.Add(new OutcomeCount(Outcome.Lost, shots - arrived));

        bool isFinished = mixed == 0 && arrived == shots && _target.Announced is null && !forgetsOutputs;
        return isFinished
            ? counts
            : OutcomeCount.Merge(counts.Select(count => count with { Outcome = Reported(count.Outcome) }), work);

        Outcome Reported(Outcome outcome)
        {
            if (!_target.IsAnnounced(outcome))
                return Outcome.Lost;
            return forgetsOutputs ? new Outcome(outcome.Bits) : outcome;
        }
    }

    /// <summary>One piece's share of what the whole device is given.</summary>
    public Input InputOf(Piece piece, Input whole)
    {
        Preparation? state = whole.State;
        if (state is not null && piece.Qubits < _target.Qubits)
            state = state.IsOwnState
                ? Preparation.OwnState(state.State.Select(piece.States!.Bits))
                : state.Select(piece.Place.Inputs);

        Readout? readout = piece.Outputs == 0 ? null : whole.Readout;
        if (readout is not null && piece.Outputs < _target.OutputQubits)
            readout = new Readout(readout.Axes.Within(piece.Place.Outputs));
        return new Input(state, readout);
    }

    private double Arriving(long shots) => Math.Max(1, shots * Arrival);

    private IEnumerable<OutcomeCount> DrawPieces(Input input, long shots, SeededRandom random, Work work)
    {
        if (shots == 0)
            return [];
        if (_engines.Length == 0)
            return [new OutcomeCount(default, shots)];

        Sampler[] samplers = Array.ConvertAll(_engines, engine =>
            engine.Prepare(InputOf(engine.Piece, input), random, work)
        );
        if (samplers.Length == 1)
            return samplers[0](shots);

        return Sampling
            .Product(samplers.Length, shots, (piece, count) =>
                samplers[piece](count).Select(drawn => (drawn.Outcome, drawn.Shots))
            )
            .Select(drawn => new OutcomeCount(Combine(drawn.Values, work), drawn.Count));
    }

    private Outcome Combine(Outcome[] ofPieces, Work work)
    {
        work.Check();
        ulong[] bits = Bits.Zeros(_target.OutcomeBits);
        ulong[] final = Bits.Zeros(_target.OutputQubits);
        for (int piece = 0; piece < ofPieces.Length; piece++)
        {
            Placement place = _engines[piece].Piece.Place;
            Bits.Place(ofPieces[piece].Bits.Words, place.Bits, bits);
            Bits.Place(ofPieces[piece].Final.Words, place.Outputs, final);
        }

        return new Outcome(new BitString(bits, _target.OutcomeBits), new BitString(final, _target.OutputQubits));
    }
}
