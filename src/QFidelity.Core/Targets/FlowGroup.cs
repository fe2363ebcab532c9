namespace QFidelity.Targets;

/// <summary>
/// A Clifford measurement that keeps the state, as its group of flows. A flow says that the Pauli string A going in,
/// times the parity of some outcome bits, is the string B coming out. It is held as the parity check Aᵀ ⊗ B on the
/// inputs and then the outputs, so each Y on an input carries a minus sign, and all flows commute.
/// </summary>
/// <param name="inputs">The number of input qubits.</param>
/// <param name="outputs">The number of output qubits.</param>
/// <param name="generators">Independent flows that generate all.</param>
/// <param name="checks">See <see cref="Checks"/>.</param>
internal sealed class FlowGroup(
    int inputs,
    int outputs,
    IReadOnlyList<ParityCheck> generators,
    IReadOnlyList<ParityCheck?> checks
) : InstrumentForm(inputs, outputs, checks.Count)
{
    /// <summary>Do not change them.</summary>
    public IReadOnlyList<ParityCheck> Generators => generators;

    /// <summary>
    /// By outcome bit, the string on the inputs alone that it reads, not transposed. A check also lists any earlier
    /// bits that feed into it. Null for a bit that is random whatever goes in. Do not change them.
    /// </summary>
    public IReadOnlyList<ParityCheck?> Checks => checks;

    /// <summary>Groups side by side as one part, on all their inputs, outputs and bits in ascending order.</summary>
    public static InstrumentPart Merge(IReadOnlyList<InstrumentPart> parts)
    {
        if (parts.Count == 1)
            return parts[0];

        var whole = new Placement(
            [.. parts.SelectMany(part => part.Place.Inputs).Order()],
            [.. parts.SelectMany(part => part.Place.Outputs).Order()],
            [.. parts.SelectMany(part => part.Place.Bits).Order()]
        );
        int inputs = whole.Inputs.Length;
        int qubits = inputs + whole.Outputs.Length;
        List<ParityCheck> generators = [];
        var checks = new ParityCheck?[whole.Bits.Length];
        foreach (InstrumentPart part in parts)
        {
            var group = (FlowGroup)part.Form;
            int[] bits = Among(part.Place.Bits, whole.Bits);
            int[] ins = Among(part.Place.Inputs, whole.Inputs);
            int[] joint = [.. ins, .. Among(part.Place.Outputs, whole.Outputs).Select(output => inputs + output)];
            generators.AddRange(group.Generators.Select(flow => Placed(flow, joint, qubits, bits, checks.Length)));
            foreach ((int bit, ParityCheck? check) in group.Checks.Indexed())
                checks[bits[bit]] = check is null ? null : Placed(check, ins, inputs, bits, checks.Length);
        }

        return new InstrumentPart(new FlowGroup(inputs, whole.Outputs.Length, generators, checks), whole);

        static int[] Among(int[] own, int[] all) => Array.ConvertAll(own, item => Array.BinarySearch(all, item));
    }

    /// <summary>The flow from a check on the inputs to nothing on the outputs.</summary>
    public static ParityCheck FlowOf(ParityCheck check, int outputs)
    {
        PauliString read = check.Pauli;
        bool hasOddYs = Bits.Dot(read.X, read.Z);
        var joint = new PauliString(read.Qubits + outputs) { Negative = read.Negative ^ hasOddYs };
        read.X.CopyTo(joint.X, 0);
        read.Z.CopyTo(joint.Z, 0);
        return new ParityCheck(joint, check.OutcomeBits);
    }

    /// <summary>Projects basis states onto the one state that every flow leaves alone, until one survives.</summary>
    public override KrausForm ToKraus(Work work)
    {
        var block = new StabilizerBlock(Inputs + Outputs, [.. generators.Select(flow => flow.Pauli)]);
        var states = new System.Numerics.Complex[]?[1 << OutcomeBits];
        for (int number = 0; number < states.Length; number++)
        {
            work.Check();
            ulong[] outcome = BitString.FromNumber(number, OutcomeBits).Words;
            ulong[] signs = Bits.Zeros(generators.Count);
            foreach ((int index, ParityCheck flow) in generators.Indexed())
                Bits.Set(signs, index, Bits.Dot(flow.OutcomeBits, outcome));
            states[number] = block.Basis(new Outcome(new BitString(signs, generators.Count))).FirstOrDefault();
        }

        // The outcomes that can occur are equally likely.
        double length = Math.Sqrt(Math.ScaleB(1, Inputs) / states.Count(state => state is not null));
        return new KrausForm(
            Inputs,
            Outputs,
            [.. states.Select(state => state?.Select(value => length * value).ToArray())]
        );
    }

    private static ParityCheck Placed(ParityCheck check, int[] qubitPlaces, int qubits, int[] bitPlaces, int bits)
    {
        var placed = ParityCheck.Identity(qubits, bits);
        placed.Pauli.Negative = check.Pauli.Negative;
        Bits.Place(check.Pauli.X, qubitPlaces, placed.Pauli.X);
        Bits.Place(check.Pauli.Z, qubitPlaces, placed.Pauli.Z);
        Bits.Place(check.OutcomeBits, bitPlaces, placed.OutcomeBits);
        return placed;
    }
}
