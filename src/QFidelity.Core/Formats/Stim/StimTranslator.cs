namespace QFidelity.Formats.Stim;

/// <summary>
/// Turns Stim's instructions into ours. A measurement or reset along another axis than Z, or of a Pauli product,
/// becomes one along Z between implied gates.
/// </summary>
/// <param name="isOneRound">Whether the lines are one pass of a REPEAT body, with nothing before them.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class StimTranslator(bool isOneRound, CancellationToken cancellation)
{
    private readonly CircuitDraft _draft = new();
    private readonly Dictionary<StimLine, PauliChannel> _channels = new(ReferenceEqualityComparer.Instance);
    private StimLine _line = new(0, "", "", [], []);

    public DynamicCircuit Build()
    {
        KeptResult[] kept = [.. _draft.Measurements.Select((_, number) => new KeptResult(number, number))];
        return _draft.Build(kept, kept.Length);
    }

    public void Run(IReadOnlyList<StimLine> lines)
    {
        for (int at = 0; at < lines.Count; at++)
        {
            cancellation.ThrowIfCancellationRequested();
            _line = lines[at];
            if (_line.Body is not null)
                Repeat(_line);
            else if (StimGates.FullName(_line.Name) == "E")
                at += AddCorrelatedNoise(lines, at) - 1;
            else
                RunLine();
        }
    }

    /// <summary>Puts a qubit into the +1 eigenstate of an axis.</summary>
    public void Reset(int qubit, char axis)
    {
        _draft.Reset(qubit, _line.Number);
        Imply(Undone(ToZ(qubit, axis)));
    }

    /// <summary>The gates that turn an axis of one qubit into Z.</summary>
    private static List<Operation> ToZ(int qubit, char axis) => [.. new FinalReadout(qubit, axis).Rotation()];

    /// <summary>The gates that turn a Pauli product, with its sign, into Z on its first qubit.</summary>
    private static List<Operation> ToZ(StimTarget[] product)
    {
        int first = product[0].Value;
        List<Operation> gates = [.. product.SelectMany(factor => ToZ(factor.Value, factor.Letter))];
        gates.AddRange(product.Skip(1).Select(factor => new Operation(Gates.Cx, [factor.Value, first])));
        if (int.IsOddInteger(product.Count(factor => factor.IsInverted)))
            gates.Add(new Operation(Gates.X, [first]));
        return gates;
    }

    // Of the gates that ToZ gives, only S† is not its own inverse.
    private static IEnumerable<Operation> Undone(IEnumerable<Operation> gates) =>
        gates.Reverse().Select(gate => gate.Gate == Gates.Sdg ? gate with { Gate = Gates.S } : gate);

    private void Repeat(StimLine block)
    {
        for (int pass = 0; pass < block.Repeats; pass++)
            Run(block.Body!);
    }

    private void RunLine()
    {
        string name = StimGates.FullName(_line.Name);
        switch (name)
        {
            case "MX" or "MY" or "MZ" or "MXX" or "MYY" or "MZZ":
                foreach (StimTarget[] product in StimTargets.AlongAxis(_line, name[1], atATime: name.Length - 1))
                    Measure(product);
                break;
            case "MPP":
                foreach (StimTarget[] product in StimTargets.Products(_line))
                    Measure(product);
                break;
            case "MRX" or "MRY" or "MRZ":
                foreach (StimTarget[] single in StimTargets.AlongAxis(_line, name[2], atATime: 1))
                {
                    Measure(single, restore: false);
                    Reset(single[0].Value, name[2]);
                }

                break;
            case "RX" or "RY" or "RZ":
                RefuseArguments();
                foreach (int[] qubits in StimTargets.Qubits(_line, atATime: 1))
                    Reset(qubits[0], name[1]);
                break;
            case "I_ERROR" or "II_ERROR":
                break;
            case "ELSE_CORRELATED_ERROR":
                throw _line.Invalid(
                    "ELSE_CORRELATED_ERROR is supported only directly after an E or another of its kind."
                );
            case var _ when StimNoise.ErrorsOf(name) is [string error, ..]:
                AddNoise(atATime: error.Length);
                break;
            default:
                RunGate(name);
                break;
        }
    }

    private void RunGate(string name)
    {
        switch (name)
        {
            case ['X' or 'Y' or 'Z', 'C', 'X' or 'Y' or 'Z']:
                foreach (StimTarget[] pair in StimTargets.Groups(_line, atATime: 2))
                    Controlled(pair[0] with { Letter = name[0] }, pair[1] with { Letter = name[2] });
                break;
            case "CXSWAP":
                foreach (int[] pair in StimTargets.Qubits(_line, atATime: 2))
                    Apply(StimGates.Find("SWAPCX")!, [pair[1], pair[0]]);
                break;
            case "CZSWAP":
                foreach (int[] pair in StimTargets.Qubits(_line, atATime: 2))
                {
                    Imply(pair.Select(qubit => new Operation(Gates.Sdg, [qubit])));
                    Apply(StimGates.Find("ISWAP")!, pair);
                }

                break;
            case "SPP" or "SPP_DAG":
                foreach (StimTarget[] product in StimTargets.Products(_line))
                    ApplyBetween(ToZ(product), name == "SPP" ? Gates.S : Gates.Sdg, [product[0].Value]);
                break;
            default:
                Gate gate = StimGates.Find(name) ?? throw Unsupported();
                foreach (int[] qubits in StimTargets.Qubits(_line, gate.Qubits))
                    Apply(gate, qubits);
                break;
        }

        RefuseArguments();
        RefuseDisguise();
    }

    /// <summary>
    /// A gate that multiplies by −1 where both targets are in the −1 eigenstate of their letters. It is the same
    /// either way round, so the one with Z, if any, is taken as the control.
    /// </summary>
    private void Controlled(StimTarget first, StimTarget second)
    {
        bool secondControls = second.Letter == 'Z' && (first.Letter != 'Z' || second.Kind == StimTargetKind.Record);
        StimTarget control = secondControls ? second : first;
        StimTarget target = secondControls ? first : second;
        if (control is { Kind: StimTargetKind.Record, Letter: 'Z' })
        {
            Condition condition = Condition.BitIs(Measurement(control), true);
            Apply(StimGates.Pauli(target.Letter), [StimTargets.Qubit(_line, target)], condition);
            return;
        }

        int[] qubits = StimTargets.Distinct(
            _line,
            [StimTargets.Qubit(_line, control), StimTargets.Qubit(_line, target)]
        );
        ApplyBetween(ToZ(qubits[0], control.Letter), StimGates.ControlledPauli(target.Letter), qubits);
    }

    /// <summary>The number of the measurement that rec[-k] names.</summary>
    private int Measurement(StimTarget record)
    {
        int count = _draft.Measurements.Count;
        if (record.Value >= 1 && record.Value <= count)
            return count - record.Value;

        string where = isOneRound ? "in this pass of the REPEAT block, so the pass cannot stand alone" : "so far";
        throw _line.Invalid(Invariant($"rec[-{record.Value}] is not among the {count} result(s) {where}."));
    }

    /// <param name="product">The Pauli product to measure.</param>
    /// <param name="restore">False leaves the qubit along Z, for a reset that follows.</param>
    private void Measure(StimTarget[] product, bool restore = true)
    {
        double flipChance = _line.Arguments.Length == 0 ? 0 : StimNoise.Chances(_line, 1)[0];
        List<Operation> toZ = ToZ(product);
        Imply(toZ);
        _draft.Measure(product[0].Value, _line.Number, flipChance);
        if (restore)
            Imply(Undone(toZ));
    }

    private void AddNoise(int atATime)
    {
        if (!_channels.TryGetValue(_line, out PauliChannel? channel))
            _channels[_line] = channel = StimNoise.Channel(_line);
        foreach (int[] qubits in StimTargets.Qubits(_line, atATime))
            _draft.AddNoise(channel, qubits, _line.Number);
    }

    /// <returns>How many lines it takes: the E, and each ELSE_CORRELATED_ERROR after it.</returns>
    private int AddCorrelatedNoise(IReadOnlyList<StimLine> lines, int start)
    {
        List<StimLine> chain = [lines[start]];
        while (lines.ElementAtOrDefault(start + chain.Count) is { Name: "ELSE_CORRELATED_ERROR" } next)
            chain.Add(next);

        HashSet<int> named = [];
        foreach (StimLine line in chain)
        {
            foreach (StimTarget factor in line.Targets.Where(target => target.Kind != StimTargetKind.Combiner))
                named.Add(StimTargets.Pauli(line, factor).Value);
        }

        int[] qubits = [.. named.Order()];
        if (!_channels.TryGetValue(_line, out PauliChannel? channel))
        {
            string subject = Invariant($"line {_line.Number}: The correlated errors times their qubits");
            Limits.Check((double)chain.Count * qubits.Length, Limits.Gates, subject, "Use a shorter chain.");
            _channels[_line] = channel = StimNoise.Correlated(chain, qubits);
        }

        _draft.AddNoise(channel, qubits, _line.Number);
        return chain.Count;
    }

    private void Apply(Gate gate, int[] qubits, Condition? condition = null) =>
        _draft.Apply(new Instruction.Apply(gate, qubits, condition) { Line = _line.Number });

    /// <summary>A gate in another basis: the change of basis is implied, and so is its inverse.</summary>
    private void ApplyBetween(List<Operation> basisChange, Gate gate, int[] qubits)
    {
        Imply(basisChange);
        Apply(gate, qubits);
        Imply(Undone(basisChange));
    }

    private void Imply(IEnumerable<Operation> gates)
    {
        foreach (Operation gate in gates)
            _draft.Apply(new Instruction.Apply(gate.Gate, gate.Qubits) { IsImplied = true, Line = _line.Number });
    }

    private void RefuseArguments()
    {
        if (_line.Arguments.Length > 0)
            throw _line.Invalid(
                $"{_line.Name} takes no number in brackets. Give noise a line of its own, as X_ERROR(0.01) 5."
            );
    }

    // Tags mean nothing to Stim, but simulators that extend it write their non-Clifford gates as S[T] or I[R_X(…)].
    private void RefuseDisguise()
    {
        bool isT = _line is { Name: "S" or "S_DAG" or "SPP" or "SPP_DAG", Tag: "T" };
        bool isRotation = _line.Tag is ['R', '_', ..] or ['U', '3', '(', ..] && _line.Tag.Contains('(');
        if (isT || isRotation)
            throw _line.Invalid(
                $"The tag {Excerpt.Of(_line.Tag)} marks a non-Clifford gate for some simulators, and is not "
                    + $"supported. Remove the tag, or write the circuit in OpenQASM."
            );
    }

    private QFidelityException Unsupported() =>
        _line.Invalid(
            $"The instruction {Excerpt.Of(_line.Name)} is not supported. A Stim file may hold Clifford gates, "
                + $"measurements, resets, REPEAT, Pauli noise and annotations."
        );
}
