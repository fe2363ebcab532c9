namespace QFidelity.Circuits;

/// <summary>
/// Gates on qubits 0 and up, then a readout of some of them. Anything more is a <see cref="DynamicCircuit"/>.
/// Immutable.
/// </summary>
internal sealed class Circuit
{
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
        Measured = measured ?? Enumerable.Range(0, qubits).ToArray();
        Layout = layout ?? CircuitLayout.Plain(qubits, Measured.Count);
    }

    /// <summary>The qubits that a gate or a measurement touches.</summary>
    public int Qubits { get; }

    /// <summary>The gates as written.</summary>
    public IReadOnlyList<Operation> Operations { get; }

    /// <summary>The gates as a device runs them: each has a small matrix, and gate noise follows each.</summary>
    public IReadOnlyList<Operation> Steps =>
        field ??= Operations.All(operation => operation.IsStep)
            ? Operations
            : [.. Operations.SelectMany(operation => operation.Steps())];

    /// <summary>The qubit that gives each outcome bit.</summary>
    public IReadOnlyList<int> Measured { get; }

    public CircuitLayout Layout { get; }

    /// <inheritdoc cref="CircuitLayout.QubitNumbers"/>
    public IReadOnlyList<int> QubitNumbers => Layout.QubitNumbers;

    /// <inheritdoc cref="CircuitLayout.IsPhysical"/>
    public bool IsPhysical => Layout.IsPhysical;

    /// <inheritdoc cref="CircuitLayout.ClassicalBits"/>
    public int ClassicalBits => Layout.ClassicalBits;

    /// <inheritdoc cref="CircuitLayout.ClassicalIndex"/>
    public IReadOnlyList<int> ClassicalIndex => Layout.ClassicalIndex;

    public static void CheckSize(double qubits, double gates)
    {
        Limits.Check(qubits, Limits.Qubits, "The circuit's qubits", "Split it into independent parts.");
        Limits.Check(gates, Limits.Gates, "The circuit's gates, with definitions expanded,", "Use a shorter circuit.");
    }

    /// <summary>The circuits side by side.</summary>
    public static Circuit Join(IReadOnlyList<Circuit> parts)
    {
        CheckSize(parts.Sum(part => (double)part.Qubits), parts.Sum(part => (double)part.Operations.Count));
        List<Operation> operations = [];
        List<int> measured = [];
        int qubits = 0;
        foreach (Circuit part in parts)
        {
            int first = qubits;
            operations.AddRange(part.Operations.Select(operation => operation.Renumbered(qubit => first + qubit)));
            measured.AddRange(part.Measured.Select(qubit => first + qubit));
            qubits += part.Qubits;
        }

        return new Circuit(qubits, operations, measured, CircuitLayout.Join([.. parts.Select(part => part.Layout)]));
    }
}
