using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>
/// A piece too large for a table, by state vectors. At each channel the shots are shared out among its Kraus operators,
/// so all the shots that meet the same errors cost one vector.
/// </summary>
internal sealed class StateEngine : Engine
{
    private readonly Once<DenseBlock> _ideal;
    private readonly int[] _inputs;

    /// <summary>
    /// Each place where the shots can part, with the number of its errors and a bound on their chance.
    /// </summary>
    private readonly (double Errors, double Chance)[] _forks;

    public StateEngine(Piece piece)
        : base(piece)
    {
        _ideal = new(_ => piece.Block.ToDense());
        _inputs = piece.Gates?.Inputs ?? [.. Enumerable.Range(0, piece.Wires)];
        _forks =
        [
            .. piece
                .Channels.Select(use => use.Channel.Kraus)
                .Where(kraus => kraus.Length > 1)
                .Select(kraus => (kraus.Length - 1.0, 2 - StateVector.SquaredNorm(kraus[0]))),
            .. (piece.Gates?.Backwards() ?? []).Select(gate =>
                (Math.Pow(4, gate.Step.Qubits.Length) - 1, gate.Strength)
            ),
        ];
    }

    private int Size => 1 << Piece.Wires;

    private bool HasAncillas => Piece.Wires > _inputs.Length;

    public static bool Fits(Piece piece) =>
        piece.Wires <= Limits.DenseQubits && piece.Bits.Length <= Limits.ListedOutcomeBits;

    public override double[] Chances(Preparation? input, Work work)
    {
        if (!IsExact(input))
            throw new QFidelityException(
                ErrorId.LimitExceeded,
                Invariant($"The chances of a noisy block of {Piece.Wires} qubits cannot be listed. Draw shots from it.")
            );
        if (input is null)
            return Misread([.. _ideal.Get(work).Projectors.Select(basis => (double)basis.Length / Size)]);

        Complex[] state = Start(input);
        foreach (var (channel, qubit) in Piece.Channels)
            StateVector.Apply(state, channel.Kraus[0], [qubit]);
        return Measure(state, work);
    }

    public override Sampler Prepare(Preparation? input, SeededRandom random, Work work)
    {
        if (IsExact(input))
            return base.Prepare(input, random, work);

        return shots =>
        {
            var starts = input is null
                ? Draw.Eigenstates(new PauliString(_inputs.Length), shots, random)
                : [new Draw(input, shots)];
            var trajectories = new Trajectories(Piece, _inputs, random, work);
            return OutcomeCount.Merge(
                starts
                    .SelectMany(start =>
                        trajectories.Ends(
                            Start(start.Key.Preparation),
                            start.Count,
                            input is null ? Piece.Channels.Length : 0
                        )
                    )
                    .SelectMany(end => DrawFrom(Measure(end.State, work), end.Shots, random, work)),
                work
            );
        };
    }

    public override double Steps(double shots)
    {
        double perVector =
            Size
            * (
                20.0 * (Piece.Channels.Length + (Piece.Gates?.Strengths.Length ?? 0) + _inputs.Length)
                + (Piece.Gates is null ? 2 * Size : 0)
            );
        return Math.Min(shots, Histories(shots)) * (perVector + Math.ScaleB(Piece.Bits.Length, Piece.Bits.Length));
    }

    /// <summary>Known where only the readout errs.</summary>
    public override double? Fidelity(Work work) =>
        Piece.Gates is null && Piece.Channels.Length == 0
            ? _ideal
                .Get(work)
                .Projectors.Select(
                    (basis, outcome) =>
                        basis.Length * Piece.Readout.Survival(Outcome.FromNumber(outcome, Piece.Bits.Length))
                )
                .Sum() / Size
            : null;

    public override double? BlindFidelity(Work work) =>
        !HasAncillas
            ? _ideal.Get(work).Projectors.Zip(Chances(null, work), (basis, chance) => basis.Length * chance).Sum()
                / Size
            : null;

    /// <summary>Noisy gates leave I/d as it is, unless ancillas lie beside it.</summary>
    private bool IsExact(Preparation? input) =>
        input is null ? !HasAncillas : _forks.Length == 0 && Piece.Gates is null;

    /// <summary>
    /// A bound on the mean number of distinct vectors. Among N errors whose chances sum to λ, at most N^j / j!
    /// histories hold j of them, and at most a share λ^j / j! of the shots do. Beside ancillas, I/d starts as d states.
    /// </summary>
    private double Histories(double shots)
    {
        (double errors, double chance) = (_forks.Sum(fork => fork.Errors), _forks.Sum(fork => fork.Chance));
        (double sum, double histories) = (0, HasAncillas ? 1 << _inputs.Length : 1);
        for (int met = 0; met <= _forks.Length; met++)
        {
            sum += Math.Min(histories, shots);
            (histories, shots) = (histories * errors / (met + 1), shots * chance / (met + 1));
        }

        return sum;
    }

    /// <summary>The input on its wires, beside the ancillas.</summary>
    private Complex[] Start(Preparation input)
    {
        var kets = Enumerable
            .Range(0, _inputs.Length)
            .Select(qubit => (Ket(input.Axes[qubit], input.Signs[qubit] ? -1 : 1), new[] { qubit }));
        Complex[] given = input.IsOwnState
            ? Piece.States.Block.Basis(input.State).First()
            : StateVector.Product(kets, _inputs.Length);
        var state = new Complex[Size];
        foreach (var (place, amplitude) in StateVector.Offsets(_inputs, Piece.Wires).Zip(given))
            state[place] = amplitude;
        return state;

        static Complex[] Ket(char axis, int sign) =>
            axis == 'Z'
                ? [(1 + sign) / 2, (1 - sign) / 2]
                : [Math.Sqrt(0.5), sign * Math.Sqrt(0.5) * (axis == 'X' ? 1 : Complex.ImaginaryOne)];
    }

    /// <summary>The chances of the outcomes read, from the state after any gates.</summary>
    private double[] Measure(Complex[] state, Work work)
    {
        if (Piece.Gates?.Circuit is not { } circuit)
        {
            var direction = new Orthonormal.Direction(state);
            return Misread([
                .. _ideal
                    .Get(work)
                    .Projectors.Select(basis => basis.Sum(vector => StateVector.Chance(direction.Overlap(vector)))),
            ]);
        }

        int[] unread = StateVector.Offsets(
            [.. Enumerable.Range(0, circuit.Qubits).Except(circuit.Measured)],
            circuit.Qubits
        );
        return Misread(
            Array.ConvertAll(StateVector.Offsets(circuit.Measured, circuit.Qubits), read =>
                unread.Sum(rest => StateVector.Chance(state[read | rest]))
            )
        );
    }

    private double[] Misread(double[] chances)
    {
        Piece.Readout.Apply(chances);
        return chances;
    }
}
