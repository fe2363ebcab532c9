using static QFidelity.Circuits.Instruction;

namespace QFidelity.Targets;

/// <summary>An independent piece of a circuit.</summary>
/// <param name="Wiring">The piece, with wires and bits numbered from 0.</param>
/// <param name="Place">Its place in the whole.</param>
/// <param name="Describe">What a message calls one of its wires.</param>
internal sealed record WiringPiece(Wiring Wiring, Placement Place, Func<int, string> Describe)
{
    private IEnumerable<Apply> Gates => Wiring.Circuit.Steps.OfType<Apply>();

    /// <summary>
    /// Whether it holds only Clifford gates, and Pauli gates that wait on a parity of outcome bits. Rounded angles
    /// count as Clifford only where the piece is too wide to be taken exactly as written.
    /// </summary>
    public bool IsClifford(Work work)
    {
        bool allowRounding = DenseSizes().Any(size => size.Value > size.Limit);
        return Gates.All(gate =>
        {
            work.Check();
            return IsClifford(gate) && (allowRounding || CliffordGate.Of(gate.Gate)!.Error < PauliTransform.Zero);
        });
    }

    /// <summary>Throws LimitExceeded, naming a gate that is to blame, if it is too large to hold as vectors.</summary>
    public void CheckDenseSize()
    {
        foreach (Size size in DenseSizes().Where(size => size.Value > size.Limit))
        {
            Apply gate = Gates.First(gate => !IsClifford(gate));
            string kind = CliffordGate.Of(gate.Gate) is null ? "non-Clifford" : "conditional";
            string line = gate.Line > 0 ? Invariant($" on line {gate.Line}") : "";
            Limits.Check(
                size.Value,
                size.Limit,
                $"The {size.Name} linked to the {kind} gate '{gate.Gate.Name}'{line}",
                Invariant(
                    $"Independent blocks of that size would fit, as would up to {Limits.Qubits:N0} qubits under "
                        + $"Clifford gates and Pauli gates that wait on a parity of outcome bits."
                )
            );
        }
    }

    /// <summary>The failure for a wire that takes information away with it.</summary>
    public QFidelityException Discards(Discard discard)
    {
        string qubit = Describe(discard.Wire);
        string line = discard.By is { Line: > 0 } step ? Invariant($" on line {step.Line}") : "";
        string cause = discard.By switch
        {
            Reset => $"{qubit} is reset{line} while it is entangled with others. Measure it into an outcome bit first",
            Measure => $"the measurement of {qubit}{line} is not recorded. Give it an outcome bit",
            _ => $"{qubit} ends up holding part of the state, and is not an output. Measure it, or list it in -Output",
        };
        return new QFidelityException(
            ErrorId.InvalidTarget,
            $"The measurement discards information, so an outcome leaves no one state to compare with: {cause}."
        );
    }

    private static bool IsClifford(Apply step)
    {
        if (CliffordGate.Of(step.Gate) is not { } gate)
            return false;
        bool isPauli = gate.Images.Indexed().All(image => image.Item.Index == image.Index);
        return step.Condition is null || (step.Condition is Condition.Parity && isPauli);
    }

    private IEnumerable<Size> DenseSizes()
    {
        yield return new Size("qubits", Wiring.Circuit.Qubits, Limits.DenseQubits);
        yield return new Size("outcome bits", Wiring.Circuit.OutcomeBits, Limits.DenseOutcomeBits);
        if (Wiring.Outputs.Length > 0)
            yield return new Size(
                "inputs and outputs",
                Wiring.Inputs.Length + Wiring.Outputs.Length,
                Limits.KeptDenseQubits
            );
    }

    private sealed record Size(string Name, int Value, int Limit);
}

/// <summary>A place where a wire's content is thrown away.</summary>
/// <param name="Wire">The wire.</param>
/// <param name="By">A reset or an unrecorded measurement; null for the end of the circuit.</param>
internal sealed record Discard(int Wire, Instruction? By);
