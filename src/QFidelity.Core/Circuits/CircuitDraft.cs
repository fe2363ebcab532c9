namespace QFidelity.Circuits;

/// <summary>Where a file keeps the result of one measurement.</summary>
/// <param name="Measurement">The measurement's number, in order of time.</param>
/// <param name="Position">The position of its bit among all that the file declares.</param>
/// <param name="IsInverted">Whether the bit holds the opposite of the result.</param>
internal sealed record KeptResult(int Measurement, int Position, bool IsInverted = false);

/// <summary>
/// A circuit while its file is being read. Qubits still have the file's numbers, and conditions name measurements by
/// their order in time. <see cref="Build"/> leaves out what is unused, finds the ancillas and numbers the outcome bits.
/// </summary>
internal sealed class CircuitDraft
{
    private readonly List<Instruction> _instructions = [];
    private readonly List<Instruction.Measure> _measurements = [];
    private readonly HashSet<int> _used = [];

    /// <summary>For each qubit that is reset before its first use, how many instructions came before that.</summary>
    private readonly Dictionary<int, int> _resetBeforeUse = [];
    private double _gates;
    private int _resetsAndNoise;

    /// <summary>The measurements so far, in order of time.</summary>
    public IReadOnlyList<Instruction.Measure> Measurements => _measurements;

    public void Apply(Instruction.Apply gate)
    {
        _gates += gate.Gate.Size;
        _used.UnionWith(gate.Qubits);
        Circuit.CheckSize(_used.Count, _gates);
        _instructions.Add(gate);
    }

    /// <returns>The measurement's number.</returns>
    public int Measure(int qubit, int line, double flipChance = 0)
    {
        _used.Add(qubit);
        Circuit.CheckSize(_used.Count, _gates);
        Limits.Check(
            _measurements.Count + 1,
            Limits.DeclaredBits,
            "The circuit's measurements",
            "Use a shorter circuit."
        );
        var measure = new Instruction.Measure(qubit, Bit: _measurements.Count, flipChance) { Line = line };
        _measurements.Add(measure);
        _instructions.Add(measure);
        return _measurements.Count - 1;
    }

    public void Reset(int qubit, int line)
    {
        if (_used.Contains(qubit))
            AddResetOrNoise(new Instruction.Reset(qubit) { Line = line });
        else
            _resetBeforeUse[qubit] = _instructions.Count;
    }

    /// <summary>Noise alone does not make a qubit part of the circuit.</summary>
    public void AddNoise(PauliChannel channel, int[] qubits, int line) =>
        AddResetOrNoise(new Instruction.Noise(channel, qubits) { Line = line });

    /// <param name="kept">The results that the file keeps in bits.</param>
    /// <param name="declaredBits">How many bits it declares.</param>
    /// <param name="isPhysical">Whether it wrote its qubits as $n.</param>
    /// <param name="bitNames">See <see cref="CircuitLayout.BitNames"/>.</param>
    public DynamicCircuit Build(
        IReadOnlyCollection<KeptResult> kept,
        int declaredBits,
        bool isPhysical = false,
        IReadOnlyList<string>? bitNames = null
    )
    {
        if (_used.Count == 0)
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                "The circuit ends with no gate or measurement on any qubit. A target needs at least one qubit."
            );

        int[] numbers = [.. _used.Order()];
        if (kept.Count == 0)
        {
            kept = KeepEverything(numbers);
            declaredBits = kept.Count;
        }

        var bits = new OutcomeBitOrder(kept);
        int Renumber(int number) => Array.BinarySearch(numbers, number);

        List<Instruction> instructions = [];
        for (int at = 0; at < _instructions.Count; at++)
        {
            switch (_instructions[at])
            {
                case Instruction.Apply gate:
                    Condition? condition = gate.Condition is null ? null : bits.Translate(gate.Condition, gate.Line);
                    instructions.Add(
                        gate with
                        {
                            Qubits = Array.ConvertAll(gate.Qubits, Renumber),
                            Condition = condition,
                        }
                    );
                    break;
                case Instruction.Measure measure:
                    instructions.AddRange(bits.Translate(measure with { Qubit = Renumber(measure.Qubit) }));
                    break;
                case Instruction.Reset reset:
                    instructions.Add(reset with { Qubit = Renumber(reset.Qubit) });
                    break;
                case Instruction.Noise noise when WhatMatters(noise, at) is { } felt:
                    instructions.Add(felt with { Qubits = Array.ConvertAll(felt.Qubits, Renumber) });
                    break;
            }
        }

        var layout = new CircuitLayout(numbers, isPhysical, declaredBits, bits.Positions)
        {
            BitNames = bitNames,
            ResetsEveryQubit = Array.TrueForAll(numbers, _resetBeforeUse.ContainsKey),
        };
        return new DynamicCircuit(numbers.Length, instructions, layout, [.. Ancillas(numbers).Select(Renumber)]);
    }

    private void AddResetOrNoise(Instruction instruction)
    {
        Limits.Check(
            ++_resetsAndNoise,
            Limits.Gates,
            "The circuit's resets and noise channels",
            "Use a shorter circuit."
        );
        _instructions.Add(instruction);
    }

    /// <summary>
    /// A qubit that is reset before its first use is an ancilla, unless all are: that is only how programs begin.
    /// </summary>
    private int[] Ancillas(int[] used)
    {
        int[] reset = Array.FindAll(used, _resetBeforeUse.ContainsKey);
        return reset.Length == used.Length ? [] : reset;
    }

    /// <summary>
    /// Where a file writes no bit, the qubits that it measures, or else all of them, are read in order.
    /// </summary>
    private KeptResult[] KeepEverything(int[] used)
    {
        if (_measurements.Count == 0)
        {
            foreach (int qubit in used)
                Measure(qubit, line: 0);
        }

        return
        [
            .. _measurements
                .OrderBy(measure => measure.Qubit)
                .Select((measure, position) => new KeptResult(measure.Bit!.Value, position)),
        ];
    }

    /// <summary>The noise without the qubits that are unused, or whose first reset is still to come.</summary>
    private Instruction.Noise? WhatMatters(Instruction.Noise noise, int at)
    {
        bool Matters(int qubit) => _used.Contains(qubit) && _resetBeforeUse.GetValueOrDefault(qubit) <= at;

        if (!Array.TrueForAll(noise.Qubits, Matters))
        {
            int[] places = [.. Enumerable.Range(0, noise.Qubits.Length).Where(place => Matters(noise.Qubits[place]))];
            noise = noise with
            {
                Channel = noise.Channel.Within(places),
                Qubits = Array.FindAll(noise.Qubits, Matters),
            };
        }

        return noise.Channel.Errors.Count > 0 ? noise : null;
    }
}
