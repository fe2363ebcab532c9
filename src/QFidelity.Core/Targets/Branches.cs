using System.Numerics;
using static QFidelity.Circuits.Instruction;

namespace QFidelity.Targets;

/// <summary>One Kraus operator of a circuit.</summary>
/// <param name="Outcome">The number of the outcome that it belongs to.</param>
/// <param name="Operator">As in <see cref="KrausForm.Operators"/>.</param>
/// <param name="Unseen">What each discarded qubit held, in the order of the circuit.</param>
internal sealed record Branch(int Outcome, Complex[] Operator, IReadOnlyList<Unseen> Unseen);

/// <summary>The value, along Z, of a qubit that was thrown away.</summary>
internal readonly record struct Unseen(Discard Discard, bool Value);

/// <summary>
/// The Kraus operators of a small circuit, by following every result of every measurement and reset. A state holds a
/// reference qubit for each input, and then the wires: it is the circuit's matrix so far.
/// </summary>
internal sealed class Branches(Wiring wiring, Work work)
{
    /// <summary>An operator with tr K†K below this is rounding in the circuit's angles.</summary>
    public const double Negligible = 1e-10;

    private readonly int _references = wiring.Inputs.Length;
    private readonly int _qubits = wiring.Inputs.Length + wiring.Circuit.Qubits;
    private double _spent;

    public IEnumerable<Branch> All()
    {
        var start = new Complex[1 << _qubits];
        int[] onWires = StateVector.Offsets(wiring.Inputs, wiring.Circuit.Qubits);
        for (int input = 0; input < onWires.Length; input++)
            start[input << wiring.Circuit.Qubits | onWires[input]] = 1;

        var open = new Stack<Path>([new Path(start, Next: 0, Outcome: 0, Unseen: [])]);
        while (open.TryPop(out Path? path))
        {
            int next = ApplyGates(path);
            if (next < wiring.Circuit.Steps.Count)
            {
                Fork(path with { Next = next + 1 }, wiring.Circuit.Steps[next], open);
                continue;
            }

            foreach (Branch branch in AtTheEnd(path.State, path.Outcome, path.Unseen))
                yield return branch;
        }
    }

    /// <summary>The operators that a final state holds: one for each value of the wires that are not outputs.</summary>
    public IEnumerable<Branch> AtTheEnd(Complex[] state, int outcome, IReadOnlyList<Unseen> unseen)
    {
        int[] dropped = [.. Enumerable.Range(0, wiring.Circuit.Qubits).Except(wiring.Outputs)];
        int[] kept = StateVector.Offsets([.. Enumerable.Range(0, _references), .. OnState(wiring.Outputs)], _qubits);
        foreach ((int pattern, int offset) in StateVector.Offsets(OnState(dropped), _qubits).Indexed())
        {
            Complex[] vector = Array.ConvertAll(kept, index => state[index | offset]);
            if (StateVector.SquaredNorm(vector) < Negligible)
                continue;

            var values = BitString.FromNumber(pattern, dropped.Length);
            var atEnd = dropped.Select((wire, at) => new Unseen(new Discard(wire, By: null), values[at]));
            yield return new Branch(outcome, vector, [.. unseen, .. atEnd]);
        }
    }

    private int[] OnState(int[] wires) => Array.ConvertAll(wires, wire => _references + wire);

    private int MaskOf(int bit) => 1 << (wiring.Circuit.OutcomeBits - 1 - bit);

    /// <summary>Runs a path up to its next measurement or reset, and returns the place of that.</summary>
    private int ApplyGates(Path path)
    {
        int next = path.Next;
        for (; next < wiring.Circuit.Steps.Count && wiring.Circuit.Steps[next] is Apply apply; next++)
        {
            Spend(path.State.Length);
            if (apply.Condition?.Holds(bit => (path.Outcome & MaskOf(bit)) != 0) ?? true)
                StateVector.Apply(path.State, apply.Gate.Matrix, OnState(apply.Qubits));
        }

        return next;
    }

    /// <summary>
    /// Divides a path by the value of a qubit that is measured or reset. The value 0 is followed first.
    /// </summary>
    private void Fork(Path path, Instruction step, Stack<Path> open)
    {
        int wire = step.Touched[0];
        int mask = 1 << (wiring.Circuit.Qubits - 1 - wire);
        Complex[] zero = path.State;
        var one = new Complex[zero.Length];
        for (int index = mask; index < zero.Length; index = (index + 1) | mask)
        {
            one[step is Reset ? index ^ mask : index] = zero[index];
            zero[index] = 0;
        }

        // A copy costs more than a gate, and waits in memory.
        Spend(4 * (zero.Length + path.Unseen.Count));
        Follow(one, value: true);
        Follow(zero, value: false);
        Limits.Check(
            (double)open.Count * zero.Length,
            Limits.Amplitudes / 2,
            "The amplitudes of the circuit's open branches",
            "Use fewer qubits or fewer measurements."
        );

        void Follow(Complex[] state, bool value)
        {
            if (StateVector.SquaredNorm(state) < Negligible)
                return;
            open.Push(
                step is Measure { Bit: int bit }
                    ? path with
                    {
                        State = state,
                        Outcome = path.Outcome | (value ? MaskOf(bit) : 0),
                    }
                    : path with
                    {
                        State = state,
                        Unseen = [.. path.Unseen, new Unseen(new Discard(wire, step), value)],
                    }
            );
        }
    }

    private void Spend(int amplitudes)
    {
        const int Overhead = 100;
        work.Check();
        _spent += amplitudes + Overhead;
        Limits.Check(
            _spent,
            Limits.BranchWork,
            "The steps taken to follow every result of this non-Clifford circuit's measurements and resets",
            "Use fewer qubits, gates or measurements."
        );
    }

    /// <summary>One history of results, up to the step at <paramref name="Next"/>.</summary>
    private sealed record Path(Complex[] State, int Next, int Outcome, IReadOnlyList<Unseen> Unseen);
}
