using static QFidelity.Circuits.Instruction;

namespace QFidelity.Circuits;

/// <summary>
/// Gates, measurements, resets and noise in order, on qubits 0 and up. Each outcome bit is written by exactly one
/// measurement, and a condition reads only bits that are written before it. Immutable.
/// </summary>
internal sealed class DynamicCircuit
{
    /// <param name="qubits">The number of qubits.</param>
    /// <param name="instructions">What happens, in order.</param>
    /// <param name="layout">Null where nothing is declared but what is used.</param>
    /// <param name="ancillas">The qubits that the circuit itself starts in |0⟩, ascending. Null is none.</param>
    public DynamicCircuit(
        int qubits,
        IReadOnlyList<Instruction> instructions,
        CircuitLayout? layout = null,
        IReadOnlyList<int>? ancillas = null
    )
    {
        Circuit.CheckSize(qubits, instructions.OfType<Apply>().Sum(apply => apply.Gate.Size));
        Qubits = qubits;
        Instructions = instructions;
        Measured = QubitOfEachBit(instructions);
        Layout = layout ?? CircuitLayout.Plain(qubits, Measured.Count);
        Ancillas = ancillas ?? [];
    }

    public int Qubits { get; }

    /// <summary>The instructions, with gates as written.</summary>
    public IReadOnlyList<Instruction> Instructions { get; }

    /// <summary>The instructions with gates as a device runs them: see <see cref="Circuit.Steps"/>.</summary>
    public IReadOnlyList<Instruction> Steps => field ??= [.. Instructions.SelectMany(StepsOf)];

    /// <summary>The qubit that gives each outcome bit. A qubit may give several.</summary>
    public IReadOnlyList<int> Measured { get; }

    public int OutcomeBits => Measured.Count;

    public CircuitLayout Layout { get; }

    /// <summary>
    /// The qubits that start in |0⟩ because the file resets them before their first use. Those resets are not among
    /// the instructions. The user may name further ancillas.
    /// </summary>
    public IReadOnlyList<int> Ancillas { get; }

    public bool HasNoise =>
        Instructions.Any(instruction => instruction is Instruction.Noise or Measure { FlipChance: > 0 });

    /// <summary>The gates of a plain circuit, and then its readout.</summary>
    public static DynamicCircuit From(Circuit circuit)
    {
        IEnumerable<Instruction> gates = circuit.Operations.Select(Apply.Of);
        IEnumerable<Instruction> readout = circuit.Measured.Select((qubit, bit) => new Measure(qubit, bit));
        return new(circuit.Qubits, [.. gates, .. readout], circuit.Layout);
    }

    /// <summary>The circuits side by side, with their qubits and their outcome bits in turn.</summary>
    public static DynamicCircuit Join(IReadOnlyList<DynamicCircuit> parts)
    {
        Circuit.CheckSize(parts.Sum(part => (double)part.Qubits), gates: 0);
        List<Instruction> instructions = [];
        List<int> ancillas = [];
        int qubits = 0;
        int bits = 0;
        foreach (DynamicCircuit part in parts)
        {
            foreach (Instruction instruction in part.Instructions)
                instructions.Add(instruction.Renumbered(qubit => qubits + qubit, bit => bits + bit));
            ancillas.AddRange(part.Ancillas.Select(qubit => qubits + qubit));
            qubits += part.Qubits;
            bits += part.OutcomeBits;
        }

        return new(qubits, instructions, CircuitLayout.Join([.. parts.Select(part => part.Layout)]), ancillas);
    }

    /// <summary>The circuit as a target sees it.</summary>
    public DynamicCircuit WithoutNoise()
    {
        if (!HasNoise)
            return this;

        IEnumerable<Instruction> ideal = Instructions
            .Where(instruction => instruction is not Instruction.Noise)
            .Select(instruction => instruction is Measure measure ? measure with { FlipChance = 0 } : instruction);
        return new(Qubits, [.. ideal], Layout, Ancillas);
    }

    /// <summary>
    /// The same outcomes from gates and then a readout, or null where that takes more: noise, a condition, an implied
    /// gate, or a qubit that is used after its measurement or reset. The state that is left may differ, and the
    /// <see cref="Ancillas"/> are not carried over.
    /// </summary>
    public Circuit? AsPlain()
    {
        List<Operation> gates = [];
        bool[] isFinished = new bool[Qubits];
        foreach (Instruction instruction in Instructions)
        {
            switch (instruction)
            {
                case Apply { Condition: null, IsImplied: false } apply when !apply.Qubits.Any(at => isFinished[at]):
                    gates.Add(apply.Operation);
                    break;
                case Measure { FlipChance: 0 } measure when !isFinished[measure.Qubit]:
                    isFinished[measure.Qubit] = true;
                    break;
                case Reset reset:
                    isFinished[reset.Qubit] = true;
                    break;
                default:
                    return null;
            }
        }

        return new Circuit(Qubits, gates, Measured, Layout);
    }

    private static int[] QubitOfEachBit(IReadOnlyList<Instruction> instructions) =>
        [
            .. instructions
                .OfType<Measure>()
                .Where(measure => measure.Bit is not null)
                .OrderBy(measure => measure.Bit)
                .Select(measure => measure.Qubit),
        ];

    private static IEnumerable<Instruction> StepsOf(Instruction instruction) =>
        instruction is Apply { Operation.IsStep: false } apply
            ? apply.Operation.Steps().Select(step => apply with { Gate = step.Gate, Qubits = step.Qubits })
            : [instruction];
}
