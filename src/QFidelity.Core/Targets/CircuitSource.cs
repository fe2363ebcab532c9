using System.Numerics;

namespace QFidelity.Targets;

/// <summary>
/// The measurement that a circuit performs: a stabilizer block for each Clifford component, and a dense one for any
/// other.
/// </summary>
internal sealed class CircuitSource : TargetSource
{
    private const string NotProjective = "so the measurement is not projective and its fidelity is not defined";

    private readonly Realization _realization;

    /// <param name="circuit">The circuit.</param>
    /// <param name="ancillas">Its qubits that start in |0⟩.</param>
    /// <param name="work">Progress and cancellation.</param>
    public CircuitSource(Circuit circuit, IReadOnlyCollection<int> ancillas, Work work)
    {
        _realization = new Realization(circuit, Targets.Realization.InputsAmong(circuit.Qubits, ancillas));
        var components = _realization.Split();
        var forms = components
            .Select(component => (Component: component, IsStabilizer: FitsTableau(component.Realization.Circuit, work)))
            .ToList();
        CheckDenseSize([.. forms.Where(form => !form.IsStabilizer).Select(form => form.Component.Realization.Circuit)]);
        Parts =
        [
            .. forms.Select(form => new Part(
                form.IsStabilizer ? Stabilizer(form.Component, work) : Dense(form.Component, work),
                form.Component.Qubits,
                form.Component.Bits
            )),
        ];
    }

    public override IReadOnlyList<Part> Parts { get; }

    public override Realization Realization(Work work) => _realization;

    /// <summary>
    /// Rounded angles count as Clifford only where the circuit is too wide to be taken exactly as written.
    /// </summary>
    private static bool FitsTableau(Circuit circuit, Work work) =>
        circuit.Measured.Count == 0
        || circuit.Steps.All(step =>
        {
            work.Check();
            return CliffordGate.Of(step.Gate) is { } gate
                && (gate.Error < PauliTransform.Zero || circuit.Qubits > Limits.DenseQubits);
        });

    private static void CheckDenseSize(Circuit[] circuits)
    {
        foreach (Circuit circuit in circuits.Where(circuit => circuit.Qubits > Limits.DenseQubits))
        {
            Operation step = circuit.Steps.First(step => CliffordGate.Of(step.Gate) is null);
            Limits.Check(
                circuit.Qubits,
                Limits.DenseQubits,
                Invariant($"The qubits linked to the non-Clifford gate '{step.Gate.Name}' on line {step.Line}"),
                Invariant(
                    $"Independent blocks of that size would fit, as would a Clifford circuit on up to "
                        + $"{Limits.Qubits:N0} qubits."
                )
            );
        }

        Limits.Check(
            circuits.Sum(circuit => Math.ScaleB(1, 2 * circuit.Qubits)),
            Limits.Amplitudes,
            "The amplitudes of the circuit's non-Clifford blocks",
            "Estimate the blocks one at a time."
        );
        Limits.Check(
            circuits.Sum(circuit => Math.ScaleB(circuit.Steps.Count, 2 * circuit.Qubits)),
            Limits.DenseWork,
            "The gates of the non-Clifford blocks, times 4 to the power of their qubits,",
            "Use fewer gates, or import the measurement as a matrix."
        );
    }

    private static StabilizerBlock Stabilizer(Component component, Work work)
    {
        var (circuit, inputs) = component.Realization;
        var tableau = Tableau.Readout(circuit);
        foreach (Operation step in circuit.Measured.Count == 0 ? [] : circuit.Steps.Reverse())
        {
            work.Check();
            tableau.PullBack(step.Gate, step.Qubits);
        }

        foreach (int ancilla in component.Realization.Ancillas.Where(ancilla => !Bits.IsZero(tableau.XColumn(ancilla))))
        {
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                Invariant(
                    $"With ancilla {component.Wires[ancilla]} in |0>, outcome bit "
                        + $"{component.Bits[Bits.Ones(tableau.XColumn(ancilla)).First()]} is random for every "
                        + $"input, {NotProjective}. Check -Ancilla, and that the circuit's checks commute."
                )
            );
        }

        PauliString[] generators = tableau.Rows(work);
        if (inputs.Length == circuit.Qubits)
            return new StabilizerBlock(inputs.Length, generators, rank: generators.Length);

        // Checks read through ancillas may be dependent. Finding out here, rather than in a property, lets the user
        // stop it.
        var block = new StabilizerBlock(inputs.Length, Array.ConvertAll(generators, row =>
            {
                work.Check();
                return row.Within(inputs);
            }));
        block.Group(work);
        return block;
    }

    private static DenseBlock Dense(Component component, Work work)
    {
        // Row j of the circuit's matrix, conjugated and kept where the ancillas are 0, is the vector that reading j
        // projects on.
        var (circuit, inputs) = component.Realization;
        int[] columns = StateVector.Offsets(inputs, circuit.Qubits);
        Complex[][] rows = [.. Enumerable.Range(0, 1 << circuit.Qubits).Select(_ => new Complex[columns.Length])];
        work.InParallel(columns.Length, "Multiplying out the circuit", column =>
        {
            var state = new Complex[rows.Length];
            state[columns[column]] = 1;
            foreach (Operation step in circuit.Steps)
            {
                work.Check();
                StateVector.Apply(state, step.Gate.Matrix, step.Qubits);
            }

            for (int row = 0; row < rows.Length; row++)
                rows[row][column] = Complex.Conjugate(state[row]);
        });

        int[] unread = StateVector.Offsets(
            [.. Enumerable.Range(0, circuit.Qubits).Except(circuit.Measured)],
            circuit.Qubits
        );
        Complex[][][] effects =
        [
            .. StateVector
                .Offsets(circuit.Measured, circuit.Qubits)
                .Select(read => unread.Select(rest => rows[read | rest]).ToArray()),
        ];
        if (inputs.Length == circuit.Qubits)
            return new DenseBlock(inputs.Length, effects);

        // Effects that sum to the identity are projectors exactly when their ranks sum to its rank.
        Complex[][][] bases = [.. effects.Select(vectors => Orthonormal.Span(vectors, 1e-8, work).ToArray())];
        if (bases.Sum(basis => basis.Length) != columns.Length)
        {
            throw new QFidelityException(
                ErrorId.InvalidTarget,
                Invariant(
                    $"With the ancillas in |0>, the outcomes' effects overlap (their ranks sum to "
                        + $"{bases.Sum(basis => basis.Length)} in {columns.Length} dimensions), {NotProjective}. "
                        + $"Import the circuit without -Ancilla to judge it on all its qubits."
                )
            );
        }

        Orthonormal.GramSchmidt([.. bases.SelectMany(basis => basis)], work);
        return new DenseBlock(inputs.Length, bases);
    }
}
