using System.Numerics;

namespace QFidelity.Simulation;

/// <summary>One instruction as a device runs it. A gate's errors happen only when the gate does.</summary>
/// <param name="Action">The instruction.</param>
internal sealed record NoisyStep(Instruction Action)
{
    /// <summary>For a gate, the chance that it leaves its wires maximally mixed.</summary>
    public double Depolarizing { get; init; }

    /// <summary>For a gate with a coherent error, the matrix that runs in its place.</summary>
    public Complex[]? Miscalibrated { get; init; }

    /// <summary>For a measurement that a condition reads, its errors. The other bits are misread at the end.</summary>
    public Misreading Misreading { get; init; }

    /// <summary>For a gate, the matrix that runs.</summary>
    public Complex[] Matrix => Miscalibrated ?? ((Instruction.Apply)Action).Gate.Matrix;

    public Condition? Condition => (Action as Instruction.Apply)?.Condition;

    /// <summary>The outcome bits that it writes or reads.</summary>
    public IEnumerable<int> Bits => Action is Instruction.Measure { Bit: int bit } ? [bit] : Condition?.BitsRead ?? [];

    /// <summary>
    /// Whether it takes Pauli strings to Pauli strings. Under a condition that takes a Pauli gate and a parity.
    /// </summary>
    public bool IsClifford
    {
        get
        {
            if (Action is not Instruction.Apply apply)
                return true;
            if (Miscalibrated is not null || CliffordGate.Of(apply.Gate) is not { } gate)
                return false;

            bool isPauli =
                apply.Condition is not null && gate.Images.Indexed().All(image => image.Item.Index == image.Index);
            return apply.Condition is null || (apply.Condition is Condition.Parity && isPauli);
        }
    }
}
