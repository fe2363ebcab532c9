namespace QFidelity.Simulation;

/// <summary>
/// Splits a device into the smallest pieces that no projector, step or state straddles. Each input, outcome bit, output
/// and wire is a node, and whatever acts on several links them.
/// </summary>
internal sealed class PieceSplitter
{
    private readonly Pvm _target;
    private readonly Noise _noise;
    private readonly Work _work;
    private readonly NoisyCircuit? _circuit;
    private readonly NoisyCircuit? _ideal;
    private readonly DisjointSets _linked;

    private PieceSplitter(Pvm target, Noise noise, Work work)
    {
        _target = target;
        _noise = noise;
        _work = work;
        _circuit = noise.RunsCircuit(target, work)
            ? NoisyCircuit.Of(noise.WiringFor(target, work)!, noise, work)
            : null;
        _ideal = target.KeepsState ? NoisyCircuit.Of(TargetWiring.Of(target, work)!, new Noise(), work) : null;
        _linked = new DisjointSets(FirstIdealWire + (_ideal?.Wires ?? 0));
    }

    private int FirstBit => _target.Qubits;

    private int FirstOutput => FirstBit + _target.OutcomeBits;

    private int FirstWire => FirstOutput + _target.OutputQubits;

    private int FirstIdealWire => FirstWire + (_circuit?.Wires ?? 0);

    /// <summary>The pieces, but for those that give neither an outcome bit nor an output.</summary>
    /// <param name="target">What the device performs.</param>
    /// <param name="noise">Noise that has been checked for it.</param>
    /// <param name="states">The target whose states a preparation such as psi:01 names.</param>
    /// <param name="work">Cancellation.</param>
    public static IEnumerable<Piece> Split(Pvm target, Noise noise, Pvm states, Work work) =>
        new PieceSplitter(target, noise, work).Pieces(states);

    /// <summary>
    /// A stabilizer part as the groups of qubits that no generator links. A generator that is ±I goes with the first.
    /// </summary>
    private static IEnumerable<Part> Apart(Part part, Work work)
    {
        if (part.Block is not StabilizerBlock block)
            return [part];

        var linked = new DisjointSets(block.Qubits);
        foreach (PauliString generator in block.Generators)
        {
            work.Check();
            linked.Join(Bits.Ones(generator.Support));
        }

        int[][] groups = [.. Enumerable.Range(0, block.Qubits).GroupBy(linked.Find).Select(group => group.ToArray())];
        if (groups.Length == 1)
            return [part];

        int GroupOf(int bit) => linked.Find(Bits.Ones(block.Generators[bit].Support).FirstOrDefault());
        ILookup<int, int> bitsOf = Enumerable.Range(0, block.OutcomeBits).ToLookup(GroupOf);
        return groups.Select(qubits =>
        {
            int[] bits = [.. bitsOf[qubits[0]]];
            PauliString[] generators = Array.ConvertAll(bits, bit => block.Generators[bit].Within(qubits));
            return new Part(
                new StabilizerBlock(qubits.Length, generators),
                Array.ConvertAll(qubits, qubit => part.Qubits[qubit]),
                Array.ConvertAll(bits, bit => part.Bits[bit])
            );
        });
    }

    private static Part Merge(Part[] parts)
    {
        if (parts.Length == 1)
            return parts[0];

        int[] qubits = [.. parts.SelectMany(part => part.Qubits).Order()];
        int[] bits = [.. parts.SelectMany(part => part.Bits).Order()];
        Part Local(Part part) => new(part.Block, Positions(part.Qubits, qubits), Positions(part.Bits, bits));
        return new Part(ProductBlock.Of(Array.ConvertAll(parts, Local)), qubits, bits);
    }

    private static int[] Positions(int[] some, int[] all) =>
        Array.ConvertAll(some, one => Array.BinarySearch(all, one));

    private IEnumerable<Piece> Pieces(Pvm states)
    {
        Part[] blocks = PartsOf(_target);
        Part[] named = states == _target ? [] : PartsOf(states);
        Link(blocks, named);

        ILookup<int, int> bitsOf = Members(FirstBit, _target.OutcomeBits);
        ILookup<int, int> outputsOf = Members(FirstOutput, _target.OutputQubits);
        ILookup<int, Part> blocksOf = blocks.ToLookup(part => _linked.Find(part.Qubits[0]));
        ILookup<int, Part> namedOf = named.ToLookup(part => _linked.Find(part.Qubits[0]));
        ILookup<int, NoisyStep> stepsOf = StepsByPiece(_circuit, FirstWire);
        ILookup<int, NoisyStep> idealStepsOf = StepsByPiece(_ideal, FirstIdealWire);
        QubitChannel[][] channels = QubitChannel.OnInputs(_noise, _target.Qubits);
        foreach (IGrouping<int, int> qubits in Members(0, _target.Qubits))
        {
            _work.Check();
            int key = qubits.Key;
            var place = new Placement([.. qubits], [.. outputsOf[key]], [.. bitsOf[key]]);
            if (place.Bits.Length + place.Outputs.Length == 0)
                continue;

            Part? block = blocksOf.Contains(key) ? Merge([.. blocksOf[key]]) : null;
            NoisyCircuit? circuit = _circuit?.Within(stepsOf[key], place);
            Misreading[] misreadings = circuit?.Misreadings ?? Array.ConvertAll(place.Bits, _noise.Readout);
            InputChannel[] onInputs =
            [
                .. qubits.SelectMany(
                    (qubit, local) => channels[qubit].Select(channel => new InputChannel(channel, local))
                ),
            ];
            yield return new Piece(place, onInputs, new ReadoutNoise(misreadings, _noise.CorrelatedReadoutError))
            {
                Block = block?.Block,
                IdealCircuit = _ideal?.Within(idealStepsOf[key], place),
                States = namedOf.Contains(key) ? Merge([.. namedOf[key]]) : block,
                Circuit = circuit,
                Povm = _noise.Povm,
                PerformsBlock = block is not null && _noise.Circuit is null && !IsMiscalibrated(circuit),
            };
        }

        static bool IsMiscalibrated(NoisyCircuit? circuit) =>
            circuit is not null && Array.Exists(circuit.Steps, step => step.Miscalibrated is not null);
    }

    private Part[] PartsOf(Pvm target) =>
        target.KeepsState ? [] : [.. target.Parts.SelectMany(part => Apart(part, _work))];

    private void Link(Part[] blocks, Part[] named)
    {
        foreach (Part block in blocks)
            _linked.Join([.. block.Qubits, .. block.Bits.Select(bit => FirstBit + bit)]);
        foreach (Part part in named)
            _linked.Join(part.Qubits);
        if (_noise.Povm is not null)
            _linked.Join(Enumerable.Range(0, _target.Qubits));
        if (_noise.CorrelatedReadoutError > 0)
            _linked.Join(Enumerable.Range(FirstBit, _target.OutcomeBits));
        if (_circuit is not null)
            Link(_circuit, FirstWire);
        if (_ideal is not null)
            Link(_ideal, FirstIdealWire);

        // What only ancillas decide goes with the first input.
        for (int node = FirstBit; node < FirstWire; node++)
        {
            if (_linked.Find(node) >= FirstBit)
                _linked.Join([0, node]);
        }
    }

    private void Link(NoisyCircuit circuit, int firstWire)
    {
        foreach (var (qubit, wire) in circuit.Inputs.Indexed())
            _linked.Join([qubit, firstWire + wire]);
        foreach (var (output, wire) in circuit.Outputs.Indexed())
            _linked.Join([FirstOutput + output, firstWire + wire]);
        foreach (NoisyStep step in circuit.Steps)
        {
            _work.Check();
            IEnumerable<int> wires = step.Action.Touched.Select(wire => firstWire + wire);
            _linked.Join(wires.Concat(step.Bits.Select(bit => FirstBit + bit)));
        }
    }

    /// <summary>The numbers 0 … count − 1, by the piece of the node that many after the first.</summary>
    private ILookup<int, int> Members(int firstNode, int count) =>
        Enumerable.Range(0, count).ToLookup(member => _linked.Find(firstNode + member));

    private ILookup<int, NoisyStep> StepsByPiece(NoisyCircuit? circuit, int firstWire) =>
        (circuit?.Steps ?? []).ToLookup(step => _linked.Find(firstWire + step.Action.Touched[0]));
}
