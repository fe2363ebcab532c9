using System.Numerics;
using static QFidelity.Circuits.GateMatrix;

namespace QFidelity.Circuits;

/// <summary>Rewrites a gate with modifiers as gates with none, equal up to a global phase.</summary>
internal static class Decomposition
{
    private static readonly Gate[] Fixed = [.. "id x y z h s sdg t tdg".Split(' ').Select(name => Gates.Named(name))];

    /// <summary>The operations on the gate's own qubits, 0 and up.</summary>
    public static IEnumerable<Operation> Of(Gate gate) =>
        Lower(new(gate, [.. Enumerable.Range(0, gate.Qubits)]), [], inverted: false);

    /// <param name="operation">What to rewrite.</param>
    /// <param name="controls">The qubits that must all be 1 for it to act.</param>
    /// <param name="inverted">Whether its inverse is wanted.</param>
    private static IEnumerable<Operation> Lower(Operation operation, int[] controls, bool inverted)
    {
        Gate gate = operation.Gate;
        int[] qubits = operation.Qubits;
        if (gate.Inner is null && controls.Length == 0 && !inverted)
            return [operation];
        if (gate.Qubits <= 1)
            return Controlled((inverted ? gate.Inverse : gate).Matrix, [.. controls, .. qubits]);
        if (gate.Kind is not (GateKind.Control or GateKind.NegativeControl))
            return operation.Parts(inverted).SelectMany(part => Lower(part.Part, controls, part.Inverted));

        // A control on 0 is a control on 1 between two X gates.
        Operation[] flip = gate.Kind == GateKind.NegativeControl ? [new(Gates.X, [qubits[0]])] : [];
        IEnumerable<Operation> inner = Lower(new(gate.Inner!, qubits[1..]), [.. controls, qubits[0]], inverted);
        return flip.Concat(inner).Concat(flip);
    }

    /// <summary>A one-qubit unitary on the last qubit, or a bare phase, where all the other qubits are 1.</summary>
    private static IEnumerable<Operation> Controlled(Complex[] u, int[] qubits) =>
        qubits.Length switch
        {
            0 => [],
            _ when u.Length == 1 => Controlled([1, 0, 0, u[0]], qubits),
            1 => [new(OneQubitGate(u), qubits)],
            2 when Equal(u, Gates.X.Matrix) => [new(Gates.Cx, qubits)],
            2 when Equal(u, Gates.Z.Matrix) => [new(Gates.Cz, qubits)],
            2 => OneControl(EulerAngles.Of(u), control: qubits[0], target: qubits[1]),
            3 when Equal(u, Gates.X.Matrix) => [new(Gates.Named("ccx"), qubits)],
            _ => SeveralControls(u, qubits),
        };

    private static Gate OneQubitGate(Complex[] u)
    {
        if (Array.Find(Fixed, gate => EqualUpToPhase(gate.Matrix, u)) is Gate named)
            return named;

        var angles = EulerAngles.Of(u);
        return Gates.Named("u3", angles.Theta, angles.Phi, angles.Lambda);
    }

    // U = exp(iγ) p(φ) ry(θ) p(λ), and each factor is controlled in turn.
    private static IEnumerable<Operation> OneControl(EulerAngles angles, int control, int target)
    {
        int[] both = [control, target];
        List<Operation> operations =
        [
            new(Gates.Named("p", angles.Gamma), [control]),
            new(Gates.Cp(angles.Lambda), both),
        ];
        if (Math.Abs(angles.Theta) > Tolerance)
        {
            operations.Add(new(Gates.Ry(angles.Theta / 2), [target]));
            operations.Add(new(Gates.Cx, both));
            operations.Add(new(Gates.Ry(-angles.Theta / 2), [target]));
            operations.Add(new(Gates.Cx, both));
        }

        operations.Add(new(Gates.Cp(angles.Phi), both));
        return operations.Where(operation => operation.Gate.Parameters is not [0]);
    }

    // With V² = U, V acts when the last control b is set, V† when b xor the rest is, and V when the rest are.
    private static IEnumerable<Operation> SeveralControls(Complex[] u, int[] qubits)
    {
        Complex[] root = Power(u, 0.5);
        int[] lastControlAndTarget = qubits[^2..];
        int[] otherControlsAndTarget = [.. qubits[..^2], qubits[^1]];
        IEnumerable<Operation> toggleLastControl = Controlled(Gates.X.Matrix, qubits[..^1]);
        return Controlled(root, lastControlAndTarget)
            .Concat(toggleLastControl)
            .Concat(Controlled(Power(root, -1), lastControlAndTarget))
            .Concat(toggleLastControl)
            .Concat(Controlled(root, otherControlsAndTarget));
    }

    /// <summary>U = exp(iγ) u3(θ, φ, λ).</summary>
    private readonly record struct EulerAngles(double Theta, double Phi, double Lambda, double Gamma)
    {
        public static EulerAngles Of(Complex[] u)
        {
            double theta = 2 * Math.Atan2(u[2].Magnitude, u[0].Magnitude);
            double gamma = u[0].Phase;
            double phi = u[2].Phase - gamma;

            // λ comes from the larger entry of the second column, whose phase is well defined.
            double lambda = u[0].Magnitude > u[2].Magnitude ? u[3].Phase - gamma - phi : (-u[1]).Phase - gamma;
            return new(theta, phi, lambda, gamma);
        }
    }
}
