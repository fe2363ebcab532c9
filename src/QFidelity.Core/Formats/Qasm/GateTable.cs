using static QFidelity.Formats.Qasm.QasmError;

namespace QFidelity.Formats.Qasm;

/// <summary>The gates that a file can call: its own definitions, and behind them the library.</summary>
/// <param name="spend">Told of each operation made for a definition's body; throws to stop the work.</param>
internal sealed class GateTable(Action<double> spend)
{
    private readonly Dictionary<string, Entry> _entries = [];

    /// <summary>The gate that a call applies, with its modifiers. Equal calls share one instance.</summary>
    public Gate Resolve(Statement.Call call, Scope scope) => Resolve(Find(call), call, scope);

    public void AddCall(Definition definition, Statement.Call call)
    {
        if (call.Name == definition.Name)
            throw Invalid($"The gate {Quote(call.Name)} is defined in terms of itself. Define it by other gates.");
        Entry callee = Find(call);
        definition.Body.Add((callee, call, Distinct(Array.ConvertAll(call.Operands, definition.Position))));
    }

    /// <summary>Exporters repeat a definition for each use, so a repeat with the same wording is accepted.</summary>
    public void Define(Definition definition)
    {
        string wording = definition.Wording.ToString();
        if (_entries.GetValueOrDefault(definition.Name)?.Wording is string earlier)
        {
            if (earlier != wording)
                throw Invalid(
                    $"The gate {Quote(definition.Name)} is defined twice, differently. Rename one of the two."
                );
            return;
        }

        int depth = 1 + definition.Body.Select(line => line.Callee.Depth).DefaultIfEmpty().Max();
        Limits.Check(
            depth,
            Limits.Nesting,
            "The levels of gate definitions",
            "Flatten the circuit before exporting it."
        );
        double size = Math.Max(1, definition.Body.Sum(line => line.Callee.Size));
        _entries[definition.Name] = new(
            definition.Parameters.Count,
            (angles, scope) => Instantiate(definition, angles, scope),
            size,
            depth,
            wording
        );
    }

    public static int[] Distinct(int[] qubits) =>
        qubits.Length < 2 || qubits.Distinct().Count() == qubits.Length
            ? qubits
            : throw Invalid("A gate is given the same qubit twice. Its qubits must all differ.");

    private static Gate Resolve(Entry entry, Statement.Call call, Scope scope)
    {
        Circuit.CheckSize(qubits: 0, entry.Size);
        double[] angles = Array.ConvertAll(call.Angles, scope.Finite);
        if (!entry.Instances.TryGetValue(angles, out Gate? gate))
            entry.Instances[angles] = gate = entry.Create(angles, scope);
        for (int i = call.Modifiers.Length - 1; i >= 0; i--)
            gate = Modify(gate, call.Modifiers[i], scope);
        if (gate.Qubits != call.Operands.Length)
            throw Invalid(
                Invariant($"{Quote(gate.Name)} acts on {gate.Qubits} qubit(s), and is given {call.Operands.Length}.")
            );
        return gate;
    }

    private static Gate Modify(Gate gate, Modifier modifier, Scope scope)
    {
        switch (modifier)
        {
            case ("inv", null):
                return gate.Power(-1);
            case ("pow", Expression exponent):
                return gate.Power(scope.Finite(exponent));
            case ("ctrl" or "negctrl", var count):
                for (double left = count is null ? 1 : scope.Positive(count); left > 0; left--)
                    gate = gate.Controlled(onOne: modifier.Name == "ctrl");
                return gate;
            default:
                throw Invalid("Write these modifiers as inv @ and pow(k) @.");
        }
    }

    private Gate Instantiate(Definition definition, double[] angles, Scope outer)
    {
        Scope scope = outer with
        {
            Parameter = name => definition.Parameters.TryGetValue(name, out int i) ? angles[i] : null,
        };
        List<Operation> body = [];
        foreach (var (callee, call, qubits) in definition.Body)
        {
            spend(1);
            body.Add(new(Resolve(callee, call, scope), qubits));
        }

        return Gate.Defined(definition.Name, angles, definition.Qubits.Count, body);
    }

    private Entry Find(Statement.Call call)
    {
        if (!_entries.TryGetValue(call.Name, out Entry? entry))
        {
            GateFamily family = Gates.Find(call.Name)
                ?? throw Invalid(
                    $"Unknown gate {Quote(call.Name)}. "
                        + (
                            Gates.Find(call.Name.ToLowerInvariant()) is null
                                ? "Define it with 'gate' before it is used, or compile the circuit to standard gates."
                                : $"Names are case-sensitive: write {Quote(call.Name.ToLowerInvariant())}."
                        )
                );
            _entries[call.Name] = entry = new(family.Parameters, (angles, _) => family.Create(angles));
        }

        if (entry.Parameters != call.Angles.Length)
            throw Invalid(
                Invariant($"{Quote(call.Name)} takes {entry.Parameters} angle(s), and is given {call.Angles.Length}.")
            );
        return entry;
    }

    /// <summary>
    /// A callable name. Its size is known before it is expanded, so a definition that doubles at each level is refused
    /// at once.
    /// </summary>
    internal sealed record Entry(
        int Parameters,
        Func<double[], Scope, Gate> Create,
        double Size = 1,
        int Depth = 0,
        string? Wording = null
    )
    {
        public Dictionary<double[], Gate> Instances { get; } =
            new(
                EqualityComparer<double[]>.Create(
                    (first, second) => first!.SequenceEqual(second!),
                    angles => angles.Aggregate(0, HashCode.Combine)
                )
            );
    }
}
