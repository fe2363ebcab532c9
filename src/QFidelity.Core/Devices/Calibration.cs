namespace QFidelity.Devices;

/// <summary>A machine's measured readout and gate errors, by physical qubit.</summary>
/// <param name="name">What to call it in a message.</param>
/// <param name="readouts">One entry per qubit; null where none was measured.</param>
/// <param name="gates">Each gate on each qubit or directed pair.</param>
internal sealed class Calibration(
    string name,
    IReadOnlyList<(double ZeroToOne, double OneToZero)?> readouts,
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
    public (double ZeroToOne, double OneToZero) Readout(int qubit) =>
        readouts[Existing(qubit)]
        ?? throw Refuse(Invariant($"gives no readout error for qubit {qubit}. Choose another qubit."));

    /// <summary>The depolarizing strength of a one-qubit gate that is not diagonal.</summary>
    public double SingleQubitError(int qubit) =>
        Strength(
            Preferred(_byQubit[Existing(qubit)].Where(gate => gate.Qubits.Count == 1), PulseGates)
                ?? throw Refuse(Invariant($"gives no error for sx on qubit {qubit}. Choose another qubit."))
        );

    /// <summary>
    /// The depolarizing strength of the named gate if the pair lists it, else of the pair's native gate. Either
    /// direction serves.
    /// </summary>
    public double PairError(string gateName, int a, int b)
    {
        Existing(b);
        var pairs = _byQubit[Existing(a)].Where(gate => gate.Qubits.Count == 2).ToList();
        var listed = pairs
            .Where(gate => a != b && gate.Qubits.Contains(b))
            .OrderBy(gate => gate.Qubits[0] != a)
            .ToList();
        if (listed.Count > 0)
            return Strength(Preferred(listed, [gateName, .. EntanglingGates]) ?? listed[0]);

        var neighbours = pairs.SelectMany(gate => gate.Qubits).Where(qubit => qubit != a).Distinct().Order();
        throw Refuse(
            Invariant(
                $"does not couple qubits {a} and {b}. Qubit {a} is coupled to "
                    + $"{(pairs.Count == 0 ? "none" : string.Join(", ", neighbours))}. "
                    + $"Choose qubits that are neighbours."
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
        double dimension = 1 << gate.Qubits.Count;
        double strength = gate.Infidelity * dimension / (dimension - 1);
        return strength <= 1
            ? strength
            : throw Refuse(
                Invariant(
                    $"marks {gate.Name} on {(gate.Qubits.Count == 1 ? "qubit" : "qubits")} "
                        + $"{string.Join(" and ", gate.Qubits)} as dead: its error is {gate.Infidelity}. "
                        + $"Choose other qubits."
                )
            );
    }

    private int Existing(int qubit) =>
        qubit >= 0 && qubit < readouts.Count
            ? qubit
            : throw Refuse(Invariant($"has no qubit {qubit}. Its qubits are 0 to {readouts.Count - 1}."));

    private QFidelityException Refuse(string problem) =>
        new(ErrorId.InvalidArgument, $"The calibration {name} {problem}");

    /// <summary>A gate on some qubits, with its average infidelity.</summary>
    internal sealed record GateEntry(string Name, IReadOnlyList<int> Qubits, double Infidelity);
}
