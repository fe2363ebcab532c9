namespace QFidelity.Formats.Qasm;

/// <summary>
/// Collects gates and measurements on declared positions, and checks that together they are one measurement.
/// </summary>
internal sealed class CircuitBuilder
{
    private readonly List<Operation> _operations = [];
    private readonly HashSet<int> _used = [];
    private readonly Dictionary<int, int> _measuredOnLine = [];
    private readonly SortedDictionary<int, int> _qubitOfBit = [];
    private double _gates;

    /// <summary>Applies a gate once, or once for each position of its whole-register operands.</summary>
    public void Apply(Gate gate, Selection[] operands, int line)
    {
        int repeats = Array.Find(operands, operand => !operand.IsSingle)?.Count ?? 1;
        if (Array.Exists(operands, operand => !operand.IsSingle && operand.Count != repeats))
            throw QasmError.Invalid(
                "The registers given to this gate differ in size. Give registers of one size, or single qubits."
            );
        _gates += repeats * gate.Size;
        Circuit.CheckSize(Math.Max(repeats, gate.Qubits), _gates);
        for (int i = 0; i < repeats; i++)
        {
            int[] qubits = GateTable.Distinct(
                Array.ConvertAll(operands, operand => operand.At(operand.IsSingle ? 0 : i))
            );
            foreach (int qubit in qubits)
                Use(qubit, "A gate acts on");
            _operations.Add(new(gate, qubits, line));
        }
    }

    public void Measure(Selection qubits, Selection? bits, int line)
    {
        if (bits is not null && bits.Count != qubits.Count)
            throw QasmError.Invalid(
                Invariant(
                    $"{qubits.Count} qubit(s) are measured into {bits.Count} bit(s). Give one bit for each qubit."
                )
            );
        for (int i = 0; i < qubits.Count; i++)
        {
            int qubit = qubits.At(i);
            Use(qubit, "A second measurement reads");
            _measuredOnLine[qubit] = line;
            if (bits is not null && !_qubitOfBit.TryAdd(bits.At(i), qubit))
            {
                throw new QFidelityException(
                    ErrorId.InvalidTarget,
                    Invariant(
                        $"This overwrites the bit written on line {_measuredOnLine[_qubitOfBit[bits.At(i)]]}. "
                            + $"Measure each qubit into a bit of its own."
                    )
                );
            }
        }
    }

    public void Reset(Selection qubits)
    {
        if (qubits.All.Any(_used.Contains))
            throw QasmError.NoMeasurement("'reset' acts on a qubit that has already been used.");
    }

    public Circuit Build(Registers registers)
    {
        if (_used.Count == 0)
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                "The circuit ends with no gate or measurement on any qubit. A target needs at least one qubit."
            );

        int[] numbers = [.. _used.Order()];
        int Renumber(int position) => Array.BinarySearch(numbers, position);

        // Where no bit is written, the qubits that are measured, or else all of them, are read in order.
        bool written = _qubitOfBit.Count > 0;
        int[] measured =
        [
            .. (
                written ? _qubitOfBit.Values
                : _measuredOnLine.Count > 0 ? _measuredOnLine.Keys.Order()
                : numbers.AsEnumerable()
            ).Select(Renumber),
        ];
        int[] classicalIndex = [.. written ? _qubitOfBit.Keys : Enumerable.Range(0, measured.Length)];
        return new Circuit(
            numbers.Length,
            _operations.ConvertAll(operation =>
                operation with
                {
                    Qubits = Array.ConvertAll(operation.Qubits, Renumber),
                }
            ),
            measured,
            new CircuitLayout(numbers, registers.IsPhysical, written ? registers.Bits : measured.Length, classicalIndex)
        );
    }

    private void Use(int qubit, string action)
    {
        if (_measuredOnLine.TryGetValue(qubit, out int line))
            throw QasmError.NoMeasurement(Invariant($"{action} a qubit that was measured on line {line}."));
        if (_used.Add(qubit))
            Circuit.CheckSize(_used.Count, _gates);
    }
}
