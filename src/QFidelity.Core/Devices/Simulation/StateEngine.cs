using System.Numerics;
using QFidelity.Algebra;
using QFidelity.Targets;

namespace QFidelity.Devices.Simulation;

/// <summary>
/// A piece too large for a table, by state vectors. At each channel the shots are shared out among its Kraus operators,
/// so all the shots that meet the same errors cost one vector.
/// </summary>
internal sealed class StateEngine : Engine
{
    private readonly Once<DenseBlock> _ideal;
    private readonly int[] _inputs;

    /// <summary>The most vectors that one input can become.</summary>
    private readonly double _histories;

    public StateEngine(Piece piece)
        : base(piece)
    {
        _ideal = new(_ => piece.Block.ToDense());
        _inputs = piece.Gates?.Inputs ?? [.. Enumerable.Range(0, piece.Wires)];
        _histories = piece.Gates is null ? piece.Channels.Aggregate(1.0, (product, use) => product * use.Channel.Kraus.Length) : double.PositiveInfinity;
    }

    private int Size => 1 << Piece.Wires;

    public static bool Fits(Piece piece) => piece.Wires <= Limits.DenseQubits && piece.Bits.Length <= Limits.ListedOutcomeBits;

    public override double[] Chances(Input input, Work work)
    {
        if (!IsExact(input))
            throw new QFidelityException(ErrorId.LimitExceeded, Invariant($"The chances of a noisy block of {Piece.Wires} qubits cannot be listed. Draw shots from it."));
        if (input.Kind == InputKind.Mixed)
            return Misread([.. _ideal.Get(work).Projectors.Select(basis => (double)basis.Length / Size)]);

        Complex[] state = Start(input);
        foreach (var (channel, qubit) in Piece.Channels)
            StateVector.Apply(state, channel.Kraus[0], [qubit]);
        return Measure(state, work);
    }

    public override Draw Prepare(Input input, SeededRandom random, Work work)
    {
        if (IsExact(input))
            return base.Prepare(input, random, work);

        return shots =>
        {
            var starts = input.Kind == InputKind.Mixed
                ? Eigenstate.Draw(new string('Z', _inputs.Length), shots, random).Select(start => (Input: new Input(InputKind.Product, start.Preparation), start.Count))
                : [(input, shots)];
            var trajectories = new Trajectories(Piece, _inputs, random, work);
            return Merged(starts
                .SelectMany(start => trajectories.Ends(Start(start.Input), start.Count, input.Kind == InputKind.Mixed ? Piece.Channels.Length : 0))
                .SelectMany(end => DrawFrom(Measure(end.State, work), end.Shots, random)));
        };
    }

    public override double Steps(double shots)
    {
        double perVector = Size * (20.0 * (Piece.Channels.Length + (Piece.Gates?.Strengths.Length ?? 0) + _inputs.Length) + (Piece.Gates is null ? 2 * Size : 0));
        return Math.Min(shots, _histories) * (perVector + Math.ScaleB(Piece.Bits.Length, Piece.Bits.Length));
    }

    /// <summary>Known where only the readout errs.</summary>
    public override double? Fidelity(Work work) => Piece.Gates is null && Piece.Channels.Length == 0
        ? _ideal.Get(work).Projectors.Select((basis, outcome) => basis.Length * Piece.Readout.Survival(Bits.Text(outcome, Piece.Bits.Length))).Sum() / Size
        : null;

    public override double? BlindFidelity(Work work) => Piece.Gates is null
        ? _ideal.Get(work).Projectors.Zip(Chances(new(InputKind.Mixed, ""), work), (basis, chance) => basis.Length * chance).Sum() / Size
        : null;

    private bool IsExact(Input input) => _histories == 1 || (input.Kind == InputKind.Mixed && Piece.Gates is null);

    /// <summary>The input on its wires, beside the ancillas.</summary>
    private Complex[] Start(Input input)
    {
        Complex[] given = input.Kind == InputKind.State
            ? Piece.States.Block.Basis(input.Text).First()
            : StateVector.Product(input.Text.Chunk(2).Select((qubit, index) => (Ket(qubit[0], qubit[1] == '+' ? 1 : -1), new[] { index })), _inputs.Length);
        var state = new Complex[Size];
        foreach (var (place, amplitude) in StateVector.Offsets(_inputs, Piece.Wires).Zip(given))
            state[place] = amplitude;
        return state;

        static Complex[] Ket(char axis, int sign) => axis == 'Z'
            ? [(1 + sign) / 2, (1 - sign) / 2]
            : [Math.Sqrt(0.5), sign * Math.Sqrt(0.5) * (axis == 'X' ? 1 : Complex.ImaginaryOne)];
    }

    /// <summary>The chances of the outcomes read, from the state after any gates.</summary>
    private double[] Measure(Complex[] state, Work work)
    {
        if (Piece.Gates?.Circuit is not { } circuit)
        {
            var direction = new Orthonormal.Direction(state);
            return Misread([.. _ideal.Get(work).Projectors.Select(basis => basis.Sum(vector => StateVector.Chance(direction.Overlap(vector))))]);
        }

        int[] unread = StateVector.Offsets([.. Enumerable.Range(0, circuit.Qubits).Except(circuit.Measured)], circuit.Qubits);
        return Misread(Array.ConvertAll(StateVector.Offsets(circuit.Measured, circuit.Qubits), read => unread.Sum(rest => StateVector.Chance(state[read | rest]))));
    }

    private double[] Misread(double[] chances)
    {
        Piece.Readout.Apply(chances);
        return chances;
    }
}
