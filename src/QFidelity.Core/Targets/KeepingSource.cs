using System.Numerics;

namespace QFidelity.Targets;

/// <summary>
/// A measurement that is judged by its outcomes and by the state that it leaves on its output qubits.
/// </summary>
internal sealed class KeepingSource : TargetSource
{
    /// <summary>Operators of one outcome are alike if no more than this squared length tells them apart.</summary>
    private const double Rounding = 1e-9;

    private readonly Wiring? _wiring;

    /// <summary>What a circuit does. Throws InvalidTarget if it discards information.</summary>
    /// <param name="wiring">The circuit and its inputs.</param>
    /// <param name="outputs">The wires that hold the state afterwards. Null is the inputs.</param>
    /// <param name="work">Progress and cancellation.</param>
    public KeepingSource(Wiring wiring, int[]? outputs, Work work)
    {
        DynamicSource.CheckOutcomeBits(wiring);
        Outputs = Checked(outputs ?? wiring.Inputs, wiring.Circuit.Qubits);
        _wiring = wiring with { Outputs = Outputs };
        Pieces = [.. _wiring.Split().Select(piece => new InstrumentPart(FormOf(piece, work), piece.Place))];
        Outcomes = Projective(wiring, work);
    }

    /// <summary>The projection on each of a basis's states.</summary>
    /// <param name="basis">The states.</param>
    /// <param name="outputs">The qubits that matter afterwards. Null is all.</param>
    /// <param name="work">Progress and cancellation.</param>
    public KeepingSource(BasisSource basis, int[]? outputs, Work work)
    {
        int[] all = [.. Enumerable.Range(0, basis.Qubits)];
        Outputs = Checked(outputs ?? all, all.Length);
        Limits.Check(
            all.Length + Outputs.Length,
            Limits.KeptDenseQubits,
            "The inputs and outputs of a target that is given as vectors and keeps its state",
            "Join-Pvm takes blocks of that size, and a stabilizer target may be far larger."
        );

        var wiring = new Wiring(new DynamicCircuit(all.Length, []), all, Outputs);
        var place = new Placement(all, [.. Enumerable.Range(0, Outputs.Length)], all);
        var piece = new WiringPiece(wiring, place, qubit => Invariant($"qubit {qubit}"));
        var ends = new Branches(wiring, work);
        var branches = basis.States.SelectMany((state, outcome) => ends.AtTheEnd(Projector(state), outcome, []));
        Pieces = [new InstrumentPart(OnePerOutcome(piece, branches), place)];
        Outcomes = basis;
    }

    /// <summary>The independent blocks, which together cover its inputs, outputs and outcome bits.</summary>
    public IReadOnlyList<InstrumentPart> Pieces { get; }

    /// <summary>For each output, its wire; or, where there is no circuit, its qubit.</summary>
    public int[] Outputs { get; }

    /// <summary>The same, judged by outcomes alone. Null where those are no projective measurement.</summary>
    public TargetSource? Outcomes { get; }

    public override IReadOnlyList<Part> Parts => Outcomes?.Parts ?? [];

    public override int Qubits => Pieces.Sum(piece => piece.Form.Inputs);

    public override int OutcomeBits => Pieces.Sum(piece => piece.Form.OutcomeBits);

    public override double Amplitudes =>
        base.Amplitudes
        + Pieces
            .Select(piece => piece.Form)
            .OfType<KrausForm>()
            .Sum(form => Math.ScaleB(form.Occurring.Length, 2 * (form.Inputs + form.Outputs)));

    public override BasisSource? Basis => Outcomes?.Basis;

    public override bool IsDynamic => true;

    /// <summary>
    /// The measurement that leaves the state projected and otherwise alone. Its circuit is the source's gates, the
    /// readout, and the gates undone.
    /// </summary>
    public static KeepingSource Projecting(TargetSource source, int[]? outputs, Work work)
    {
        if (source is BasisSource basis)
            return new KeepingSource(basis, outputs, work);

        Realization plain = source.Realization(work)!;
        var undone = plain
            .Circuit.Steps.Reverse()
            .Select(step => Instruction.Apply.Of(step with { Gate = Undoing(step.Gate) }));
        var circuit = new DynamicCircuit(
            plain.Circuit.Qubits,
            [.. DynamicCircuit.From(plain.Circuit).Instructions, .. undone]
        );
        return new KeepingSource(new Wiring(circuit, plain.Inputs, []), outputs, work);
    }

    public override Realization? Realization(Work work) => null;

    public override Wiring? Wiring(Work work) => _wiring;

    /// <summary>The inverse of a gate, under a plain name where the built-in circuits' gates have one.</summary>
    private static Gate Undoing(Gate gate) =>
        gate.Name switch
        {
            "h" or "x" or "cx" => gate,
            "s" => Gates.Sdg,
            "sdg" => Gates.S,
            "cp" => Gates.Cp(-gate.Parameters[0]),
            _ => gate.Inverse,
        };

    private static int[] Checked(int[] outputs, int wires)
    {
        if (outputs.Length == 0)
            throw new QFidelityException(
                ErrorId.InvalidArgument,
                "-Output is empty. List the qubits that hold the state afterwards, or leave it out."
            );

        HashSet<int> seen = [];
        foreach (int output in outputs)
        {
            if (output < 0 || output >= wires)
            {
                throw new QFidelityException(
                    ErrorId.InvalidArgument,
                    Invariant(
                        $"Output {output} is not a qubit of the measurement. The {wires} qubits that it uses are "
                            + $"numbered 0 to {wires - 1}, leaving out unused ones."
                    )
                );
            }

            if (!seen.Add(output))
                throw new QFidelityException(
                    ErrorId.InvalidArgument,
                    Invariant($"-Output lists qubit {output} twice. List each once.")
                );
        }

        return [.. outputs];
    }

    private static InstrumentForm FormOf(WiringPiece piece, Work work)
    {
        if (piece.IsClifford(work))
            return FlowFinder.Find(piece, work);

        piece.CheckDenseSize();
        return OnePerOutcome(piece, new Branches(piece.Wiring, work).All());
    }

    private static DynamicSource? Projective(Wiring wiring, Work work)
    {
        try
        {
            return new DynamicSource(wiring, work);
        }
        catch (QFidelityException failure) when (failure.Id == ErrorId.InvalidTarget)
        {
            return null;
        }
    }

    /// <summary>|ψ⟩⟨ψ| as a vector on inputs and then outputs.</summary>
    private static Complex[] Projector(Complex[] state) =>
        [.. state.SelectMany(input => state.Select(output => Complex.Conjugate(input) * output))];

    /// <summary>Merges the operators of each outcome, which must be multiples of one another.</summary>
    private static KrausForm OnePerOutcome(WiringPiece piece, IEnumerable<Branch> branches)
    {
        int outcomes = 1 << piece.Place.Bits.Length;
        var firsts = new Branch?[outcomes];
        double[] weights = new double[outcomes];
        foreach (Branch branch in branches)
        {
            weights[branch.Outcome] += StateVector.SquaredNorm(branch.Operator);
            if (firsts[branch.Outcome] is not { } first)
            {
                Orthonormal.Normalise(branch.Operator);
                firsts[branch.Outcome] = branch;
                continue;
            }

            new Orthonormal.Direction(first.Operator).RemoveFrom(branch.Operator);
            if (StateVector.SquaredNorm(branch.Operator) > Rounding)
                throw piece.Discards(
                    branch.Unseen.Where((unseen, at) => unseen.Value != first.Unseen[at].Value).First().Discard
                );
        }

        int qubits = piece.Place.Inputs.Length + piece.Place.Outputs.Length;
        Limits.Check(
            Math.ScaleB(firsts.Count(first => first is not null), 2 * qubits),
            Limits.KeptCoefficients,
            "The outcomes of a non-Clifford block that keeps its state, times 4 to the power of its inputs and "
                + "outputs,",
            "Use fewer qubits."
        );

        var operators = firsts.Zip(weights, (first, weight) =>
            first?.Operator.Select(value => Math.Sqrt(weight) * value).ToArray()
        );
        return new KrausForm(piece.Place.Inputs.Length, piece.Place.Outputs.Length, [.. operators]);
    }
}
