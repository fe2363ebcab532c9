using static QFidelity.Circuits.Instruction;

namespace QFidelity.Simulation;

/// <summary>A gate, then an error on the same wires. Either may be missing.</summary>
internal sealed record DeferredStep(int[] Wires, Gate? Gate, PauliNoise? Noise = null, FaultShare? Share = null);

/// <summary>
/// A Clifford circuit as gates alone, with every measurement put off to the end. A measurement copies its qubit to a
/// new wire, a condition is a control on that wire, and a reset moves on to a new wire.
/// </summary>
internal sealed class DeferredCircuit
{
    private readonly List<DeferredStep> _steps = [];
    private readonly PauliNoises _noises = new();

    /// <summary>For each wire of the original, the one that stands for it by now.</summary>
    private readonly int[] _current;

    public DeferredCircuit(NoisyCircuit circuit, Work work)
    {
        Wires = circuit.Wires;
        Records = new int[circuit.OutcomeBits];
        _current = [.. Enumerable.Range(0, circuit.Wires)];
        bool[] isUsedAfter = circuit.IsUsedAfter();
        foreach (var (index, step) in circuit.Steps.Indexed())
        {
            work.Check();
            if (step.Action is Measure measure)
                AddMeasurement(measure, step.Misreading, isUsedAfter[index]);
            else if (step.Action is Reset reset)
                _current[reset.Qubit] = Wires++;
            else
                AddGateOrNoise(step);
        }

        Outputs = Array.ConvertAll(circuit.Outputs, wire => _current[wire]);
    }

    /// <summary>The original's wires, and then the new ones, which start in |0⟩.</summary>
    public int Wires { get; private set; }

    public IReadOnlyList<DeferredStep> Steps => _steps;

    /// <summary>For each outcome bit, the wire that holds it.</summary>
    public int[] Records { get; }

    public int[] Outputs { get; }

    private void AddMeasurement(Measure measure, Misreading misreading, bool isUsedAfter)
    {
        int record = _current[measure.Qubit];
        if (isUsedAfter)
        {
            record = Wires++;
            _steps.Add(new DeferredStep([_current[measure.Qubit], record], Gates.Cx));
        }

        if (measure.Bit is not int bit)
            return;

        Records[bit] = record;
        if (misreading.IsNone)
            return;

        var flip = PauliNoise.Of(new PauliChannel([new PauliError("X", misreading.Largest)]));
        double Share(ulong[] outcome) => misreading.FlipChance(Bits.Get(outcome, bit)) / misreading.Largest;
        _steps.Add(new DeferredStep([record], Gate: null, flip, misreading.IsSymmetric ? null : Share));
    }

    private void AddGateOrNoise(NoisyStep step)
    {
        int[] wires = [.. step.Action.Touched.Select(wire => _current[wire])];
        Gate? gate = (step.Action as Apply)?.Gate;
        if (step.Condition is not Condition.Parity parity)
        {
            _steps.Add(new DeferredStep(wires, gate, _noises.After(step)));
            return;
        }

        // The gate is a Pauli string. It holds an X where it changes the sign of Z, and a Z where it changes that of X.
        var images = CliffordGate.Of(gate!)!.Images;
        foreach (var (at, wire) in wires.Indexed())
        {
            int indexOfZ = 1 << (wires.Length - 1 - at);
            if (images[indexOfZ].Negative)
                AddConditional(Gates.X, Gates.Cx, parity, wire);
            if (images[indexOfZ << wires.Length].Negative)
                AddConditional(Gates.Z, Gates.Cz, parity, wire);
        }

        double Share(ulong[] outcome) => parity.Holds(bit => Bits.Get(outcome, bit)) ? 1 : 0;
        _steps.Add(new DeferredStep(wires, Gate: null, _noises.After(step), Share));
    }

    private void AddConditional(Gate pauli, Gate controlled, Condition.Parity parity, int wire)
    {
        if (!parity.IsOdd)
            _steps.Add(new DeferredStep([wire], pauli));
        foreach (int bit in parity.Bits)
            _steps.Add(new DeferredStep([Records[bit], wire], controlled));
    }
}
