namespace QFidelity.Circuits;

/// <summary>
/// The parameters of a plan's template. Input qubit q is prepared by sx, rz(aq), sx, rz(bq). An output qubit q is read
/// after rz(fq), sx, rz(gq), sx. With f = π − b and g = −a, that undoes the preparation of its axis's + state, up to a
/// phase.
/// </summary>
/// <param name="inputs">The number in the exported circuit of each input qubit.</param>
/// <param name="outputs">The same for each output; empty unless the target keeps its state.</param>
internal sealed class TemplateAngles(IReadOnlyList<int> inputs, IReadOnlyList<int> outputs)
{
    private const double Quarter = Math.PI / 2;

    /// <summary>Some SDKs keep an angle in single precision.</summary>
    private const double Tolerance = 1e-4;

    private static readonly Dictionary<string, Pair> States = new()
    {
        ["Z+"] = new(Math.PI, 0),
        ["Z-"] = new(0, 0),
        ["X+"] = new(Quarter, 0),
        ["X-"] = new(Quarter, Math.PI),
        ["Y+"] = new(Quarter, Quarter),
        ["Y-"] = new(Quarter, -Quarter),
    };

    private static readonly Dictionary<string, Pair> Axes = new()
    {
        ["Z"] = new(Math.PI, -Math.PI),
        ["X"] = new(Math.PI, -Quarter),
        ["Y"] = new(Quarter, -Quarter),
    };

    /// <summary>For inputs and outputs that are given as the circuit's qubits 0 and up.</summary>
    public TemplateAngles(DynamicCircuit circuit, int[] inputWires, int[] outputWires)
        : this(NumbersOf(circuit, inputWires), NumbersOf(circuit, outputWires)) { }

    /// <summary>a0, b0, a1, b1 and so on; then f and g of each output, in the order of the bits of final.</summary>
    public IReadOnlyList<string> Names { get; } =
    [
        .. inputs.SelectMany(qubit => new[] { Invariant($"a{qubit}"), Invariant($"b{qubit}") }),
        .. outputs.SelectMany(qubit => new[] { Invariant($"f{qubit}"), Invariant($"g{qubit}") }),
    ];

    /// <summary>The angles of a setting, in the order of <see cref="Names"/>.</summary>
    public static IEnumerable<double> Of(string preparation, string? readout)
    {
        IEnumerable<Pair> prepared = preparation.Chunk(2).Select(state => States[new string(state)]);
        IEnumerable<Pair> read = (readout ?? "").Select(axis => Axes[axis.ToString()]);
        return prepared.Concat(read).SelectMany(pair => new[] { pair.First, pair.Second });
    }

    /// <summary>What these values prepare; null unless they are a template's.</summary>
    public string? PreparationOf(IReadOnlyDictionary<string, double> angles) => Decode(angles, States, 0, inputs.Count);

    /// <summary>The axes that these values read; null unless they are a template's.</summary>
    public string? ReadoutOf(IReadOnlyDictionary<string, double> angles) =>
        Decode(angles, Axes, inputs.Count, outputs.Count);

    private static int[] NumbersOf(DynamicCircuit circuit, int[] wires) =>
        Array.ConvertAll(wires, wire => circuit.Layout.QubitNumbers[wire]);

    private string? Decode(
        IReadOnlyDictionary<string, double> angles,
        Dictionary<string, Pair> table,
        int start,
        int qubits
    )
    {
        List<string> parts = [];
        for (int qubit = start; qubit < start + qubits; qubit++)
        {
            var given = new Pair(
                angles.GetValueOrDefault(Names[2 * qubit], double.NaN),
                angles.GetValueOrDefault(Names[2 * qubit + 1], double.NaN)
            );
            if (table.FirstOrDefault(entry => entry.Value.IsNear(given)).Key is not { } part)
                return null;
            parts.Add(part);
        }

        return qubits == 0 ? null : string.Concat(parts);
    }

    /// <summary>The two angles of one qubit, in the order in which they act.</summary>
    private readonly record struct Pair(double First, double Second)
    {
        public bool IsNear(Pair other) => IsWholeTurns(First - other.First) && IsWholeTurns(Second - other.Second);

        private static bool IsWholeTurns(double angle) => Math.Abs(Math.IEEERemainder(angle, Math.Tau)) < Tolerance;
    }
}
