namespace QFidelity.Circuits;

/// <summary>How a circuit's qubits and outcome bits sit among those that its file declares.</summary>
/// <param name="QubitNumbers">Each qubit's position in declaration order, or its $n. Ascending.</param>
/// <param name="IsPhysical">Whether the file wrote its qubits as $n.</param>
/// <param name="ClassicalBits">How many classical bits the file declares.</param>
/// <param name="ClassicalIndex">Each outcome bit's position among them. Ascending.</param>
internal sealed record CircuitLayout(
    IReadOnlyList<int> QubitNumbers,
    bool IsPhysical,
    int ClassicalBits,
    IReadOnlyList<int> ClassicalIndex
);

/// <summary>Gates on qubits 0 and up, then a readout of some of them. Immutable.</summary>
internal sealed class Circuit
{
    private readonly CircuitLayout _layout;

    /// <param name="qubits">The number of qubits.</param>
    /// <param name="operations">The gates in order.</param>
    /// <param name="measured">The qubit that gives each outcome bit. Null reads every qubit in order.</param>
    /// <param name="layout">Null where nothing is declared but what is used.</param>
    public Circuit(
        int qubits,
        IReadOnlyList<Operation> operations,
        IReadOnlyList<int>? measured = null,
        CircuitLayout? layout = null
    )
    {
        CheckSize(qubits, operations.Sum(operation => operation.Gate.Size));
        Qubits = qubits;
        Operations = operations;
        Measured = measured ?? UpTo(qubits);
        _layout = layout ?? new(UpTo(qubits), IsPhysical: false, Measured.Count, UpTo(Measured.Count));
    }

    /// <summary>The qubits that a gate or a measurement touches.</summary>
    public int Qubits { get; }

    /// <summary>The gates as written.</summary>
    public IReadOnlyList<Operation> Operations { get; }

    /// <summary>The gates as a device runs them: each has a small matrix, and gate noise follows each.</summary>
    public IReadOnlyList<Operation> Steps =>
        field ??= Operations.All(operation => IsStep(operation.Gate)) ? Operations : Flatten();

    /// <summary>The qubit that gives each outcome bit.</summary>
    public IReadOnlyList<int> Measured { get; }

    /// <inheritdoc cref="CircuitLayout.QubitNumbers"/>
    public IReadOnlyList<int> QubitNumbers => _layout.QubitNumbers;

    /// <inheritdoc cref="CircuitLayout.IsPhysical"/>
    public bool IsPhysical => _layout.IsPhysical;

    /// <inheritdoc cref="CircuitLayout.ClassicalBits"/>
    public int ClassicalBits => _layout.ClassicalBits;

    /// <inheritdoc cref="CircuitLayout.ClassicalIndex"/>
    public IReadOnlyList<int> ClassicalIndex => _layout.ClassicalIndex;

    public static void CheckSize(double qubits, double gates)
    {
        Limits.Check(qubits, Limits.Qubits, "The circuit's qubits", "Split it into independent parts.");
        Limits.Check(gates, Limits.Gates, "The circuit's gates, with definitions expanded,", "Use a shorter circuit.");
    }

    /// <summary>
    /// The circuits side by side. They keep their qubit numbers only where those ascend from first to last.
    /// </summary>
    public static Circuit Join(IReadOnlyList<Circuit> parts)
    {
        CheckSize(parts.Sum(part => (double)part.Qubits), parts.Sum(part => (double)part.Operations.Count));
        List<Operation> operations = [];
        List<int> measured = [],
            numbers = [],
            classicalIndex = [];
        int classicalBits = 0;
        foreach (Circuit part in parts)
        {
            int first = numbers.Count;
            operations.AddRange(
                part.Operations.Select(operation =>
                    operation with
                    {
                        Qubits = Array.ConvertAll(operation.Qubits, qubit => first + qubit),
                    }
                )
            );
            measured.AddRange(part.Measured.Select(qubit => first + qubit));
            numbers.AddRange(part.QubitNumbers);
            classicalIndex.AddRange(part.ClassicalIndex.Select(index => classicalBits + index));
            classicalBits += part.ClassicalBits;
        }

        bool keep = numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        var layout = new CircuitLayout(
            keep ? numbers : UpTo(numbers.Count),
            keep && parts.All(part => part.IsPhysical),
            classicalBits,
            classicalIndex
        );
        return new Circuit(numbers.Count, operations, measured, layout);
    }

    private static int[] UpTo(int count) => [.. Enumerable.Range(0, count)];

    // Exporters define a device's native gates, such as ecr, by others; the device still runs each as one.
    private static bool IsStep(Gate gate) =>
        gate.Qubits > 0
        && gate.Kind switch
        {
            GateKind.Defined => Gates.Find(gate.Name)?.Qubits == gate.Qubits,
            GateKind.Power => !double.IsInteger(gate.Exponent),
            _ => true,
        };

    private List<Operation> Flatten()
    {
        List<Operation> steps = [];
        foreach (Operation operation in Operations)
            Expand(operation, inverted: false);
        return steps;

        void Expand(Operation operation, bool inverted)
        {
            Gate gate = operation.Gate;
            if (IsStep(gate))
            {
                steps.Add(inverted ? operation with { Gate = gate.Inverse } : operation);
            }
            else if (gate.Qubits > 0)
            {
                foreach (var (part, isInverted) in operation.Parts(inverted))
                    Expand(part, isInverted);
            }
        }
    }
}
