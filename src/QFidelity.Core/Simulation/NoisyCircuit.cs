using static QFidelity.Circuits.Instruction;

namespace QFidelity.Simulation;

/// <summary>A circuit with its noise, as a device runs it. Its qubits are called wires.</summary>
/// <param name="Wires">The number of wires.</param>
/// <param name="Steps">What happens, in order.</param>
/// <param name="Inputs">For each input, its wire. The other wires start in |0⟩.</param>
/// <param name="Outputs">For each output, its wire. Empty unless the state is kept.</param>
/// <param name="Misreadings">For each outcome bit, what happens to it after the last step.</param>
internal sealed record NoisyCircuit(int Wires, NoisyStep[] Steps, int[] Inputs, int[] Outputs, Misreading[] Misreadings)
{
    public int OutcomeBits => Misreadings.Length;

    public int GateCount => Steps.Count(step => step.Action is not Measure);

    public bool HasAncillas => Wires > Inputs.Length;

    public bool IsClifford => Array.TrueForAll(Steps, step => step.IsClifford);

    /// <summary>A circuit with the noise of its own instructions, and then that of the parameters.</summary>
    public static NoisyCircuit Of(Wiring wiring, Noise noise, Work work)
    {
        DynamicCircuit circuit = wiring.Circuit;
        HashSet<int> fedForward = [.. circuit.Steps.OfType<Apply>().SelectMany(gate => gate.Condition?.BitsRead ?? [])];
        var coherent = new CoherentErrors(noise.OverRotation, noise.StrayZZ);
        var misreadings = new Misreading[circuit.OutcomeBits];
        List<NoisyStep> steps = [];
        int gates = 0;
        foreach (Instruction instruction in circuit.Steps)
        {
            work.Check();
            var step = new NoisyStep(instruction);
            if (instruction is Apply apply)
            {
                double strength = noise.GateStrength(gates++, apply.Qubits.Length);
                if (!apply.IsImplied)
                    step = step with { Depolarizing = strength, Miscalibrated = coherent.MatrixOf(apply.Gate) };
            }
            else if (instruction is Measure { Bit: int bit } measure)
            {
                Misreading misreading = noise.Readout(bit).AfterFlip(measure.FlipChance);
                if (fedForward.Contains(bit))
                    step = step with { Misreading = misreading };
                else
                    misreadings[bit] = misreading;
            }

            steps.Add(step);
        }

        for (int output = 0; output < wiring.Outputs.Length; output++)
        {
            if (noise.FinalFlip(output) is > 0 and double chance)
                steps.Add(new NoisyStep(new Instruction.Noise(FlipOnAnyAxis(chance), [wiring.Outputs[output]])));
        }

        return new NoisyCircuit(circuit.Qubits, ThatMatter(steps, wiring), wiring.Inputs, wiring.Outputs, misreadings);
    }

    /// <summary>An independent part of this circuit, with its wires and bits numbered from 0.</summary>
    /// <param name="steps">The part's steps, in order.</param>
    /// <param name="place">The inputs, outcome bits and outputs that belong to it.</param>
    public NoisyCircuit Within(IEnumerable<NoisyStep> steps, Placement place)
    {
        int[] inputs = Array.ConvertAll(place.Inputs, qubit => Inputs[qubit]);
        int[] outputs = Array.ConvertAll(place.Outputs, output => Outputs[output]);
        int[] wires = [.. steps.SelectMany(step => step.Action.Touched).Union(inputs).Union(outputs).Order()];
        if (wires.Length == Wires && place.Bits.Length == OutcomeBits)
            return this;

        int LocalWire(int wire) => Array.BinarySearch(wires, wire);
        int LocalBit(int bit) => Array.BinarySearch(place.Bits, bit);
        return new NoisyCircuit(
            wires.Length,
            [.. steps.Select(step => step with { Action = step.Action.Renumbered(LocalWire, LocalBit) })],
            Array.ConvertAll(inputs, LocalWire),
            Array.ConvertAll(outputs, LocalWire),
            Array.ConvertAll(place.Bits, bit => Misreadings[bit])
        );
    }

    /// <summary>For each step, whether what it leaves on its first wire is ever used again.</summary>
    public bool[] IsUsedAfter()
    {
        bool[] isUsed = new bool[Steps.Length];
        HashSet<int> live = [.. Outputs];
        for (int index = Steps.Length - 1; index >= 0; index--)
        {
            Instruction action = Steps[index].Action;
            isUsed[index] = live.Contains(action.Touched[0]);
            if (action is Reset reset)
                live.Remove(reset.Qubit);
            else
                live.UnionWith(action.Touched);
        }

        return isUsed;
    }

    /// <summary>Two of X, Y and Z flip an eigenstate on any axis, so each takes half the chance.</summary>
    private static PauliChannel FlipOnAnyAxis(double chance) =>
        new([new("X", chance / 2), new("Y", chance / 2), new("Z", chance / 2)]);

    /// <summary>The steps that can reach an outcome bit or an output.</summary>
    private static NoisyStep[] ThatMatter(List<NoisyStep> steps, Wiring wiring)
    {
        HashSet<int> live = [.. wiring.Outputs];
        Stack<NoisyStep> kept = [];
        for (int index = steps.Count - 1; index >= 0; index--)
        {
            Instruction action = steps[index].Action;
            if (action is not Measure { Bit: not null } && !live.Overlaps(action.Touched))
                continue;

            kept.Push(steps[index]);
            if (action is Reset reset)
                live.Remove(reset.Qubit);
            else
                live.UnionWith(action.Touched);
        }

        return [.. kept];
    }
}
