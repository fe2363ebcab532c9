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

    private static IEnumerable<Operation> Lower(Operation operation, int[] controls, bool inverted)
    {
        var (gate, qubits, _) = operation;
        if (gate.Inner is null && controls.Length == 0 && !inverted)
            return [operation];
        if (gate.Qubits <= 1)
            return Controlled((inverted ? gate.Inverse : gate).Matrix, [.. controls, .. qubits]);
        if (gate.Kind is not (GateKind.Control or GateKind.NegativeControl))
            return operation.Parts(inverted).SelectMany(part => Lower(part.Part, controls, part.Inverted));

        Operation[] flip = gate.Kind == GateKind.NegativeControl ? [new(Gates.X, [qubits[0]])] : [];
        return flip.Concat(Lower(new(gate.Inner!, qubits[1..]), [.. controls, qubits[0]], inverted)).Concat(flip);
    }

    /// <summary>A one-qubit unitary on the last qubit, or a bare phase, where all the other qubits are 1.</summary>
    private static IEnumerable<Operation> Controlled(Complex[] u, int[] qubits)
    {
        if (qubits.Length == 0)
            return [];
        if (u.Length == 1)
            return Controlled([1, 0, 0, u[0]], qubits);
        if (qubits.Length == 1)
            return
            [
                new(
                    Array.Find(Fixed, gate => EqualUpToPhase(gate.Matrix, u)) ?? Gates.Named("u3", Euler(u)[..3]),
                    qubits
                ),
            ];
        if (qubits.Length <= 3 && Equal(u, Gates.X.Matrix))
            return [new(qubits.Length == 2 ? Gates.Cx : Gates.Named("ccx"), qubits)];
        if (qubits.Length == 2)
            return Equal(u, Gates.Z.Matrix) ? [new(Gates.Cz, qubits)] : OneControl(Euler(u), qubits[0], qubits[1]);

        // With V² = U, V acts when the last control b is set, V† when b xor the rest is, and V when the rest are.
        Complex[] root = Power(u, 0.5);
        IEnumerable<Operation> toggle = Controlled(Gates.X.Matrix, qubits[..^1]);
        return Controlled(root, qubits[^2..])
            .Concat(toggle)
            .Concat(Controlled(Power(root, -1), qubits[^2..]))
            .Concat(toggle)
            .Concat(Controlled(root, [.. qubits[..^2], qubits[^1]]));
    }

    // U = exp(iγ) p(φ) ry(θ) p(λ), and each factor is controlled in turn.
    private static IEnumerable<Operation> OneControl(double[] euler, int control, int target)
    {
        var (theta, phi, lambda, gamma) = (euler[0], euler[1], euler[2], euler[3]);
        int[] both = [control, target];
        Operation[] rotation =
            Math.Abs(theta) > Tolerance
                ?
                [
                    new(Gates.Ry(theta / 2), [target]),
                    new(Gates.Cx, both),
                    new(Gates.Ry(-theta / 2), [target]),
                    new(Gates.Cx, both),
                ]
                : [];
        Operation[] all =
        [
            new(Gates.Named("p", gamma), [control]),
            new(Gates.Cp(lambda), both),
            .. rotation,
            new(Gates.Cp(phi), both),
        ];
        return all.Where(operation => operation.Gate.Parameters is not [0]);
    }

    /// <summary>
    /// θ, φ, λ and γ with U = exp(iγ) u3(θ, φ, λ). λ comes from the larger entry, whose phase is well defined.
    /// </summary>
    private static double[] Euler(Complex[] u)
    {
        double gamma = u[0].Phase,
            phi = u[2].Phase - gamma;
        double lambda = u[0].Magnitude > u[2].Magnitude ? u[3].Phase - gamma - phi : (-u[1]).Phase - gamma;
        return [2 * Math.Atan2(u[2].Magnitude, u[0].Magnitude), phi, lambda, gamma];
    }
}
