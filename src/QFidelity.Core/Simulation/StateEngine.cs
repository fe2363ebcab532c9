using System.Numerics;
using static QFidelity.Circuits.Instruction;

namespace QFidelity.Simulation;

/// <summary>
/// A piece too large for a table, by state vectors. At each channel the shots are shared out among its Kraus operators,
/// so all the shots that meet the same errors cost one vector.
/// </summary>
internal sealed class StateEngine : Engine
{
    private static readonly double Half = Math.Sqrt(0.5);

    private readonly Once<DenseBlock> _ideal;
    private readonly Trajectories _trajectories;

    public StateEngine(Piece piece)
        : base(piece)
    {
        _ideal = new(_ => piece.Block!.ToDense());
        _trajectories = new Trajectories(piece);
    }

    private int Size => 1 << Piece.Wires;

    /// <summary>
    /// Whether I/d gives each outcome by its rank. Noisy gates leave I/d as it is, unless ancillas lie beside it.
    /// </summary>
    private bool KeepsMixed =>
        Piece.Circuit is not { } circuit
        || (
            Piece.PerformsBlock
            && !circuit.HasAncillas
            && _trajectories.LastReads.Count == circuit.Steps.Count(step => step.Action is not Apply)
        );

    public static bool Fits(Piece piece) =>
        piece.Wires <= Limits.DenseQubits && piece.Width <= Limits.ListedOutcomeBits;

    public override double[] Chances(Input input, Work work)
    {
        if (!IsExact(input))
        {
            throw new QFidelityException(
                ErrorId.LimitExceeded,
                Invariant($"The chances of a noisy block of {Piece.Wires} qubits cannot be listed. Draw shots from it.")
            );
        }

        if (input.State is null)
            return Misread([.. _ideal.Get(work).Projectors.Select(basis => (double)basis.Length / Size)]);

        Complex[] state = Start(input.State);
        foreach (var (channel, qubit) in Piece.Channels)
            StateVector.Apply(state, channel.Kraus[0], [qubit]);
        return Project(state, work);
    }

    public override Sampler Prepare(Input input, SeededRandom random, Work work) =>
        IsExact(input)
            ? base.Prepare(input, random, work)
            : shots => OutcomeCount.Merge(Follow(input, shots, random, work), work);

    public override double Steps(double shots)
    {
        double stages = Piece.Channels.Length + (Piece.Circuit?.GateCount ?? 0) + Piece.Qubits;
        double perVector = Size * (20 * stages + (Piece.Circuit is null ? 2 * Size : 0));
        double starts = KeepsMixed ? 1 : 1 << Piece.Qubits;
        return Math.Min(shots, _trajectories.Histories(starts, shots))
            * (perVector + Math.ScaleB(Piece.Width, Piece.Width));
    }

    /// <summary>Known where only the readout errs.</summary>
    public override double? Fidelity(bool isBlind, Work work)
    {
        bool isKnown = isBlind
            ? KeepsMixed
            : Piece.Circuit is null && Piece.Channels.Length == 0 && Piece.Readout.PairChance == 0;
        if (!isKnown)
            return null;

        double[]? onMixed = isBlind ? Chances(Input.Mixed, work) : null;
        double sum = 0;
        foreach (var (number, basis) in _ideal.Get(work).Projectors.Indexed())
            sum +=
                basis.Length
                * (onMixed?[number] ?? Piece.Readout.Survival(Outcome.FromNumber(number, Piece.OutcomeBits)));
        return sum / Size;
    }

    private static Complex[] Ket(char axis, bool isMinus)
    {
        if (axis == 'Z')
            return isMinus ? [0, 1] : [1, 0];
        Complex phase = axis == 'X' ? Complex.One : Complex.ImaginaryOne;
        return [Half, (isMinus ? -Half : Half) * phase];
    }

    /// <summary>The rotation that takes the eigenstates of an axis to |0⟩ and |1⟩.</summary>
    private static Complex[] ToZ(char axis) => [.. Ket(axis, false).Concat(Ket(axis, true)).Select(Complex.Conjugate)];

    private bool IsExact(Input input) =>
        input.State is null
            ? KeepsMixed
            : Piece.Circuit is null && Array.TrueForAll(Piece.Channels, use => use.Channel.Kraus.Length == 1);

    private IEnumerable<OutcomeCount> Follow(Input input, long shots, SeededRandom random, Work work)
    {
        // I/d is a uniform computational state that meets none of the channels on the inputs.
        IEnumerable<Draw> starts = input.State is { } given
            ? [new Draw(given, shots)]
            : Draw.Eigenstates(new PauliString(Piece.Qubits), shots, random);
        foreach (Draw start in starts)
        {
            var first = new Trajectory(Start(start.Key.Preparation), Recorded: 0, start.Count);
            foreach (Trajectory end in _trajectories.Ends(first, skipsChannels: input.State is null, random, work))
            {
                double[] chances = Piece.Circuit is null ? Project(end.State, work) : Read(end, input.Readout);
                foreach (OutcomeCount count in DrawFrom(chances, end.Shots, random, work))
                    yield return count;
            }
        }
    }

    /// <summary>The input on its wires, beside the ancillas.</summary>
    private Complex[] Start(Preparation input)
    {
        Complex[] given = input.IsOwnState
            ? Piece.States!.Block.Basis(input.State).First()
            : StateVector.Product(Enumerable.Range(0, Piece.Qubits).Select(Factor), Piece.Qubits);
        var state = new Complex[Size];
        foreach (var (index, place) in StateVector.Offsets(_trajectories.Inputs, Piece.Wires).Indexed())
            state[place] = given[index];
        return state;

        (Complex[], int[]) Factor(int qubit) => (Ket(input.Axes[qubit], input.Signs[qubit]), [qubit]);
    }

    /// <summary>The chances of the outcomes read, for a piece without a circuit.</summary>
    private double[] Project(Complex[] state, Work work)
    {
        var direction = new Orthonormal.Direction(state);
        double Weight(Complex[][] basis) => basis.Sum(vector => StateVector.Chance(direction.Overlap(vector)));
        return Misread([.. _ideal.Get(work).Projectors.Select(Weight)]);
    }

    /// <summary>The chances of the results read, at the end of a circuit. The branch's state is used up.</summary>
    private double[] Read(Trajectory end, Readout? readout)
    {
        int[] outputs = Piece.Circuit!.Outputs;
        for (int output = 0; output < outputs.Length; output++)
            StateVector.Apply(end.State, ToZ(readout!.Axes[output]), [outputs[output]]);

        // The wires still to be read, and the place of each among the bits of a result.
        int[] wires = [.. _trajectories.LastReads.Select(read => read.Qubit), .. outputs];
        int[] bits =
        [
            .. _trajectories.LastReads.Select(read => read.Bit!.Value),
            .. Enumerable.Range(Piece.OutcomeBits, outputs.Length),
        ];
        int[] inState = StateVector.Offsets(wires, Piece.Wires);
        int[] inResult = StateVector.Offsets(bits, Piece.Width);
        int[] unread = StateVector.Offsets([.. Enumerable.Range(0, Piece.Wires).Except(wires)], Piece.Wires);

        double[] chances = new double[1 << Piece.Width];
        for (int pattern = 0; pattern < inState.Length; pattern++)
        {
            foreach (int rest in unread)
                chances[end.Recorded << outputs.Length | inResult[pattern]] += StateVector.Chance(
                    end.State[inState[pattern] | rest]
                );
        }

        return Misread(chances);
    }

    private double[] Misread(double[] chances)
    {
        Piece.Readout.Apply(chances);
        return chances;
    }
}
