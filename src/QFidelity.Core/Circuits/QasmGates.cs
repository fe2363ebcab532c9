using System.Globalization;

namespace QFidelity.Circuits;

/// <summary>
/// Spells gates in one version of OpenQASM, and collects a definition for each that its standard library lacks.
/// </summary>
/// <param name="version">2 or 3.</param>
/// <param name="earlier">What the file already holds. It is read and never changed.</param>
internal sealed class QasmGates(int version, QasmGates? earlier = null)
{
    private const string Indent = "  ";

    /// <summary>A native gate is built with the angles 100, 101 and so on, to see where its body uses each.</summary>
    private const int FirstMarker = 100;

    private readonly Dictionary<Gate, string> _spellings = [];
    private readonly QasmDefinitions _definitions = new(earlier?._definitions);
    private int _decomposedGates;

    /// <summary>The gate statements needed so far, each after those that it uses.</summary>
    public string Definitions => _definitions.Text;

    /// <summary>The statement that applies one gate, without a line end.</summary>
    public string Statement(Operation operation, Func<int, string> qubitName) =>
        Statement(Spell(operation.Gate), operation.Qubits, qubitName);

    /// <summary>A line for each operation, but none for a global phase.</summary>
    public string Lines(IEnumerable<Operation> operations, Func<int, string> qubitName, string indent = "") =>
        string.Concat(
            operations
                .Where(operation => operation.Qubits.Length > 0)
                .Select(operation => $"{indent}{Statement(operation, qubitName)}\n")
        );

    private static string Statement(string gate, int[] qubits, Func<int, string> qubitName) =>
        $"{gate} {string.Join(", ", qubits.Select(qubitName))};";

    private static string WithAngles(string name, Gate gate, Func<double, string> angleText) =>
        gate.Parameters.Count == 0 ? name : $"{name}({string.Join(", ", gate.Parameters.Select(angleText))})";

    /// <summary>The shortest text that reads back as the same double. OpenQASM 2 needs a point in it.</summary>
    private static string Real(double value)
    {
        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        string digits = parts[0].Contains('.') ? parts[0] : parts[0] + ".0";
        return parts.Length == 1 ? digits : $"{digits}e{parts[1]}";
    }

    /// <summary>A marker as the name of the angle that it stands for, and any other angle as a number.</summary>
    private static string MarkedAngle(double angle)
    {
        if (Math.Abs(angle) < FirstMarker)
            return Real(angle);

        string name = QasmDefinitions.AngleName((int)Math.Abs(angle) - FirstMarker);
        return angle < 0 ? "-" + name : name;
    }

    /// <summary>
    /// OpenQASM 3 may reduce an angle modulo 2π. That flips a rotation's sign, which shows under a control.
    /// </summary>
    private static bool MayWrap(Gate gate) =>
        gate.Name is "rx" or "ry" or "rz" or "crx" or "cry" or "crz" or "cu"
        && gate.Parameters[0] is < 0 or >= Math.Tau;

    /// <summary>The library gate that a file's definition merely restates, if there is one.</summary>
    private static Gate? LibraryTwin(Gate gate)
    {
        GateFamily? family = Gates.Find(gate.Name);
        if (family is null || family.Qubits != gate.Qubits || family.Parameters != gate.Parameters.Count)
            return null;

        Gate twin = family.Create([.. gate.Parameters]);
        return GateMatrix.EqualUpToPhase(twin.Matrix, gate.Matrix) ? twin : null;
    }

    /// <summary>What stands before the qubits in a statement: modifiers, a name and angles.</summary>
    private string Spell(Gate gate)
    {
        string? spelling = _spellings.GetValueOrDefault(gate) ?? earlier?._spellings.GetValueOrDefault(gate);
        if (spelling is null)
        {
            spelling = gate.Kind switch
            {
                GateKind.Library => SpellLibraryGate(gate),
                GateKind.Defined => LibraryTwin(gate) is Gate twin ? Spell(twin) : Define(gate, gate.Body!),
                _ => WithModifiers(gate) ?? WithoutModifiers(gate),
            };
            _spellings[gate] = spelling;
        }

        return spelling;
    }

    private string SpellLibraryGate(Gate gate) =>
        CallableName(gate) is string name ? WithAngles(name, gate, Real) : Define(gate, gate.Body!);

    /// <summary>
    /// The name under which a library gate can be called with its angles, defined now if need be. Null if the gate
    /// needs a definition with its angles filled in.
    /// </summary>
    private string? CallableName(Gate gate)
    {
        string name = QasmVocabulary.Spelling(gate.Name, version);
        if (QasmVocabulary.IsStandard(name, version) || _definitions.Contains(name))
            return gate.Qubits > 1 && MayWrap(gate) ? null : name;

        int angles = gate.Parameters.Count;
        if (angles > 0 && !QasmVocabulary.IsNative(name))
            return null;

        _definitions.Add(name, angles, gate.Qubits, angles == 0 ? Body(gate.Body!) : BodyWithNamedAngles(gate));
        return name;
    }

    private string Body(IEnumerable<Operation> operations) => Lines(operations, QasmDefinitions.QubitName, Indent);

    private string BodyWithNamedAngles(Gate gate)
    {
        double[] markers = [.. gate.Parameters.Select((_, i) => (double)FirstMarker + i)];
        List<string> lines = [];
        foreach (Operation part in Gates.Named(gate.Name, markers).Body!)
        {
            string call = WithAngles(CallableName(part.Gate)!, part.Gate, MarkedAngle);
            lines.Add($"{Indent}{Statement(call, part.Qubits, QasmDefinitions.QubitName)}\n");
        }

        return string.Concat(lines);
    }

    /// <summary>
    /// A spelling such as ctrl @ inv @ s, or null where tools might not agree on it. They agree on controls and whole
    /// powers of standard gates, except u2, u3 and U, whose global phases differ between them.
    /// </summary>
    private string? WithModifiers(Gate gate)
    {
        if (version == 2 || !double.IsInteger(gate.Exponent))
            return null;

        if (gate.Inner is Gate inner)
        {
            string modifier = gate.Name[..^inner.Name.Length];
            return WithModifiers(inner) is string rest ? modifier + rest : null;
        }

        bool isAgreed =
            gate is { Kind: GateKind.Library, Name: not ("u2" or "u3") }
            && QasmVocabulary.IsStandard(gate.Name, version)
            && !MayWrap(gate);
        return isAgreed ? Spell(gate) : null;
    }

    private string WithoutModifiers(Gate gate)
    {
        List<Operation> body = [];
        foreach (Operation operation in Decomposition.Of(gate))
        {
            Limits.Check(
                ++_decomposedGates,
                Limits.Gates,
                "The gates needed to write out the circuit's modifiers",
                "Use fewer controls, or -QasmVersion 3 with modifiers on standard gates."
            );
            body.Add(operation);
        }

        bool isOneGate = body.Count == 1 && body[0].Qubits.SequenceEqual(Enumerable.Range(0, gate.Qubits));
        return isOneGate ? Spell(body[0].Gate) : Define(gate, body);
    }

    /// <summary>Defines one gate with its angles filled in, and gives its name.</summary>
    private string Define(Gate gate, IEnumerable<Operation> body) =>
        _definitions.AddUnderSafeName(gate.Name, gate.Qubits, Body(body));
}
