using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace QFidelity.Circuits;

/// <summary>
/// Spells gates in one version of OpenQASM, and collects a definition for each that its standard library lacks.
/// </summary>
/// <param name="version">2 or 3.</param>
/// <param name="earlier">Definitions that the file already holds. They are read and never changed.</param>
internal sealed partial class QasmGates(int version, QasmGates? earlier = null)
{
    private const string Common = "id x y z h s sdg t tdg u1 u2 u3 rx ry rz cx cy cz ch crz ccx ";
    private const int NameLength = 60;

    // Editions of qelib1.inc disagree on the phase of cu3, so it is defined under another name.
    private static readonly HashSet<string> Standard2 = Words(Common + "cu1");
    private static readonly HashSet<string> Standard3 = Words(Common + "p sx cp crx cry cu swap cswap U");

    // Gates that devices run natively keep their name and their angles. Their bodies only pass an angle on, or negate
    // it.
    private static readonly HashSet<string> Native = Words("rxx ryy rzz rzx r prx gpi gpi2 ms");

    private static readonly HashSet<string> Reserved = Words(
        "q c include qreg creg qubit bit gate opaque measure reset barrier delay box nop if else for in while "
            + "switch case default break continue end return "
            + "def defcal defcalgrammar cal extern let const input output readonly mutable pragma int uint float "
            + "angle bool complex array void duration stretch "
            + "ctrl negctrl inv pow true false im pi tau euler sin cos tan asin acos atan arcsin arccos arctan exp "
            + "ln log sqrt floor ceiling mod popcount "
            + "rotl rotr real imag sizeof durationof dt ns us"
    );

    private readonly Dictionary<Gate, string> _spellings = [];
    private readonly Dictionary<string, string> _byDefinition = [];
    private readonly HashSet<string> _names = [];
    private readonly StringBuilder _definitions = new();
    private int _suffix = earlier?._suffix ?? 0,
        _decomposed;

    /// <summary>The gate statements needed so far, each after those that it uses.</summary>
    public string Definitions => _definitions.ToString();

    /// <summary>A line for each operation, but none for a global phase.</summary>
    public string Lines(IEnumerable<Operation> operations, Func<int, string> qubit, string indent = "") =>
        string.Concat(
            operations
                .Where(operation => operation.Qubits.Length > 0)
                .Select(operation => Line(Spell(operation.Gate), operation, qubit, indent))
        );

    private static HashSet<string> Words(string text) => [.. text.Split(' ')];

    private static string Line(string gate, Operation operation, Func<int, string> qubit, string indent) =>
        $"{indent}{gate} {string.Join(", ", operation.Qubits.Select(qubit))};\n";

    private static string Formal(int qubit) => Invariant($"q{qubit}");

    private static string WithAngles(string name, IEnumerable<string> angles) =>
        angles.Any() ? $"{name}({string.Join(", ", angles)})" : name;

    // The shortest text that reads back as the same double. A real number in OpenQASM 2 needs its point.
    private static string Real(double value)
    {
        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        return parts[0] + (parts[0].Contains('.') ? "" : ".0") + (parts.Length > 1 ? "e" + parts[1] : "");
    }

    // OpenQASM 3 may reduce an angle modulo 2π. That flips a rotation's sign, which shows under a control.
    private static bool MayWrap(Gate gate) =>
        gate is { Name: "rx" or "ry" or "rz" or "crx" or "cry" or "crz" or "cu", Parameters: [< 0 or >= Math.Tau, ..] };

    private string Spell(Gate gate)
    {
        if (_spellings.TryGetValue(gate, out string? known) || earlier?._spellings.TryGetValue(gate, out known) == true)
            return known!;
        return _spellings[gate] = gate.Kind switch
        {
            GateKind.Library when LibraryName(gate) is string name => WithAngles(name, gate.Parameters.Select(Real)),
            GateKind.Defined when LibraryTwin(gate) is Gate twin => Spell(twin),
            GateKind.Library or GateKind.Defined => Define(gate, gate.Body!),
            _ => WithModifiers(gate) ?? Decompose(gate),
        };
    }

    /// <summary>
    /// The name under which a library gate can be called with any angles, or null if each use needs a definition.
    /// </summary>
    private string? LibraryName(Gate gate)
    {
        string name = (version, gate.Name) switch
        {
            (2, "p") => "u1",
            (2, "cp") => "cu1",
            (2, "u") => "u3",
            (3, "cu1") => "cp",
            (3, "u") => "U",
            _ => gate.Name,
        };
        if ((version == 2 ? Standard2 : Standard3).Contains(name) || IsTaken(name))
            return gate.Qubits > 1 && MayWrap(gate) ? null : name;
        if (gate.Parameters.Count > 0 && !Native.Contains(name))
            return null;

        // Angles of 100, 101 and so on stand out in the body, where they are replaced by the parameters' names.
        const int Marker = 100;
        double[] markers = [.. gate.Parameters.Select((_, i) => (double)Marker + i)];
        string Angle(double angle) =>
            Math.Abs(angle) < Marker ? Real(angle) : Invariant($"{(angle < 0 ? "-" : "")}p{Math.Abs(angle) - Marker}");
        string body =
            markers.Length == 0
                ? Lines(gate.Body!, Formal, "  ")
                : string.Concat(
                    Gates
                        .Named(name, markers)
                        .Body!.Select(part =>
                            Line(
                                WithAngles(LibraryName(part.Gate)!, part.Gate.Parameters.Select(Angle)),
                                part,
                                Formal,
                                "  "
                            )
                        )
                );
        Append(name, WithAngles(name, markers.Select(Angle)), gate.Qubits, body);
        return name;
    }

    /// <summary>The library gate that a file's definition merely restates.</summary>
    private static Gate? LibraryTwin(Gate gate) =>
        Gates.Find(gate.Name) is GateFamily family
        && family.Qubits == gate.Qubits
        && family.Parameters == gate.Parameters.Count
        && family.Create([.. gate.Parameters]) is var twin
        && GateMatrix.EqualUpToPhase(twin.Matrix, gate.Matrix)
            ? twin
            : null;

    // Tools agree on whole powers and controls of standard gates, except u2 and u3, whose global phases differ between
    // them.
    private string? WithModifiers(Gate gate) =>
        version == 2
            ? null
            : gate switch
            {
                { Kind: GateKind.Library, Name: not ("u2" or "u3") }
                    when Standard3.Contains(gate.Name) && !MayWrap(gate) => Spell(gate),
                { Inner: Gate inner } when double.IsInteger(gate.Exponent) && WithModifiers(inner) is string rest =>
                    gate.Name[..^inner.Name.Length] + rest,
                _ => null,
            };

    private string Decompose(Gate gate)
    {
        List<Operation> body = [];
        foreach (Operation operation in Decomposition.Of(gate))
        {
            Limits.Check(
                ++_decomposed,
                Limits.Gates,
                "The gates needed to write out the circuit's modifiers",
                "Use fewer controls, or -QasmVersion 3 with modifiers on standard gates."
            );
            body.Add(operation);
        }

        return body is [var only] && only.Qubits.SequenceEqual(Enumerable.Range(0, gate.Qubits))
            ? Spell(only.Gate)
            : Define(gate, body);
    }

    /// <summary>Defines one gate with its angles filled in, under a name that is safe in any OpenQASM file.</summary>
    private string Define(Gate gate, IEnumerable<Operation> operations)
    {
        string body = Lines(operations, Formal, "  ");
        string stem = Unsafe().Replace(gate.Name[..Math.Min(gate.Name.Length, NameLength)], "_");
        stem = stem is [>= 'a' and <= 'z', ..] ? stem : "g_" + stem;
        string key = Invariant($"{stem} {gate.Qubits} {body}");
        if (_byDefinition.TryGetValue(key, out string? known))
            return known;

        string name = stem;
        while (IsTaken(name) || Reserved.Contains(name) || Gates.Find(name) is not null || FormalName().IsMatch(name))
            name = Invariant($"{stem}_{++_suffix}");
        Append(name, name, gate.Qubits, body);
        return _byDefinition[key] = name;
    }

    private bool IsTaken(string name) => _names.Contains(name) || earlier?.IsTaken(name) == true;

    private void Append(string name, string heading, int qubits, string body)
    {
        _names.Add(name);
        _definitions.Append(
            CultureInfo.InvariantCulture,
            $"gate {heading} {string.Join(", ", Enumerable.Range(0, qubits).Select(Formal))} {{\n{body}}}\n"
        );
    }

    [GeneratedRegex("[^A-Za-z0-9_]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex("^[pq][0-9]+$")]
    private static partial Regex FormalName();
}
