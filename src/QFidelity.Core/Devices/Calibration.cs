namespace QFidelity.Devices;

/// <summary>A machine's measured readout and gate errors, by physical qubit.</summary>
/// <param name="name">What to call it in a message.</param>
/// <param name="qubits">One entry per qubit.</param>
/// <param name="gates">Each gate on each qubit or directed pair.</param>
internal sealed class Calibration(
    string name,
    IReadOnlyList<Calibration.QubitEntry> qubits,
    IEnumerable<Calibration.GateEntry> gates
)
{
    /// <summary>Gates of one pulse, in order of preference.</summary>
    private static readonly string[] PulseGates = ["sx", "x", "u2"];

    private static readonly string[] EntanglingGates = ["cx", "ecr", "cz"];

    private readonly ILookup<int, GateEntry> _byQubit = gates
        .SelectMany(gate => gate.Qubits, (gate, qubit) => (gate, qubit))
        .ToLookup(use => use.qubit, use => use.gate);

    public string Name => name;

    /// <summary>The chances of reading 1 for 0, and 0 for 1.</summary>
    public (double ZeroToOne, double OneToZero) Readout(int qubit)
    {
        QubitEntry entry = Working(qubit);
        if (entry.Fault is not null)
            throw entry.Fault;
        if (entry is { ZeroToOne: { } zeroToOne, OneToZero: { } oneToZero })
            return (zeroToOne, oneToZero);
        throw Refuse(Invariant($"gives no readout error for qubit {qubit}. Choose another qubit."));
    }

    /// <summary>The depolarizing strength of a one-qubit gate that is not diagonal.</summary>
    public double SingleQubitError(int qubit)
    {
        Working(qubit);
        GateEntry pulse = Preferred(_byQubit[qubit].Where(gate => gate.Qubits.Count == 1), PulseGates)
            ?? throw Refuse(Invariant($"gives no error for sx on qubit {qubit}. Choose another qubit."));
        return Strength(pulse);
    }

    /// <summary>
    /// The depolarizing strength of the named gate if the pair lists it, else of the pair's native gate. Either
    /// direction serves.
    /// </summary>
    public double PairError(string gateName, int a, int b)
    {
        Working(b);
        Working(a);
        List<GateEntry> pairs = [.. _byQubit[a].Where(gate => gate.Qubits.Count == 2)];
        List<GateEntry> listed =
        [
            .. pairs.Where(gate => a != b && gate.Qubits.Contains(b)).OrderBy(gate => gate.Qubits[0] != a),
        ];
        if (listed.Count > 0)
            return Strength(Preferred(listed, [gateName, .. EntanglingGates]) ?? listed[0]);

        var neighbours = pairs.SelectMany(gate => gate.Qubits).Where(qubit => qubit != a).Distinct().Order();
        string coupled = pairs.Count == 0 ? "none" : string.Join(", ", neighbours);
        throw Refuse(
            Invariant(
                $"does not couple qubits {a} and {b}, or gives no error for them. "
                    + $"Qubit {a} is coupled to {coupled}. Choose qubits that are neighbours."
            )
        );
    }

    private static GateEntry? Preferred(IEnumerable<GateEntry> listed, string[] names) =>
        names
            .SelectMany(wanted => listed.Where(gate => gate.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault();

    /// <summary>A depolarizing channel of strength p on dimension D has average infidelity r = p(D - 1)/D.</summary>
    private double Strength(GateEntry gate)
    {
        if (!gate.IsOperational)
            throw Refuse($"marks {gate} as not operational. Choose other qubits.");
        if (gate.Fault is not null)
            throw gate.Fault;
        double dimension = 1 << gate.Qubits.Count;
        double strength = gate.Infidelity * dimension / (dimension - 1);
        if (strength > 1)
            throw Refuse(Invariant($"marks {gate} as dead: its error is {gate.Infidelity}. Choose other qubits."));
        return strength;
    }

    private QubitEntry Working(int qubit)
    {
        if (qubit < 0 || qubit >= qubits.Count)
            throw Refuse(Invariant($"has no qubit {qubit}. Its qubits are 0 to {qubits.Count - 1}."));
        if (!qubits[qubit].IsOperational)
            throw Refuse(Invariant($"marks qubit {qubit} as not operational. Choose another qubit."));
        return qubits[qubit];
    }

    private QFidelityException Refuse(string problem) =>
        new(ErrorId.InvalidArgument, $"The calibration {name} {problem}");

    /// <summary>A qubit's chances of reading 1 for 0, and 0 for 1; null where they were not measured.</summary>
    internal sealed record QubitEntry(double? ZeroToOne, double? OneToZero)
    {
        public bool IsOperational { get; init; } = true;

        /// <summary>What is wrong with its values. It matters only if the qubit is read.</summary>
        public QFidelityException? Fault { get; init; }
    }

    /// <summary>A gate on some qubits, with its average infidelity.</summary>
    internal sealed record GateEntry(string Name, IReadOnlyList<int> Qubits, double Infidelity)
    {
        public bool IsOperational { get; init; } = true;

        /// <summary>What is wrong with its values. It matters only if the gate is used.</summary>
        public QFidelityException? Fault { get; init; }

        public override string ToString() =>
            $"{Name} on {(Qubits.Count == 1 ? "qubit" : "qubits")} {string.Join(" and ", Qubits)}";
    }
}
